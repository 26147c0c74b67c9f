import { joined, linkedValues } from '@centrecut/program';
import type { Part } from './part.ts';
import { Sums } from './sums.ts';
import { DUST, FEASIBILITY } from './tolerances.ts';
import { typicalSizes, type TypicalSizes } from './typical-sizes.ts';

/** Checks the plan part by part, and adds up its cost. Each comparison is written so that a NaN fails it. */
export class PlanCheck {
  readonly cost = new Sums(1);
  /** The largest miss of a row, as a share of its terms. Rows of rounding dust are left out. */
  largestMiss = 0;
  /** The most by which any row is missed, in its own units. */
  worstRow = 0;
  private masterValues: Float64Array | undefined;

  constructor(private readonly fail: (problem: string) => void) {}

  /** The master comes first. Returns the value of each column of the part's matrix. */
  add(part: Part, given: Float64Array): Float64Array {
    const x = joined([given, linkedValues(part.links, this.masterValues ?? given)]);
    this.masterValues ??= x;
    let sizes: TypicalSizes | undefined;
    const typical = (): TypicalSizes => (sizes ??= typicalSizes(part, x));
    this.settleColumns(part, x, typical);
    this.checkRows(part, x, typical);
    part.cost.forEach((cost, j) => this.cost.add(0, cost, x[j]));
    return x;
  }

  /**
   * Moves each value onto its bounds, and onto an integer, exactly. Rows and cost are checked after that, so
   * neither a switch of 1e-9 times a big-M nor a load shed of -1e-9 times a penalty can gain anything.
   */
  private settleColumns(part: Part, x: Float64Array, typical: () => TypicalSizes): void {
    for (let j = 0; j < part.cost.length; j++) {
      const [lower, upper, isInteger] = [part.colLower[j], part.colUpper[j], part.integer?.[j]];
      const bounded = Math.min(Math.max(x[j], lower), upper);
      const settled = isInteger ? Math.round(bounded) : bounded;
      const move = Math.abs(settled - x[j]);
      const isNear = isInteger
        ? move <= FEASIBILITY
        : move <= FEASIBILITY * Math.max(1, Math.abs(settled)) || move <= FEASIBILITY * typical().columns[j];
      if (!isNear || lower > upper) {
        const wanted = `${isInteger ? 'an integer' : 'a number'} from ${lower} to ${upper}`;
        this.fail(`${part.columnName(j)} is ${x[j]}, but must be ${wanted}.`);
      }
      x[j] = settled;
    }
  }

  private checkRows(part: Part, x: Float64Array, typical: () => TypicalSizes): void {
    const { matrix, rowLower, rowUpper } = part;
    const rows = new Sums(rowLower.length);
    for (let i = 0; i < rowLower.length; i++) {
      for (let k = matrix.starts[i]; k < matrix.starts[i + 1]; k++) rows.add(i, matrix.values[k], x[matrix.indices[k]]);
      const value = rows.value(i);
      if (value >= rowLower[i] && value <= rowUpper[i]) continue;
      const bound = value < rowLower[i] ? rowLower[i] : rowUpper[i];
      const miss = Math.abs(value - bound);
      this.worstRow = Math.max(this.worstRow, miss);
      const share = miss / (rows.terms[i] + Math.abs(bound));
      if (share <= FEASIBILITY) this.largestMiss = Math.max(this.largestMiss, share);
      else if (!(miss <= DUST * typical().rows[i])) {
        this.fail(`${part.rowName(i)} comes to ${value}, but must be at ${value < bound ? 'least' : 'most'} ${bound}.`);
      }
    }
  }
}
