import type { LinearProgram } from '@centrecut/program';
import { scalesOf } from '@centrecut/structure';

/** A row may miss by this share of its own terms: half of what is promised. */
const ROW_TOLERANCE = 5e-7;
/** A row whose terms should all be zero may miss by this share of a typical row's, in like units. */
const DUST = 2e-10;

export function withinBounds({ colLower, colUpper }: LinearProgram, values: Float64Array): Float64Array {
  const columns = new Float64Array(values.length);
  for (let j = 0; j < columns.length; j++) columns[j] = Math.min(Math.max(values[j], colLower[j]), colUpper[j]);
  return columns;
}

/** Tells whether columns meet one program's rows. */
export class RowCheck {
  private units?: Float64Array;

  constructor(private readonly lp: LinearProgram) {}

  holds(columns: Float64Array): boolean {
    const { matrix, rowLower, rowUpper } = this.lp;
    const { starts, indices, values } = matrix;
    const amounts = new Float64Array(rowLower.length);
    const misses: [row: number, miss: number][] = [];
    for (let row = 0; row < amounts.length; row++) {
      let plus = 0;
      let minus = 0;
      for (let k = starts[row]; k < starts[row + 1]; k++) {
        const term = values[k] * columns[indices[k]];
        if (term > 0) plus += term;
        else minus -= term;
      }
      const miss = Math.max(rowLower[row] - plus + minus, plus - minus - rowUpper[row]);
      // The smaller side, so that a big-M does not count.
      amounts[row] = Math.min(plus, minus);
      if (!(miss <= ROW_TOLERANCE * (plus + minus))) misses.push([row, miss]);
    }
    if (misses.length === 0) return true;
    const units = (this.units ??= scalesOf(this.lp).rows);
    const sample: number[] = [];
    for (let row = 0; row < amounts.length; row += 1 + (amounts.length >> 14))
      if (amounts[row] > 0) sample.push(amounts[row] * units[row]);
    // Not the median, since most rows of an interior point may hold only traces.
    const typical = Float64Array.from(sample).sort()[Math.floor(0.9 * (sample.length - 1))] ?? 0;
    return misses.every(([row, miss]) => miss * units[row] <= DUST * typical);
  }
}
