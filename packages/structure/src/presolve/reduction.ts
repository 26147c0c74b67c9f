import type { LinearProgram } from '@centrecut/program';
import { picked } from '../lists.ts';

/** A value for each column, and for each row a multiplier that is positive where it leans on the lower bound. */
export interface Solution {
  columns: Float64Array;
  rowDuals: Float64Array;
}

/** A simpler program with the same optimum, and the way back from it. */
export interface Reduction {
  lp: LinearProgram;
  /** The cost before is `offset + costUnit ×` the cost after. */
  offset: number;
  costUnit: number;
  /** The row before that each row stands for. */
  rowOrigins: Int32Array;
  colOrigins: Int32Array;
  /** Keeps feasibility and the duality gap, so the solution need be neither basic nor optimal. */
  back: (solution: Solution) => Solution;
}

/** One reduction after another. */
export function followedBy(first: Reduction, second: Reduction): Reduction {
  // Holding only the two ways back lets the program between them be freed.
  const [backFirst, backSecond] = [first.back, second.back];
  return {
    lp: second.lp,
    offset: first.offset + first.costUnit * second.offset,
    costUnit: first.costUnit * second.costUnit,
    rowOrigins: picked(first.rowOrigins, second.rowOrigins),
    colOrigins: picked(first.colOrigins, second.colOrigins),
    back: (solution) => backFirst(backSecond(solution)),
  };
}
