import type { MasterCut } from '../cuts/cut.ts';
import type { MasterShape } from '../master/master-rows.ts';
import type { Box } from '../master/requests.ts';

/** What a stabiliser is made for: a master, its growing list of cuts, and the bounds to stay within. */
export interface StabilisedMaster {
  shape: MasterShape;
  cuts: readonly MasterCut[];
  box: Box;
}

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

/** A few aggregated cuts that prove nearly as much as all the cuts. */
export interface Aggregation {
  /** Up to `tiers` for each group. More prove more, and take longer. */
  cuts(tiers: number): MasterCut[];
  /** The point whose multipliers weigh them. */
  point: Float64Array;
  /** A guess at the master's optimum with every cut. */
  lowerEstimate: number;
}

export interface Centre {
  point: Float64Array;
  /** A guess at the master's optimum with every cut. It steers, and proves nothing. */
  lowerEstimate: number;
  /** Tells the stabiliser what that optimum turned out to be. */
  calibrate?: (lower: number) => void;
  /** Ever better aggregations. They must be left before the next centre is asked for. */
  aggregations?: (signal: AbortSignal) => AsyncIterable<Aggregation>;
}

/** Chooses the points at which blocks are solved. Bounds never rest on it, so a poor point costs only time. */
export interface Stabiliser {
  /** Whether `centreOf` can do with a `lower` that is some iterations old. */
  readonly estimatesLower: boolean;
  /** Starts what it can do before there are cuts. */
  prepare?(): void;
  /** A point within the master's own rows and the box. Undefined where it finds none; the master's optimum is then taken. */
  centreOf(level: Level): Promise<Centre | undefined>;
}
