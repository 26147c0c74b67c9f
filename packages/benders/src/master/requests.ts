import type { LinearProgram } from '@centrecut/program';
import type { MasterCut } from '../cuts/cut.ts';
import type { Conflict } from '../progress/ending.ts';

/** Bounds on x that are narrower than the master's own: integers fixed, or builds held at zero. */
export type Box = Pick<LinearProgram, 'colLower' | 'colUpper'>;

export interface MipRequest {
  /** Absolute. */
  gap: number;
  /** A bound this high ends the search. */
  target?: number;
  /** The incumbent: a start, and a limit on what any variable can be worth. */
  incumbent?: { plan: Float64Array; value: number };
  /** Use the finest tolerances, and no presolve. */
  strict?: boolean;
}

export interface MasterRequest {
  /** The cuts found since the last request. */
  cuts: MasterCut[];
  /** About how large the objective is. */
  magnitude: number;
  /** The bound may lie this share of the optimum below it. */
  accuracy: number;
  box?: Box;
  /** Keep the integers integer. Without it they are relaxed. */
  mip?: MipRequest;
  seconds: number;
}

/** The multipliers that prove a bound. */
export interface MasterDuals {
  /** For the master's own rows. */
  rows: Float64Array;
  /** For each cut, in the order that they were sent. */
  cuts: Float64Array;
  reducedCosts: Float64Array;
  /** The sum of the magnitudes of the bound's terms. */
  size: number;
}

/** A lower bound, with the multipliers that prove it and the master's optimum that goes with them. */
export interface Proof {
  bound: number;
  vertex: Float64Array;
  duals: MasterDuals;
  /** The cuts that `duals.cuts` weigh. */
  cuts: readonly MasterCut[];
}

/** A bound is -Infinity until every group has a cut. `work` is a MIP's, as in `MipAnswer`. */
export type MasterAnswer =
  | { status: 'optimal'; point: Float64Array; bound: number; duals?: MasterDuals; work?: number }
  | { status: 'infeasible'; conflict: Conflict }
  | { status: 'unbounded'; ray: Float64Array }
  | { status: 'stopped' | 'failed'; bound: number };
