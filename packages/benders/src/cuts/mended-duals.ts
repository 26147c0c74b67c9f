import { DUAL_TOLERANCE, FAR_BOUND, transpose, type LinearProgram, type SparseRows } from '@centrecut/program';
import { indicesWhere } from '@centrecut/structure';

const MOST_SWEEPS = 3;
const MOST_CLEARINGS = 50;
/** Multipliers this far below the mean one are what an interior point leaves of zeros. */
const TRACE = 1e-5;

/**
 * An interior point's multipliers, or a mix of steep cuts', leave each column a small residual, and one that leans on a missing bound proves
 * nothing. This passes each such residual through one of the column's rows, to columns whose bounds can bear it.
 */
export class DualMender {
  /** Whether the last multipliers left no column leaning. */
  sound = false;
  private transposed?: SparseRows;
  private duals = new Float64Array(0);
  private reducedCosts = this.duals;
  /** By column: the sum of the magnitudes of its reduced cost's terms. */
  private terms = this.duals;

  constructor(private readonly lp: LinearProgram) {}

  mended(proposed: Float64Array): Float64Array {
    const { cost, rowLower } = this.lp;
    this.duals = new Float64Array(rowLower.length);
    this.reducedCosts = cost.slice();
    this.terms = cost.map(Math.abs);
    for (let row = 0; row < rowLower.length; row++)
      if (this.hasSide(row, proposed[row])) this.raise(row, proposed[row]);
    let sum = 0;
    for (const dual of this.duals) sum += Math.abs(dual);
    const trace = (TRACE * sum) / rowLower.length;
    let leaning = this.leaning();
    for (let sweep = 0; sweep < MOST_SWEEPS && leaning.length > 0; sweep++) {
      for (const j of leaning) this.passOn(j);
      leaning = this.leaning();
      for (let round = 0; round < MOST_CLEARINGS && leaning.filter((j) => this.clear(j, trace)).length > 0; round++)
        leaning = this.leaning();
    }
    this.sound = leaning.length === 0;
    return this.duals;
  }

  private get columns(): SparseRows {
    return (this.transposed ??= transpose(this.lp.matrix));
  }

  private leaning(): Int32Array {
    return indicesWhere(this.terms.length, (j) => this.leans(j, this.reducedCosts[j]));
  }

  private leans(j: number, reducedCost: number): boolean {
    const bound = reducedCost > 0 ? this.lp.colLower[j] : this.lp.colUpper[j];
    return Math.abs(bound) >= FAR_BOUND && Math.abs(reducedCost) > 0.1 * DUAL_TOLERANCE * this.terms[j];
  }

  private hasSide(row: number, dual: number): boolean {
    return dual === 0 || Number.isFinite(dual > 0 ? this.lp.rowLower[row] : this.lp.rowUpper[row]);
  }

  private raise(row: number, by: number): void {
    const { duals, reducedCosts, terms } = this;
    const { starts, indices, values } = this.lp.matrix;
    const growth = Math.abs(duals[row] + by) - Math.abs(duals[row]);
    duals[row] += by;
    for (let k = starts[row]; k < starts[row + 1]; k++) {
      reducedCosts[indices[k]] -= by * values[k];
      terms[indices[k]] += growth * Math.abs(values[k]);
    }
  }

  /** Through a row that leaves no column leaning, or as a last resort one. */
  private passOn(j: number): void {
    const { columns, reducedCosts } = this;
    const { starts, indices, values } = this.lp.matrix;
    if (!this.leans(j, reducedCosts[j])) return;
    let [best, least] = [-1, 2];
    for (let entry = columns.starts[j]; entry < columns.starts[j + 1] && least > 0; entry++) {
      const row = columns.indices[entry];
      const by = reducedCosts[j] / columns.values[entry];
      if (!Number.isFinite(by) || !this.hasSide(row, this.duals[row] + by)) continue;
      let count = 0;
      for (let k = starts[row]; k < starts[row + 1] && count < least; k++)
        if (indices[k] !== j && this.leans(indices[k], reducedCosts[indices[k]] - by * values[k])) count++;
      if (count < least) [best, least] = [entry, count];
    }
    if (best >= 0) this.raise(columns.indices[best], reducedCosts[j] / columns.values[best]);
  }

  /** Along a direction that costs nothing, multipliers must be exactly zero. Returns whether it cleared any. */
  private clear(j: number, trace: number): boolean {
    const { columns, duals, reducedCosts, terms } = this;
    const { starts, indices } = this.lp.matrix;
    const rows = columns.indices.subarray(columns.starts[j], columns.starts[j + 1]).filter((row) => duals[row] !== 0);
    if (this.lp.cost[j] !== 0 || rows.length === 0 || rows.some((row) => Math.abs(duals[row]) > trace)) return false;
    for (const row of rows) duals[row] = 0;
    // Worked out afresh, since taking terms away leaves their rounding behind.
    for (const other of new Set(
      Array.from(rows).flatMap((row) => [...indices.subarray(starts[row], starts[row + 1])]),
    )) {
      terms[other] = Math.abs((reducedCosts[other] = this.lp.cost[other]));
      for (let k = columns.starts[other]; k < columns.starts[other + 1]; k++) {
        reducedCosts[other] -= duals[columns.indices[k]] * columns.values[k];
        terms[other] += Math.abs(duals[columns.indices[k]] * columns.values[k]);
      }
    }
    return true;
  }
}
