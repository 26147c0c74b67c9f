import type { OptionSchema, OptionsOf } from './option-schema.ts';

export const DEFAULT_GAP = 1e-3;

/**
 * The options of a solve. The type, the flags, the library's check, the coordinator's check and the manual's table all
 * follow from this; `npx vitest run manual/options -u` rewrites the table. A new option needs a field in the proto too.
 */
export const SOLVE_OPTIONS = {
  gap: {
    takes: 'gap',
    meaning: 'Stop at this relative gap',
    default: String(DEFAULT_GAP),
    group: 'Stopping',
    placeholder: 'g',
    flagNote: 'Write 1e-3 or 0.1%',
  },
  timeLimit: {
    takes: 'seconds',
    meaning: 'Stop after this many seconds. Reading the input and writing the result come on top',
    group: 'Stopping',
    placeholder: 's',
    flagNote: '30m and 2h work too',
  },
  maxIterations: { takes: 'count', meaning: 'Stop after this many iterations', group: 'Stopping', placeholder: 'n' },
  method: {
    takes: ['benders', 'barrier', 'monolithic'],
    meaning:
      'Benders decomposition, an interior-point method that works block by block, or HiGHS on the undecomposed program',
    default: 'chosen from the input',
    group: 'Algorithm',
  },
  stabilisation: {
    takes: ['centre', 'none'],
    meaning: "How the next point is chosen. With none, it is the master's optimum",
    default: 'centre',
    group: 'Algorithm',
  },
  centre: {
    takes: ['newton', 'highs'],
    meaning: "How the centre is found: by warm Newton steps, or by HiGHS's interior-point solver",
    default: 'newton',
    group: 'Algorithm',
  },
  cutGroups: {
    takes: 'count',
    meaning: 'How many cuts an iteration adds, each summing a group of blocks',
    default: 'automatic',
    group: 'Algorithm',
    placeholder: 'n',
  },
  oracles: {
    takes: ['auto', 'on', 'off'],
    meaning: 'Bound blocks from similar ones in place of solving them, where the program allows',
    default: 'auto',
    group: 'Algorithm',
  },
  preset: {
    takes: ['paper'],
    meaning: "The algorithm as published: a block for each operational node, a static split, HiGHS's centre",
    group: 'Algorithm',
  },
  polish: {
    takes: 'boolean',
    meaning: 'Move to a plan with few builds at the end',
    default: 'on',
    group: 'Algorithm',
  },
  certificate: {
    takes: 'boolean',
    meaning: 'Also save the primal and dual solution, which verify checks',
    group: 'Output',
  },
  hourly: { takes: 'boolean', meaning: 'Also write hourly dispatch, prices and storage levels', group: 'Output' },
  keepHints: { takes: 'boolean', meaning: 'Return cuts and bases, to start a related solve from' },
} as const satisfies OptionSchema;

/** Plain data, so that it travels to a coordinator as it is. */
export type SolveOptions = OptionsOf<typeof SOLVE_OPTIONS>;

export type Stabilisation = NonNullable<SolveOptions['stabilisation']>;
