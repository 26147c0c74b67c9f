import { InputError } from '@centrecut/program';

export type Rule = [isValid: (value: unknown) => boolean, expected: string];

export const text: Rule = [(value) => typeof value === 'string', 'a string'];
export const count: Rule = [
  (value) => Number.isInteger(value) && (value as number) >= 1,
  'a whole number of 1 or more',
];
export const positive: Rule = [(value) => typeof value === 'number' && value > 0, 'a number above 0'];
export const share: Rule = [(value) => typeof value === 'number' && value >= 0 && value <= 1, 'a number from 0 to 1'];

export function oneOf(...choices: unknown[]): Rule {
  return [(value) => choices.includes(value), choices.join(' or ')];
}

/** A JavaScript caller has no compiler to catch a mistyped option, which would otherwise be ignored. */
export function checkOptions(options: object, rules: Record<string, Rule>): void {
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(rules, name)) throw new InputError(`There is no option "${name}".`);
    const [isValid, expected] = rules[name];
    if (value !== undefined && !isValid(value)) throw new InputError(`The option ${name} must be ${expected}.`);
  }
}
