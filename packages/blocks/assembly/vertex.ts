import {
  copy,
  Doubles,
  doubles,
  Integers,
  integers,
  NONE,
  SparseLines,
  sparseLines,
  wipe,
} from '../../program/assembly/lists';
import { Factors, slotsFor } from './factors';
import { SparseVector } from './sparse-vector';

// HiGHS's numbering, so that either solver can start from the other's basis.
const AT_LOWER: u8 = 0;
export const BASIC: u8 = 1;
const AT_UPPER: u8 = 2;
/** A missing bound is stood in for at this many times the largest one. */
const FAR = 1e3;

/** A basis of [A −I]·x = 0, with its values and reduced costs. The variables are the columns, then the rows' activities. */
export class Vertex {
  count: i32;
  /** A, by rows; and [A −I], by columns. */
  rows: SparseLines;
  columns: SparseLines;
  factors: Factors;
  lower: Doubles;
  upper: Doubles;
  values: Doubles;
  reducedCosts: Doubles;
  /** The way in which a nonbasic variable can move: 1 up, −1 down. 0 if it is basic or fixed. */
  moves: Doubles;
  statuses: StaticArray<u8>;
  /** The variable in each slot of the factors; NONE in a retired one. */
  basic: Integers;
  /** Where `place` had to stand in for a missing bound, how far out it did so; otherwise 0. */
  far: f64 = 0;
  private work: SparseVector;
  private chosen: Integers;

  constructor(
    public width: i32,
    public height: i32,
    entries: i32,
  ) {
    const count = width + height;
    this.count = count;
    this.rows = sparseLines(height, entries);
    this.columns = sparseLines(count, entries + height);
    this.factors = new Factors(height);
    this.lower = doubles(count);
    this.upper = doubles(count);
    this.values = doubles(count);
    // One more, so that they can be read in pairs.
    this.reducedCosts = doubles(count + 1);
    this.moves = doubles(count + 1);
    this.statuses = new StaticArray<u8>(count);
    this.basic = integers(slotsFor(height));
    this.work = new SparseVector(slotsFor(height));
    this.chosen = integers(height);
  }

  /** After `rows` has been written. */
  transposeRows(): void {
    const rows = this.rows;
    const columns = this.columns;
    const ends = columns.starts;
    wipe(ends, 0);
    for (let k = 0; k < rows.indices.length; k++) ends[rows.indices[k]]++;
    for (let j = 0; j < this.count; j++) ends[j + 1] += ends[j] += i32(j >= this.width);
    for (let row = this.height - 1; row >= 0; row--) {
      this.prepend(this.width + row, row, -1);
      for (let k = rows.starts[row]; k < rows.starts[row + 1]; k++) this.prepend(rows.indices[k], row, rows.values[k]);
    }
  }

  /** Factors the basis that `statuses` holds. False where it is none. */
  factor(): bool {
    const statuses = this.statuses;
    const chosen = this.chosen;
    let count = 0;
    for (let j = statuses.length - 1; j >= 0; j--) {
      if (statuses[j] !== BASIC) continue;
      if (count === this.height) return false;
      chosen[count++] = j;
    }
    return count === this.height && this.factorChosen();
  }

  /** Factors the same basis afresh. */
  refactor(): bool {
    for (let slot = 0, count = 0; slot < this.factors.slots; slot++)
      if (this.basic[slot] !== NONE) this.chosen[count++] = this.basic[slot];
    return this.factorChosen();
  }

  /** Adds a multiple of a variable's column to a vector by rows' slots. */
  @inline addColumn(variable: i32, factor: f64, vector: SparseVector): void {
    const columns = this.columns;
    const slotOfRow = this.factors.slotOfRow;
    for (let k = columns.starts[variable], end = columns.starts[variable + 1]; k < end; k++)
      vector.add(slotOfRow[columns.indices[k]], factor * columns.values[k]);
  }

  /** Works out the reduced costs afresh. Those of the activities are the rows' multipliers. */
  price(costs: Doubles): void {
    const work = this.work;
    const factors = this.factors;
    const reducedCosts = this.reducedCosts;
    for (let slot = 0; slot < factors.slots; slot++) {
      const variable = this.basic[slot];
      if (variable !== NONE && costs[variable] !== 0) work.add(slot, costs[variable]);
    }
    factors.solveTransposed(work, false);
    copy(costs, reducedCosts);
    for (let n = 0; n < work.count; n++) {
      const row = factors.rowOfSlot[work.indices[n]];
      const dual = work.values[work.indices[n]];
      reducedCosts[this.width + row] += dual;
      this.rows.addTo(row, -dual, reducedCosts);
    }
    work.clear();
  }

  /**
   * Puts each nonbasic variable at the bound that its reduced cost asks for, which makes any basis dual feasible, and
   * works out the basic values afresh.
   */
  place(tolerance: f64): void {
    const values = this.values;
    const statuses = this.statuses;
    const reducedCosts = this.reducedCosts;
    const work = this.work;
    this.far = 0;
    wipe(this.moves, 0);
    for (let j = 0, count = this.count; j < count; j++) {
      if (statuses[j] === BASIC) continue;
      const high =
        abs(reducedCosts[j]) > tolerance
          ? reducedCosts[j] < 0
          : this.upper[j] < Infinity && (statuses[j] === AT_UPPER || this.lower[j] === -Infinity);
      this.rest(j, high);
      if (values[j] === 0) continue;
      if (abs(values[j]) === Infinity) values[j] = abs(reducedCosts[j]) > tolerance ? this.standIn(values[j]) : 0;
      this.addColumn(j, -values[j], work);
    }
    this.factors.solve(work, false);
    for (let slot = 0; slot < this.factors.slots; slot++)
      if (this.basic[slot] !== NONE) values[this.basic[slot]] = work.values[slot];
    work.clear();
  }

  @inline violationOf(variable: i32): f64 {
    const value = this.values[variable];
    return max(0, max(this.lower[variable] - value, value - this.upper[variable]));
  }

  /** By how much the basic variables lie outside their bounds, in all. */
  violation(): f64 {
    let sum: f64 = 0;
    for (let slot = 0; slot < this.factors.slots; slot++)
      if (this.basic[slot] !== NONE) sum += this.violationOf(this.basic[slot]);
    return sum;
  }

  /** Whether no reduced cost leans on a missing bound. */
  isDualFeasible(tolerance: f64): bool {
    for (let j = 0, count = this.count; j < count; j++) {
      const reducedCost = this.reducedCosts[j];
      const bound = reducedCost > 0 ? this.lower[j] : this.upper[j];
      if (abs(reducedCost) > tolerance && abs(bound) === Infinity) return false;
    }
    return true;
  }

  /** Makes a variable nonbasic, at one of its bounds. */
  @inline rest(variable: i32, high: bool): void {
    const lower = this.lower[variable];
    const upper = this.upper[variable];
    this.statuses[variable] = select(AT_UPPER, AT_LOWER, high);
    this.values[variable] = select(upper, lower, high);
    this.moves[variable] = f64(i32(lower !== upper) * (1 - 2 * i32(high)));
  }

  private factorChosen(): bool {
    if (!this.factors.build(this.columns, this.chosen)) return false;
    for (let k = 0; k < this.height; k++) this.basic[this.factors.slotOfColumn[k]] = this.chosen[k];
    return true;
  }

  @inline private prepend(variable: i32, row: i32, value: f64): void {
    const columns = this.columns;
    const k = columns.starts[variable] - 1;
    columns.starts[variable] = k;
    columns.indices[k] = row;
    columns.values[k] = value;
  }

  private standIn(bound: f64): f64 {
    if (this.far === 0) this.far = FAR * this.largestBound();
    return copysign(this.far, bound);
  }

  private largestBound(): f64 {
    let largest: f64 = 1;
    for (let j = 0; j < this.count; j++) {
      if (-this.lower[j] > largest && this.lower[j] > -Infinity) largest = -this.lower[j];
      if (this.lower[j] > largest) largest = this.lower[j];
      if (this.upper[j] > largest && this.upper[j] < Infinity) largest = this.upper[j];
      if (-this.upper[j] > largest) largest = -this.upper[j];
    }
    return largest;
  }
}
