import type { MasterCut } from '../cut-store.ts';

/** What the search knows when it asks for the next point. */
export interface Level {
  /** A proven bound on the master, and the point that gave it. */
  lower: number;
  vertex: Float64Array;
  /** Whether those two take every cut into account. */
  fresh: boolean;
  upper: number;
  /** The level lies this share of the way from the master's optimum to `upper`. */
  gamma: number;
  /** A good feasible point, where one is known. */
  near?: Float64Array;
}

/** A few cuts that prove nearly as much as all of them. */
export interface Summary {
  /** Up to `tiers` for each group. More prove more, and take longer. */
  cuts(tiers: number): MasterCut[];
  /** A guess at the master's optimum with every cut. */
  lowerEstimate: number;
}

export interface Proposal {
  point: Float64Array;
  /** A guess at the master's optimum with every cut. It steers, and proves nothing. */
  lowerEstimate: number;
  /** Tells the stabiliser what that optimum turned out to be. */
  calibrate?: (lower: number) => void;
  /** Ever better summaries. They must be left before the next proposal. */
  summaries?: (signal: AbortSignal) => AsyncIterable<Summary>;
}

/** Chooses the points at which blocks are solved, for one setting of the integers. */
export interface Stabiliser {
  /** Whether `propose` can do with a `lower` that is some iterations old. */
  readonly estimatesLower: boolean;
  /** Starts what it can do before there are cuts. */
  prepare?(): void;
  /** Undefined where it finds no point; the search then takes the master's vertex. */
  propose(level: Level): Promise<Proposal | undefined>;
}
