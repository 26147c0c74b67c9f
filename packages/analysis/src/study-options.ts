import { InputError } from '@centrecut/program';
import { z } from 'zod';
import type { CompareOptions } from './compare.ts';
import type { StabilityOptions } from './stability.ts';
import type { StudyKind, Uncertainty } from './study.ts';

/** Each study has its own. */
export interface StudyOptions extends StabilityOptions, CompareOptions {
  /** For `vss` and `evpi` on a case. @defaultValue `vss`: both. `evpi`: long, or short where the tree does not branch */
  uncertainty?: Uncertainty;
}

const count = z.int().min(1);

const RULES: Record<keyof StudyOptions, [studies: StudyKind[], schema: z.ZodType, expected: string]> = {
  uncertainty: [['vss', 'evpi'], z.enum(['short', 'long', 'both']), 'short, long or both'],
  generators: [['stability'], z.enum(['random', 'moment-matching']).array(), 'a list of random or moment-matching'],
  seasonHours: [['stability'], count.array(), 'a list of whole numbers'],
  scenarios: [['stability'], count.array(), 'a list of whole numbers'],
  tests: [['stability'], count.max(10_000), 'a whole number from 1 to 10000'],
  referenceScenarios: [['stability'], count, 'a whole number of 1 or more'],
  wholeTree: [['stability'], z.boolean(), 'true or false'],
  parameters: [['compare'], z.string().array().array(), 'a list of lists of names'],
};

const KINDS: readonly StudyKind[] = ['vss', 'rhvss', 'evpi', 'stability', 'compare'];

/** Takes a study's own options from among others. One that is wrong, or would be ignored, is refused. */
export function checkStudyOptions<T extends StudyOptions>(
  kind: StudyKind,
  given: T,
): { options: StudyOptions; others: Omit<T, keyof StudyOptions> } {
  if (!KINDS.includes(kind)) throw new InputError(`There is no study "${kind}". Choose from ${KINDS.join(', ')}.`);
  const stated = Object.entries(given).filter(([, value]) => value !== undefined);
  const own = stated.filter(([name]) => Object.hasOwn(RULES, name));
  for (const [name, value] of own) {
    const [studies, schema, expected] = RULES[name as keyof StudyOptions];
    if (!studies.includes(kind))
      throw new InputError(`The option ${name} is for ${studies.join(' and ')}, not ${kind}.`);
    if (!schema.safeParse(value).success) throw new InputError(`The option ${name} must be ${expected}.`);
  }
  const others = Object.fromEntries(stated.filter((entry) => !own.includes(entry))) as Omit<T, keyof StudyOptions>;
  return { options: Object.fromEntries(own), others };
}
