import type { SparseRows } from '@centrecut/program';
import type { Part } from './part.ts';

const BALANCING_PASSES = 10;

/** For each row and each column, what counts as an ordinary amount in its own unit. */
export interface TypicalSizes {
  rows: Float64Array;
  columns: Float64Array;
}

/** Logarithms of units in which the matrix's entries are nearest to 1: log |a| ≈ rows[i] − columns[j]. */
function balancedUnits({ starts, indices, values, numCols }: SparseRows): TypicalSizes {
  const logs = values.map((value) => Math.log(Math.abs(value)));
  const rows = new Float64Array(starts.length - 1);
  let columns = new Float64Array(numCols);
  for (let pass = 0; pass < BALANCING_PASSES; pass++) {
    const [sums, counts] = [new Float64Array(numCols), new Float64Array(numCols)];
    for (let i = 0; i < rows.length; i++) {
      let [sum, count] = [0, 0];
      for (let k = starts[i]; k < starts[i + 1]; k++) {
        if (values[k] === 0) continue;
        sum += logs[k] + columns[indices[k]];
        count++;
      }
      rows[i] = count && sum / count;
      for (let k = starts[i]; k < starts[i + 1]; k++) {
        if (values[k] === 0) continue;
        sums[indices[k]] += rows[i] - logs[k];
        counts[indices[k]]++;
      }
    }
    columns = sums.map((sum, j) => counts[j] && sum / counts[j]);
  }
  return { rows, columns };
}

/** The smaller of a row's two sides, so that a big-M or an idle limit on the other side does not count. */
function amountIn({ matrix, rowLower, rowUpper }: Part, row: number, x: Float64Array): number {
  const bound = Math.abs(rowLower[row]) < Math.abs(rowUpper[row]) ? rowLower[row] : rowUpper[row];
  let [left, right] = [Math.max(0, -bound), Math.max(0, bound)];
  for (let k = matrix.starts[row]; k < matrix.starts[row + 1]; k++) {
    const term = matrix.values[k] * x[matrix.indices[k]];
    if (term > 0) left += term;
    else right -= term;
  }
  return Math.min(left, right);
}

/**
 * A row whose terms should all be zero has nothing of its own to be measured against, and a fixed floor would pass
 * anything that is written in tiny units. So it is measured against the part's median row, converted to its own unit.
 */
export function typicalSizes(part: Part, x: Float64Array): TypicalSizes {
  const { rows, columns } = balancedUnits(part.matrix);
  const amounts = rows.map((unit, row) => amountIn(part, row, x) / Math.exp(unit)).filter((amount) => amount > 0);
  const median = amounts.sort()[(amounts.length - 1) >> 1] ?? 0;
  const inUnit = (unit: number): number => median * Math.exp(unit);
  return { rows: rows.map(inUnit), columns: columns.map(inUnit) };
}
