import { BASIC } from '@centrecut/lp';
import { largestMagnitude, type SparseRows } from '@centrecut/program';
import type { BlockAtPoint } from './block-at-point.ts';

/** A vertex with its row multipliers, or without `columns` the multipliers of a conflict. Neither is checked yet. */
export interface TableauFinding {
  columns?: Float64Array;
  rowDuals: Float64Array;
}

type Bounds = Pick<BlockAtPoint, 'colLower' | 'colUpper' | 'rowLower' | 'rowUpper'>;

const FEASIBLE = 1e-9;
const SMALLEST_PIVOT = 1e-7;
/** Rounding builds up from pivot to pivot. */
const PIVOTS_BETWEEN_REBUILDS = 500;

/**
 * A dense simplex tableau that tiny sibling blocks pass from one to the next. They differ only in bounds, so one's
 * optimal basis is a few dual pivots from another's, and those cost far less than a call into HiGHS.
 *
 * Variables are the columns, then the rows' activities; basic ones = entries × the others.
 */
export class Tableau {
  private readonly height: number;
  private readonly width: number;
  /** `height` rows, then the reduced costs. */
  private readonly entries: Float64Array;
  private readonly basic: Int32Array;
  private readonly nonbasic: Int32Array;
  private readonly lower: Float64Array;
  private readonly upper: Float64Array;
  private readonly values: Float64Array;
  private readonly atUpper: Uint8Array;
  private readonly nonzeros: Int32Array;
  private readonly dualTolerance: number;
  private pivots = 0;
  private ready = false;

  constructor(
    private readonly matrix: SparseRows,
    private readonly cost: Float64Array,
  ) {
    this.height = matrix.starts.length - 1;
    this.width = cost.length;
    const count = this.height + this.width;
    this.entries = new Float64Array((this.height + 1) * this.width);
    this.basic = new Int32Array(this.height);
    this.nonbasic = new Int32Array(this.width);
    this.lower = new Float64Array(count);
    this.upper = new Float64Array(count);
    this.values = new Float64Array(count);
    this.atUpper = new Uint8Array(count);
    this.nonzeros = new Int32Array(this.width);
    this.dualTolerance = 1e-12 * largestMagnitude(cost);
  }

  /** Starts again from the original numbers, at a basis as HiGHS gives it. */
  rebuild(statuses: Uint8Array): void {
    const { entries, width, height, matrix, basic } = this;
    entries.fill(0).set(this.cost, height * width);
    for (let row = 0; row < height; row++) {
      basic[row] = width + row;
      for (let k = matrix.starts[row]; k < matrix.starts[row + 1]; k++)
        entries[row * width + matrix.indices[k]] = matrix.values[k];
    }
    for (let j = 0; j < width; j++) this.nonbasic[j] = j;
    this.ready = false;
    for (let j = 0; j < width; j++) {
      if (statuses[j] !== BASIC) continue;
      let best = -1;
      let size = 1e-11;
      for (let row = 0; row < height; row++) {
        if (statuses[basic[row]] !== BASIC && Math.abs(entries[row * width + j]) > size)
          [best, size] = [row, Math.abs(entries[row * width + j])];
      }
      if (best < 0) return;
      this.pivot(best, j);
    }
    this.pivots = 0;
    this.ready = true;
  }

  /** Dual simplex from the last sibling's basis. Undefined where that does not come easily. */
  solve(bounds: Bounds): TableauFinding | undefined {
    const { entries, width, height, basic, nonbasic, values, lower, upper } = this;
    if (this.pivots > PIVOTS_BETWEEN_REBUILDS) {
      const statuses = new Uint8Array(width + height);
      for (const variable of basic) statuses[variable] = BASIC;
      this.rebuild(statuses);
    }
    if (!this.ready || !this.place(bounds)) return undefined;
    for (let step = 0; step < 20 + 3 * height; step++) {
      const row = this.mostInfeasible();
      if (row < 0) return { columns: values.slice(0, width), rowDuals: this.ofRows(height, 1) };
      const leaving = basic[row];
      const side = values[leaving] < lower[leaving] ? 1 : -1;
      const column = this.entering(row, side);
      if (column < 0) {
        const rowDuals = this.ofRows(row, -side);
        if (leaving >= width) rowDuals[leaving - width] = side;
        return { rowDuals };
      }
      const target = side > 0 ? lower[leaving] : upper[leaving];
      const move = (target - values[leaving]) / entries[row * width + column];
      for (let i = 0; i < height; i++) values[basic[i]] += move * entries[i * width + column];
      values[nonbasic[column]] += move;
      values[leaving] = target;
      this.atUpper[leaving] = side > 0 ? 0 : 1;
      this.pivot(row, column);
    }
    return undefined;
  }

  /** Puts each nonbasic variable at the bound that its reduced cost asks for. False where that bound is missing. */
  private place({ colLower, colUpper, rowLower, rowUpper }: Bounds): boolean {
    const { entries, width, height, basic, nonbasic, values, lower, upper, atUpper, dualTolerance } = this;
    lower.set(colLower);
    lower.set(rowLower, width);
    upper.set(colUpper);
    upper.set(rowUpper, width);
    for (let i = 0; i < height; i++) values[basic[i]] = 0;
    for (let k = 0; k < width; k++) {
      const variable = nonbasic[k];
      const reducedCost = entries[height * width + k];
      const indifferent = Math.abs(reducedCost) <= dualTolerance;
      const high = indifferent
        ? upper[variable] < Infinity && (atUpper[variable] === 1 || lower[variable] === -Infinity)
        : reducedCost < 0;
      let value = high ? upper[variable] : lower[variable];
      if (!Number.isFinite(value)) {
        if (!indifferent) return false;
        value = 0;
      }
      atUpper[variable] = high ? 1 : 0;
      values[variable] = value;
      if (value !== 0) for (let i = 0; i < height; i++) values[basic[i]] += value * entries[i * width + k];
    }
    return true;
  }

  private mostInfeasible(): number {
    const { basic, values, lower, upper } = this;
    let worst = -1;
    let most = 0;
    for (let row = 0; row < basic.length; row++) {
      const value = values[basic[row]];
      const violation = Math.max(lower[basic[row]] - value, value - upper[basic[row]]);
      if (violation > most && violation > FEASIBLE * (1 + Math.abs(value))) {
        worst = row;
        most = violation;
      }
    }
    return worst;
  }

  /** The ratio test for a basic variable that must move towards `side`. Of near ties it takes the largest pivot. */
  private entering(row: number, side: number): number {
    const { entries, width, nonbasic, values, lower, upper, nonzeros, dualTolerance } = this;
    const costs = this.height * width;
    let count = 0;
    let limit = Infinity;
    for (let k = 0; k < width; k++) {
      const entry = side * entries[row * width + k];
      if (Math.abs(entry) < SMALLEST_PIVOT) continue;
      const variable = nonbasic[k];
      if (entry > 0 ? values[variable] >= upper[variable] : values[variable] <= lower[variable]) continue;
      nonzeros[count++] = k;
      limit = Math.min(limit, (Math.abs(entries[costs + k]) + dualTolerance) / Math.abs(entry));
    }
    let best = -1;
    let largest = 0;
    for (let n = 0; n < count; n++) {
      const size = Math.abs(entries[row * width + nonzeros[n]]);
      if (size > largest && Math.abs(entries[costs + nonzeros[n]]) / size <= limit) {
        best = nonzeros[n];
        largest = size;
      }
    }
    return best;
  }

  private pivot(row: number, column: number): void {
    const { entries, width, nonzeros, basic, nonbasic } = this;
    const first = row * width;
    const inverse = 1 / entries[first + column];
    entries[first + column] = -1;
    let count = 0;
    for (let k = 0; k < width; k++) {
      if (Math.abs(entries[first + k]) < 1e-14) entries[first + k] = 0;
      else entries[first + (nonzeros[count++] = k)] *= -inverse;
    }
    for (let other = 0; other < entries.length; other += width) {
      const factor = entries[other + column];
      if (other === first || factor === 0) continue;
      entries[other + column] = 0;
      for (let n = 0; n < count; n++) entries[other + nonzeros[n]] += factor * entries[first + nonzeros[n]];
    }
    const leaving = basic[row];
    basic[row] = nonbasic[column];
    nonbasic[column] = leaving;
    this.pivots++;
  }

  /** What a tableau row holds for the nonbasic row activities. */
  private ofRows(row: number, sign: number): Float64Array {
    const { entries, width, nonbasic } = this;
    const result = new Float64Array(this.height);
    for (let k = 0; k < width; k++)
      if (nonbasic[k] >= width) result[nonbasic[k] - width] = sign * entries[row * width + k];
    return result;
  }
}
