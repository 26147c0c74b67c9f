import type { LinearProgram } from '@centrecut/program';
import { upTo } from '../lists.ts';
import type { Reduction } from './reduction.ts';

const PASSES = 4;

/** The power of two nearest to the geometric mean of the sizes that are neither zero nor missing. */
function usualSize(arrays: readonly Float64Array[]): number {
  let [sum, count] = [0, 0];
  for (const values of arrays) {
    for (let k = 0; k < values.length; k++) {
      if (values[k] === 0 || !Number.isFinite(values[k])) continue;
      sum += Math.log2(Math.abs(values[k]));
      count++;
    }
  }
  return count > 0 ? 2 ** Math.round(sum / count) : 1;
}

function times(values: Float64Array, factors: Float64Array, common: number): Float64Array {
  const products = new Float64Array(values.length);
  for (let k = 0; k < values.length; k++) products[k] = values[k] * factors[k] * common;
  return products;
}

/** Powers of two that bring the geometric mean of each row's and each column's entries near to 1. */
export function scalesOf({ matrix, rowLower, integer }: LinearProgram): { rows: Float64Array; columns: Float64Array } {
  const { starts, indices, values, numCols } = matrix;
  const logs = new Float32Array(values.length);
  const lengths = new Int32Array(numCols);
  for (let k = 0; k < values.length; k++) {
    logs[k] = Math.log2(Math.abs(values[k]) || 1);
    lengths[indices[k]]++;
  }
  const rows = new Float64Array(rowLower.length);
  const columns = new Float64Array(numCols);
  for (let pass = 0; pass < PASSES; pass++) {
    const sums = new Float64Array(numCols);
    for (let row = 0; row < rows.length; row++) {
      let sum = 0;
      for (let k = starts[row]; k < starts[row + 1]; k++) sum += logs[k] + columns[indices[k]];
      rows[row] = -sum / Math.max(1, starts[row + 1] - starts[row]);
      for (let k = starts[row]; k < starts[row + 1]; k++) sums[indices[k]] += logs[k] + rows[row];
    }
    for (let j = 0; j < numCols; j++) columns[j] = integer?.[j] ? 0 : -sums[j] / Math.max(1, lengths[j]);
  }
  const power = (log: number): number => 2 ** Math.round(log);
  return { rows: rows.map(power), columns: columns.map(power) };
}

/** The same program in units in which entries, bounds and costs are about 1. Integer columns keep theirs. */
export function equilibrate(lp: LinearProgram): Reduction {
  const { starts, indices, values } = lp.matrix;
  const scales = scalesOf(lp);
  const unit = usualSize([times(lp.rowLower, scales.rows, 1), times(lp.rowUpper, scales.rows, 1)]);
  const rows = scales.rows.map((scale) => scale / unit);
  const columns = scales.columns.map((scale, j) => (lp.integer?.[j] ? 1 : scale * unit));
  const inverse = columns.map((scale) => 1 / scale);
  const costUnit = usualSize([times(lp.cost, columns, 1)]);
  const scaled = new Float64Array(values.length);
  for (let row = 0; row < rows.length; row++)
    for (let k = starts[row]; k < starts[row + 1]; k++) scaled[k] = values[k] * rows[row] * columns[indices[k]];
  return {
    lp: {
      cost: times(lp.cost, columns, 1 / costUnit),
      colLower: times(lp.colLower, inverse, 1),
      colUpper: times(lp.colUpper, inverse, 1),
      rowLower: times(lp.rowLower, rows, 1),
      rowUpper: times(lp.rowUpper, rows, 1),
      matrix: { ...lp.matrix, values: scaled },
      integer: lp.integer,
    },
    offset: 0,
    costUnit,
    rowOrigins: upTo(rows.length),
    colOrigins: upTo(columns.length),
    back: (solution) => ({
      columns: times(solution.columns, columns, 1),
      rowDuals: times(solution.rowDuals, rows, costUnit),
    }),
  };
}
