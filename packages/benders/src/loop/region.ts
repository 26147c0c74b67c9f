import type { Box } from '../master/requests.ts';
import type { Estimate } from '../progress/bounds.ts';

/** A convex part of the search: the relaxation, one choice of the integers, or a face on which some builds are zero. */
export interface Region {
  /** Absent for the relaxation, whose bound is the program's. */
  box?: Box;
  /** The evaluated cost to beat. */
  upper(): number;
  /** Whether these bounds on the region would be enough. */
  settled(lower: number, upper: number): boolean;
  /** A good feasible point in it, where one is known. */
  start?: Float64Array;
  /** A guess at the gap that the first point will show, where cuts from elsewhere already describe the region. */
  expectedGap?: number;
  /** Where no plan of the region is wanted for its own sake, inexact solves will do to the end. This gets their best. */
  onEstimate?(best?: Estimate): void;
}

/** Whether the gap is no more than this share of one that would settle the region. */
export function settledWithin(region: Region, share: number, lower: number, upper: number): boolean {
  return region.settled(upper - (upper - lower) / share, upper);
}
