import type { SolveOptions } from './options.ts';
import type { Hints, Program } from './program.ts';

export type Status = 'optimal' | 'infeasible' | 'unbounded' | 'time-limit' | 'iteration-limit' | 'cancelled';

/** Wall time. `master`, `centre` and `blocks` are the time spent waiting for each. */
export interface Seconds {
  total: number;
  master: number;
  centre: number;
  blocks: number;
}

/** A confidence interval on the optimum of a problem of which only samples were solved. Null is no bound. */
export interface Confidence {
  /** Such as 0.95. */
  level: number;
  lower: number | null;
  upper: number | null;
  replications: number;
  freshScenarios: number;
  /** The mean of the replications' bounds, and that of the plan's cost on the fresh scenarios. */
  optimum: { mean: number | null; halfWidth: number | null };
  plan: { mean: number | null; halfWidth: number | null };
  /** Why an end is missing. */
  note?: string;
}

/** Why the gap stopped closing. */
export interface Stall {
  message: string;
  /** The names of the rows that are to blame. */
  rows: string[];
  /** The names of the variables whose costs are to blame. */
  costs: string[];
}

/** What `--json` prints and `result.json` holds. */
export interface Result {
  formatVersion: 1;
  status: Status;
  /** The evaluated cost of the best feasible plan, in the input's own units and sense. */
  objective: number | null;
  /** The proven bound on the other side. */
  bound: number | null;
  gap: number | null;
  iterations: number;
  blockSolves: number;
  seconds: Seconds;
  /** The best plan's strategic variables by name; a name left out is zero. */
  solution: Record<string, number>;
  /** For infeasible or unbounded input: which rows or blocks are the cause. */
  diagnosis?: string;
  /** With `--replications`. */
  confidence?: Confidence;
  /** How the program was solved, and why, where Centrecut chose. */
  method?: { name: NonNullable<SolveOptions['method']>; reason: string };
  /** Present where the gap stopped closing. The status is then `iteration-limit`, and the bounds are still true. */
  stall?: Stall;
  /** What proves `bound`: weak duality, which `verify` can recompute, or HiGHS's branch and bound as well. */
  boundRestsOn?: 'duality' | 'branch-and-bound';
}

/** One line of the log. The bounds are in the input's own units, with lower ≤ optimum ≤ upper in either sense. */
export interface Iteration {
  iteration: number;
  lower: number | null;
  upper: number | null;
  gap: number | null;
  /** Since the run began. */
  seconds: number;
  /** This iteration's own seconds. */
  master: number;
  centre: number;
  blocks: number;
  /** Since the run began. */
  blockSolves: number;
  /** The barrier method's own figures, which are no bounds. Only in the progress of a solve on this machine. */
  estimate?: { objective: number; gap: number };
}

/** A block at the best plan: unweighted, and in the program's stored units. */
export interface BlockOutcome {
  value: number;
  /** One for each of its template's `outputNames`. */
  outputs: Float64Array;
  /** With `hourly` or `certificate` only: y. */
  columns?: Float64Array;
  /** With `hourly` only: the slope of `value` in each row's bounds. */
  rowDuals?: Float64Array;
}

/**
 * One multiplier for each row of the undecomposed program, in stored units, and positive where it leans on the row's
 * lower bound. Blocks' multipliers are unweighted.
 */
export interface Multipliers {
  master: Float64Array;
  blocks: Float64Array[];
}

/** All that a solve found. */
export interface Outcome {
  result: Result;
  history: Iteration[];
  /** The best plan: every master column, budgets too. Absent, like `blocks`, where no feasible plan was found. */
  plan?: Float64Array;
  blocks?: BlockOutcome[];
  /** The slope of the stored objective in each master row's bounds, integers fixed: as exact as the gap allows. */
  masterDuals?: Float64Array;
  /** With `certificate` only. They prove `bound` by weak duality; with integers, they prove the relaxation's bound. */
  multipliers?: Multipliers;
  /** With `keepHints` only. */
  hints?: Hints;
}

export interface SolveHooks {
  onIteration?: (iteration: Iteration) => void;
  /** Aborting ends the solve with the status `cancelled` and the best plan so far. */
  signal?: AbortSignal;
}

/** Solves a program, here or on a cluster. */
export type Solve = (program: Program, options?: SolveOptions, hooks?: SolveHooks) => Promise<Outcome>;

/** Defined for every objective, zero and negative ones too. Both values are in the input's own units. */
export function relativeGap(objective: number, bound: number): number {
  return Math.abs(objective - bound) / Math.max(1, Math.abs(objective));
}
