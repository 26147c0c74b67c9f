import type { LinearProgram } from '@centrecut/program';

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

export function picked<T extends Float64Array | Int32Array | Uint8Array>(values: T, at: Int32Array): T {
  const chosen = new (values.constructor as new (length: number) => T)(at.length);
  for (let k = 0; k < at.length; k++) chosen[k] = values[at[k]];
  return chosen;
}

/** Writes `values` to the places `at` of `target`, and returns it. */
export function spread(values: Float64Array, at: Int32Array, target: Float64Array): Float64Array {
  for (let k = 0; k < at.length; k++) target[at[k]] = values[k];
  return target;
}

export function indicesWhere(count: number, holds: (index: number) => boolean): Int32Array {
  const indices = new Int32Array(count);
  let found = 0;
  for (let index = 0; index < count; index++) if (holds(index)) indices[found++] = index;
  return indices.slice(0, found);
}

/** The place of each index in `list`, or -1. */
export function placesIn(list: Int32Array, count: number): Int32Array {
  const places = new Int32Array(count).fill(-1);
  for (let k = 0; k < list.length; k++) places[list[k]] = k;
  return places;
}
