import { primalPoint, solveProven, type LpInstance } from '@centrecut/lp';
import { joined, MASTER_FEASIBILITY_TOLERANCE, RowWriter, rowDot, type LinearProgram } from '@centrecut/program';
import { withinBounds } from './master-rows.ts';

/**
 * The point of an LP's feasible set that is nearest to `target`, by the sum of the moves times `weights`. Undefined
 * where there is none.
 */
export function nearestFeasible(
  instance: LpInstance,
  lp: LinearProgram,
  target: Float64Array,
  weights = target.map(() => 1),
): Float64Array | undefined {
  const precision = { tolerance: MASTER_FEASIBILITY_TOLERANCE };
  // Without its dust, which is all that a row such as x = 0 would hold.
  const { columns: start, violation, leeway } = primalPoint(lp, target, precision);
  if (violation === 0) return start;
  // The columns are the moves up, then the moves down.
  const { matrix } = lp;
  const size = start.length;
  const rows = new RowWriter();
  for (let row = 0; row < lp.rowLower.length; row++) {
    rows.addFrom(matrix, row);
    for (let k = matrix.starts[row]; k < matrix.starts[row + 1]; k++)
      rows.add(size + matrix.indices[k], -matrix.values[k]);
    rows.endRow();
  }
  const [rowLower, rowUpper] = [lp.rowLower, lp.rowUpper].map((bounds) =>
    bounds.map((bound, row) => bound - rowDot(matrix, row, start)),
  );
  const moves = {
    cost: joined([weights, weights]),
    colLower: new Float64Array(2 * size),
    colUpper: joined([
      start.map((value, j) => lp.colUpper[j] - value),
      start.map((value, j) => value - lp.colLower[j]),
    ]),
    rowLower,
    rowUpper,
    matrix: rows.finish(2 * size),
  };
  const verdict = solveProven(instance, moves, {
    precision: { ...precision, rowSizes: leeway.map((room) => room / precision.tolerance) },
  });
  if (verdict.status !== 'optimal') return undefined;
  const { columns } = verdict.optimum;
  return withinBounds(
    lp,
    start.map((value, j) => value + columns[j] - columns[size + j]),
  );
}
