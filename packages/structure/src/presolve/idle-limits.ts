import { FAR_BOUND, type LinearProgram } from '@centrecut/program';
import { scalesOf } from './equilibrate.ts';

/** No level comes to this many times the largest demand, in like units: a store that holds a year is at 1e4. */
const OUT_OF_REACH = 1e5;

function isFar(limit: number): boolean {
  return limit >= FAR_BOUND && limit < Infinity;
}

/**
 * Drops the limits that stand for "none", whose slacks would drown every other number of an interior point. That relaxes
 * the program, so a plan must be checked against the one that was given.
 */
export function withoutIdleLimits(lp: LinearProgram): LinearProgram {
  const { colLower, colUpper, rowLower, rowUpper, matrix } = lp;
  const hasFar = (lower: Float64Array, upper: Float64Array): boolean =>
    upper.some(isFar) || lower.some((limit) => isFar(-limit));
  if (!hasFar(colLower, colUpper) && !hasFar(rowLower, rowUpper)) return lp;
  const { rows, columns } = scalesOf(lp);
  let demand = 0;
  rows.forEach((scale, row) => (demand = Math.max(demand, scale * rowLower[row], -scale * rowUpper[row])));
  columns.forEach((scale, j) => (demand = Math.max(demand, colLower[j] / scale, -colUpper[j] / scale)));
  if (demand === 0) return lp;
  const ofColumn = (j: number): number => columns[j];
  const ofRow = (row: number): number => (matrix.starts[row + 1] - matrix.starts[row]) / rows[row];
  const relaxed = (limits: Float64Array, sign: number, unitOf: (k: number) => number): Float64Array =>
    limits.map((limit, k) =>
      isFar(sign * limit) && sign * limit > OUT_OF_REACH * demand * unitOf(k) ? sign * Infinity : limit,
    );
  return {
    ...lp,
    colLower: relaxed(colLower, -1, ofColumn),
    colUpper: relaxed(colUpper, 1, ofColumn),
    rowLower: relaxed(rowLower, -1, ofRow),
    rowUpper: relaxed(rowUpper, 1, ofRow),
  };
}
