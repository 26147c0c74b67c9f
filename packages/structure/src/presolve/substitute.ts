import { rowDot, RowWriter, type LinearProgram } from '@centrecut/program';
import { indicesWhere, picked, placesIn, spread, upTo } from '../lists.ts';
import type { Reduction } from './reduction.ts';

/** The least share of its row's largest entry that a pivot may be, unless its column has no other. */
const LEAST_PIVOT = 1e-3;
/** A sum this much smaller than its terms is rounding. */
const CANCELLED = 1e-13;

/** The entry of an equality by which one of its columns is best expressed, and whether its bounds can then go. */
function pivotIn(lp: LinearProgram, row: number, lengths: Int32Array, barred: Uint8Array): [number, boolean] {
  const { colLower, colUpper, integer } = lp;
  const { starts, indices, values } = lp.matrix;
  const others = starts[row + 1] - starts[row] - 1;
  // The finite parts of the row's least and most, and how many terms have none.
  let [least, most, bottomless, topless, largest] = [0, 0, 0, 0, 0];
  const lowTerm = (k: number): number => values[k] * (values[k] > 0 ? colLower : colUpper)[indices[k]];
  const highTerm = (k: number): number => values[k] * (values[k] > 0 ? colUpper : colLower)[indices[k]];
  for (let k = starts[row]; k < starts[row + 1]; k++) {
    if (lowTerm(k) === -Infinity) bottomless++;
    else least += lowTerm(k);
    if (highTerm(k) === Infinity) topless++;
    else most += highTerm(k);
    largest = Math.max(largest, Math.abs(values[k]));
  }
  let best: [number, boolean] = [-1, false];
  for (let k = starts[row]; k < starts[row + 1]; k++) {
    const j = indices[k];
    if (barred[j] || integer?.[j] || (best[0] >= 0 && lengths[j] >= lengths[indices[best[0]]])) continue;
    if (lengths[j] > 1 && Math.abs(values[k]) < LEAST_PIVOT * largest) continue;
    const [low, high, side] = [lowTerm(k), highTerm(k), lp.rowLower[row]];
    const staysAbove = low === -Infinity || (high === Infinity ? topless === 1 && side - most >= low : false);
    const staysBelow = high === Infinity || (low === -Infinity ? bottomless === 1 && side - least <= high : false);
    const free = staysAbove && staysBelow;
    const fill = (lengths[j] - 1) * (others - 1) - others - 1;
    if (others === 1 || (free && fill <= 0)) best = [k, free];
  }
  return best;
}

/** For each column the row that expresses it, or -1. No such row holds another expressed column. */
function choosePivots(lp: LinearProgram): { rowOf: Int32Array; pivots: Float64Array; free: Uint8Array } {
  const { starts, indices, values, numCols } = lp.matrix;
  const lengths = new Int32Array(numCols);
  for (let k = 0; k < indices.length; k++) lengths[indices[k]]++;
  const rowOf = new Int32Array(numCols).fill(-1);
  const pivots = new Float64Array(numCols);
  const free = new Uint8Array(numCols);
  const barred = new Uint8Array(numCols);
  for (let row = 0; row < lp.rowLower.length; row++) {
    let open = lp.rowLower[row] === lp.rowUpper[row];
    for (let k = starts[row]; open && k < starts[row + 1]; k++) open = rowOf[indices[k]] < 0;
    if (!open) continue;
    const [entry, isFree] = pivotIn(lp, row, lengths, barred);
    if (entry < 0) continue;
    rowOf[indices[entry]] = row;
    pivots[indices[entry]] = values[entry];
    free[indices[entry]] = Number(isFree);
    for (let k = starts[row]; k < starts[row + 1]; k++) barred[indices[k]] = 1;
  }
  return { rowOf, pivots, free };
}

/**
 * Removes the columns that an equality only defines: copies, totals and sums of costs, which hide what is a capacity
 * and what a limit. The equality stays, to hold the column's bounds. Undefined where there are none.
 */
export function substitute(lp: LinearProgram): Reduction | undefined {
  const { rowOf, pivots, free } = choosePivots(lp);
  const { matrix, cost: oldCost, rowLower: sides } = lp;
  const { starts, indices, values, numCols } = matrix;
  const removed = indicesWhere(numCols, (j) => rowOf[j] >= 0);
  if (removed.length === 0) return undefined;
  const colOrigins = indicesWhere(numCols, (j) => rowOf[j] < 0);
  const placeOf = placesIn(colOrigins, numCols);
  const [cost, rowLower, rowUpper] = [oldCost.slice(), lp.rowLower.slice(), lp.rowUpper.slice()];
  const sums = new Float64Array(numCols);
  const sizes = new Float64Array(numCols);
  const touched: number[] = [];
  const add = (j: number, value: number): void => {
    if (sizes[j] === 0) touched.push(j);
    sums[j] += value;
    sizes[j] += Math.abs(value);
  };
  const rows = new RowWriter();
  let offset = 0;
  for (let row = 0; row < rowLower.length; row++) {
    for (let k = starts[row]; k < starts[row + 1]; k++) {
      const j = indices[k];
      const source = rowOf[j];
      if (source < 0) add(j, values[k]);
      else if (source !== row) {
        const factor = values[k] / pivots[j];
        for (let e = starts[source]; e < starts[source + 1]; e++)
          if (indices[e] !== j) add(indices[e], -factor * values[e]);
        rowLower[row] -= factor * sides[source];
        rowUpper[row] -= factor * sides[source];
      } else {
        const price = oldCost[j] / pivots[j];
        for (let e = starts[row]; e < starts[row + 1]; e++) cost[indices[e]] -= price * values[e];
        offset += price * sides[row];
        const [a, b] = [sides[row] - pivots[j] * lp.colLower[j], sides[row] - pivots[j] * lp.colUpper[j]];
        rowLower[row] = free[j] ? -Infinity : Math.min(a, b);
        rowUpper[row] = free[j] ? Infinity : Math.max(a, b);
      }
    }
    for (const j of touched) {
      if (Math.abs(sums[j]) > CANCELLED * sizes[j]) rows.add(placeOf[j], sums[j]);
      sums[j] = sizes[j] = 0;
    }
    touched.length = 0;
    rows.endRow();
  }
  return {
    lp: {
      cost: picked(cost, colOrigins),
      colLower: picked(lp.colLower, colOrigins),
      colUpper: picked(lp.colUpper, colOrigins),
      rowLower,
      rowUpper,
      matrix: rows.finish(colOrigins.length),
      integer: lp.integer && picked(lp.integer, colOrigins),
    },
    offset,
    costUnit: 1,
    rowOrigins: upTo(rowLower.length),
    colOrigins,
    back: (solution) => {
      const columns = spread(solution.columns, colOrigins, new Float64Array(numCols));
      const rowDuals = solution.rowDuals.slice();
      for (const j of removed) {
        columns[j] = (sides[rowOf[j]] - rowDot(matrix, rowOf[j], columns)) / pivots[j];
        rowDuals[rowOf[j]] += oldCost[j] / pivots[j];
      }
      for (let row = 0; row < sides.length; row++) {
        for (let k = starts[row]; k < starts[row + 1]; k++) {
          const source = rowOf[indices[k]];
          if (source >= 0 && source !== row) rowDuals[source] -= (values[k] * rowDuals[row]) / pivots[indices[k]];
        }
      }
      return { columns, rowDuals };
    },
  };
}
