import type { BlockOutcome } from '@centrecut/program';

/**
 * - `cut`: solve at the point.
 * - `ray`: the point is a direction; find the block's cost per unit of travel far along it.
 * - `outputs`: as `cut`, and return the outputs. `hourly`: also the columns and row duals.
 */
export type Mode = 'cut' | 'ray' | 'outputs' | 'hourly';

/** What a block solver needs to know, besides which block. */
export interface Query {
  mode: Mode;
  /** Every master column. */
  point: Float64Array;
  /** Return each block's final basis. */
  withBasis?: boolean;
  /** Optimal and infeasible answers carry `rowDuals`, for all of the template's rows, in every mode. */
  withDuals?: boolean;
  /**
   * In the mode `cut`: a solve may stop once its cut is thought to be within this much weighted cost of the block's.
   * The cut is still true, but `value` is then a guess, and `optimal` does not say that the block is feasible.
   */
  allowance?: number;
}

export interface Request extends Query {
  /** For logs. An iteration may make several requests. */
  iteration: number;
  /** The blocks to solve, none twice. */
  blocks: Int32Array;
}

export interface Answer extends BlockOutcome {
  block: number;
  status: 'optimal' | 'infeasible' | 'unbounded';
  /** The cut `constant + slopes·x[links]`: below the block's cost if optimal, at most 0 if infeasible, else empty. */
  constant: number;
  slopes: Float64Array;
  /** Time spent solving. */
  seconds: number;
  basis?: Uint8Array;
}

/** Solves one program's blocks: in this thread, on a pool of threads, or on a cluster. */
export interface Evaluator {
  /**
   * Answers in the order of `request.blocks`, one request at a time. Rejects with a `BlockError` for a block that
   * cannot be solved, and promptly with the signal's reason once it aborts; the evaluator stays usable after that.
   */
  evaluate(request: Request, signal?: AbortSignal): Promise<Answer[]>;
}
