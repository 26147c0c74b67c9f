import type { Program } from '@centrecut/program';
import type { Stabiliser } from './centre/stabiliser.ts';
import type { CutStore } from './cut-store.ts';
import type { Master } from './master/master.ts';
import type { Progress } from './progress.ts';
import type { Trials } from './trials.ts';

/** The parts of one search. */
export interface Search {
  program: Program;
  store: CutStore;
  master: Master;
  progress: Progress;
  trials: Trials;
  /** Undefined for no stabilisation. */
  stabiliserFor(fixed?: Float64Array): Stabiliser | undefined;
  /** Solve the blocks at the centre itself, every time. */
  asPublished: boolean;
}

/** A convex part of the search: the whole relaxation, or one setting of the integers. */
export interface Region {
  fixed?: Float64Array;
  /** The evaluated cost to beat. */
  upper(): number;
  /** A guess at the gap that the first point will show, where cuts from elsewhere already describe the region. */
  expectedGap?: number;
  /** Whether these bounds on the region would be enough. */
  settled(lower: number, upper: number): boolean;
}

/** Whether the gap is no more than this share of one that would settle the region. */
export function settledWithin(region: Region, share: number, lower: number, upper: number): boolean {
  return region.settled(upper - (upper - lower) / share, upper);
}
