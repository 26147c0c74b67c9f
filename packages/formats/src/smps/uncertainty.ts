import type { Problem } from '@centrecut/program';

/** A number of the core that the stoch file sets. `row` or `column` is -1 where it has none. */
export interface Position {
  kind: 'cost' | 'constant' | 'matrix' | 'rhs' | 'range' | 'lower' | 'upper';
  row: number;
  column: number;
  stage: number;
  coreValue: number;
}

/** New values by index of position, with ADD and MULTIPLY worked out. */
export type Changes = Map<number, number>;

/** Uniform draws from [0, 1). */
export type Random = () => number;

/** An INDEP DISCRETE variable or a block. */
export interface DiscreteLaw {
  /** The stage at which its outcome becomes known. */
  stage: number;
  positions: number[];
  /** For each outcome, a value for each of `positions`. */
  outcomes: Float64Array[];
  /** Positive, and rescaled to sum to 1. */
  probabilities: number[];
}

export interface ContinuousLaw {
  stage: number;
  position: number;
  name: string;
  mean: number;
  sampler: (random: Random) => () => number;
}

/** A node of the tree that a SCENARIOS section describes. */
export interface TreeNode {
  /** Given its parent. */
  probability: number;
  children: TreeNode[];
  /** At the last stage: a value for each of the tree's `positions`. */
  scenario?: { name: string; values: Float64Array };
}

export interface ScenarioTree {
  root: TreeNode;
  positions: number[];
  leaves: number;
}

/** What a stoch file says. The laws and the tree are independent of each other, and set different positions. */
export interface Uncertainty {
  stageCount: number;
  positions: Position[];
  discrete: DiscreteLaw[];
  continuous: ContinuousLaw[];
  /** Without a SCENARIOS section: one path that changes nothing. */
  tree: ScenarioTree;
  warnings: Problem[];
}

/** The most values that the scenarios of one program may hold between them: 1.6 GB. */
export const MAX_VALUES = 2e8;

/** Objective terms may be random before they are known, since only their expectation counts. */
export function isObjective({ kind }: Position): boolean {
  return kind === 'cost' || kind === 'constant';
}
