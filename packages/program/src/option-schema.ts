import { InputError, type Problem } from './errors.ts';

interface ValueRule<T> {
  /** As TypeScript writes it, for the published declarations. */
  type: string;
  expected: string;
  accepts: (value: unknown) => value is T;
}

function rule<T>(type: string, expected: string, accepts: (value: unknown) => boolean): ValueRule<T> {
  return { type, expected, accepts: (value): value is T => accepts(value) };
}

function numberRule(expected: string, accepts: (value: number) => boolean): ValueRule<number> {
  return rule('number', expected, (value) => typeof value === 'number' && accepts(value));
}

const isText = (value: unknown): boolean => typeof value === 'string';
const count = numberRule('a whole number of 1 or more', (n) => Number.isInteger(n) && n >= 1);

const VALUE_RULES = {
  boolean: rule<boolean>('boolean', 'true or false', (value) => typeof value === 'boolean'),
  text: rule<string>('string', 'a string', isText),
  path: rule<string>('string', 'a string', isText),
  overrides: rule<string[]>('string[]', "a list such as ['co2.price=100']", (v) => Array.isArray(v) && v.every(isText)),
  count,
  threads: count,
  seed: numberRule('a whole number of 0 or more', (n) => Number.isInteger(n) && n >= 0),
  priority: numberRule('a whole number from -100 to 100', (n) => Number.isInteger(n) && Math.abs(n) <= 100),
  gap: numberRule('a share such as 0.001', (n) => n >= 0 && n < Infinity),
  share: numberRule('a number from 0 to 1', (n) => n >= 0 && n <= 1),
  seconds: numberRule('a number above 0', (n) => n > 0 && n < Infinity),
  bytes: numberRule('a number above 0', (n) => n > 0),
};

export type ValueKind = keyof typeof VALUE_RULES;

/** All that there is to say about one option. Its type, its flag, its checks and its row in the manual follow. */
export interface OptionDefinition {
  /** A kind of value, a list of choices, or the options of a nested object. */
  readonly takes: ValueKind | readonly string[] | OptionSchema;
  readonly meaning: string;
  /** What happens without it, in words. Whoever reads the option applies it. */
  readonly default?: string;
  /** The heading that its flag has in the help. Without one it has no flag. */
  readonly group?: string;
  /** Stands for the flag's value in the help and the manual. */
  readonly placeholder?: string;
  /** Said of the flag alone, such as the units that it may be written in. */
  readonly flagNote?: string;
}

export interface OptionSchema {
  readonly [name: string]: OptionDefinition;
}

type ValueOf<Takes> = Takes extends ValueKind
  ? (typeof VALUE_RULES)[Takes] extends ValueRule<infer T>
    ? T
    : never
  : Takes extends readonly string[]
    ? Takes[number]
    : Takes extends OptionSchema
      ? OptionsOf<Takes>
      : never;

export type OptionsOf<Schema extends OptionSchema> = {
  -readonly [Name in keyof Schema]?: ValueOf<Schema[Name]['takes']>;
};

export function isChoice(takes: OptionDefinition['takes']): takes is readonly string[] {
  return Array.isArray(takes);
}

/** For a nested object, the rule is for the object alone, and not for what it holds. */
export function ruleOf({ takes }: OptionDefinition): ValueRule<unknown> {
  if (typeof takes === 'string') return VALUE_RULES[takes];
  if (isChoice(takes)) {
    const type = takes.map((choice) => `'${choice}'`).join(' | ');
    return rule(type, takes.join(' or '), (value) => takes.includes(value as string));
  }
  return rule('object', `an object that may have ${Object.keys(takes).join(', ')}`, isObject);
}

function isObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function unknownOption(name: string, known: readonly string[], prefix = ''): Problem {
  const meant = known.find((other) => other.toLowerCase() === name.toLowerCase());
  const advice = meant ? `Write "${prefix}${meant}".` : `Choose from ${known.join(', ')}.`;
  return { message: `There is no option "${prefix}${name}". ${advice}` };
}

/** Checks the keys alone, where the values are checked later. It is quick enough to call for every variable. */
export function withKnownKeys<T extends object>(options: T, known: readonly (keyof T & string)[]): T {
  for (const name in options) if (!known.includes(name)) throw new InputError([unknownOption(name, known)]);
  return options;
}

function optionProblems(options: object, schema: OptionSchema, prefix: string): Problem[] {
  return Object.entries(options).flatMap(([name, value]): Problem[] => {
    if (!Object.hasOwn(schema, name)) return [unknownOption(name, Object.keys(schema), prefix)];
    if (value === undefined) return [];
    const { accepts, expected } = ruleOf(schema[name]);
    if (!accepts(value)) return [{ message: `The option ${prefix}${name} must be ${expected}.` }];
    const { takes } = schema[name];
    return typeof takes === 'string' || isChoice(takes)
      ? []
      : optionProblems(value as object, takes, `${prefix}${name}.`);
  });
}

/** A JavaScript caller has no compiler to catch a mistyped option, which would otherwise be ignored. */
export function checkOptions(options: unknown, schema: OptionSchema): void {
  if (!isObject(options)) throw new InputError('The options must be an object.');
  const problems = optionProblems(options, schema, '');
  if (problems.length > 0) throw new InputError(problems);
}

/** Those of the schema's options that were given, so that the defaults apply to the rest. */
export function statedOptions<Schema extends OptionSchema>(given: object, schema: Schema): OptionsOf<Schema> {
  const stated = Object.entries(given).filter(([name, value]) => Object.hasOwn(schema, name) && value !== undefined);
  return Object.fromEntries(stated) as OptionsOf<Schema>;
}
