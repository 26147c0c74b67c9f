import type { MasterCut } from '../cut-store.ts';

export interface MipRequest {
  /** Absolute. */
  gap: number;
  /** Use the finest integer tolerance. */
  strict: boolean;
  /** No plan that costs more is of interest. Where there is none below, the answer is `stopped` with this bound. */
  cutoff?: number;
}

export interface MasterRequest {
  /** The cuts found since the last request. */
  cuts: MasterCut[];
  /** About how large the objective is. */
  magnitude: number;
  /** Hold the integers at their values in this point. */
  fixed?: Float64Array;
  /** Keep integers whole. Without it they are relaxed. */
  mip?: MipRequest;
  seconds: number;
}

/** The master's own rows, and the blocks behind its feasibility cuts, that cannot all hold. */
export interface Conflict {
  rows: number[];
  blocks: number[];
  columns: number[];
  /** Fractional values would do. */
  wholeNumbers: boolean;
}

export type MasterAnswer =
  /** `bound` is -Infinity until every group has a cut. */
  | { status: 'optimal'; point: Float64Array; bound: number; duals?: Float64Array }
  | { status: 'infeasible'; conflict: Conflict }
  | { status: 'unbounded'; ray: Float64Array }
  | { status: 'stopped'; bound: number };
