import { Doubles, doubled, doubles, Integers, integers, NONE, SparseLines, wipe } from '../../program/assembly/lists';

/** A pivot is at least this share of the largest entry in its column. */
const THRESHOLD = 0.1;
const SMALLEST_PIVOT = 1e-11;
/** Columns with more entries than this are not told apart by length. */
const LONGEST = 24;

/**
 * Gaussian elimination of a sparse square matrix: singletons first, then short columns with their shortest stable row.
 * It leaves every entry of both factors in one list. Those at or before their column's pivot are U's, the others L's.
 */
export class Elimination {
  /** The step at which each row and each column was pivoted. */
  rowSlot: Integers;
  columnSlot: Integers;
  entries: i32 = 0;
  rows: Integers;
  columns: Integers;
  values: Doubles;
  private nextInRow: Integers;
  private nextInColumn: Integers;
  private firstInRow: Integers;
  private firstInColumn: Integers;
  private rowLength: Integers;
  private columnLength: Integers;
  /** Columns by the length that they had when they were listed; and at 0, rows that had one entry. */
  private waiting: Array<i32>[] = [];
  /** The pivot column's other entries, and for each row its entry in the column being updated. */
  private multipliers: Integers;
  private entryOfRow: Integers;
  private steps: i32 = 0;

  constructor(size: i32) {
    this.rowSlot = integers(size);
    this.columnSlot = integers(size);
    this.rows = integers(4 * size + 4);
    this.columns = integers(4 * size + 4);
    this.values = doubles(4 * size + 4);
    this.nextInRow = integers(4 * size + 4);
    this.nextInColumn = integers(4 * size + 4);
    this.firstInRow = integers(size);
    this.firstInColumn = integers(size);
    this.rowLength = integers(size);
    this.columnLength = integers(size);
    this.multipliers = integers(size);
    this.entryOfRow = integers(size);
    for (let length = 0; length <= LONGEST; length++) this.waiting.push([]);
  }

  /** Factors the matrix of the chosen columns. False where it is singular. */
  run(source: SparseLines, chosen: Integers): bool {
    this.reset();
    this.load(source, chosen);
    while (this.steps < chosen.length) {
      const pivot = this.choosePivot();
      if (pivot === NONE || !(abs(this.values[pivot]) > SMALLEST_PIVOT)) return false;
      this.eliminate(pivot);
    }
    return true;
  }

  private reset(): void {
    wipe(this.rowSlot, NONE);
    wipe(this.columnSlot, NONE);
    wipe(this.firstInRow, NONE);
    wipe(this.firstInColumn, NONE);
    wipe(this.entryOfRow, NONE);
    wipe(this.rowLength, 0);
    wipe(this.columnLength, 0);
    for (let length = 0; length <= LONGEST; length++) this.waiting[length].length = 0;
    this.entries = 0;
    this.steps = 0;
  }

  private load(source: SparseLines, chosen: Integers): void {
    const starts = source.starts;
    const indices = source.indices;
    const values = source.values;
    const rowSlot = this.rowSlot;
    const size = chosen.length;
    // Most of a basis is slacks, which need no lists.
    for (let column = 0; column < size; column++) {
      const k = starts[chosen[column]];
      if (starts[chosen[column] + 1] !== k + 1 || rowSlot[indices[k]] !== NONE) continue;
      if (!(abs(values[k]) > SMALLEST_PIVOT)) continue;
      rowSlot[indices[k]] = this.steps;
      this.columnSlot[column] = this.steps++;
      this.record(indices[k], column, values[k]);
    }
    for (let column = 0; column < size; column++) {
      if (this.columnSlot[column] !== NONE) continue;
      for (let k = starts[chosen[column]], end = starts[chosen[column] + 1]; k < end; k++) {
        if (values[k] === 0) continue;
        const entry = this.record(indices[k], column, values[k]);
        if (rowSlot[indices[k]] === NONE) this.link(entry);
      }
      this.list(column);
    }
    for (let row = 0; row < size; row++) if (this.rowLength[row] === 1) this.waiting[0].push(row);
  }

  @inline private record(row: i32, column: i32, value: f64): i32 {
    if (this.entries === this.values.length) this.grow();
    const entry = this.entries++;
    this.rows[entry] = row;
    this.columns[entry] = column;
    this.values[entry] = value;
    return entry;
  }

  @inline private link(entry: i32): void {
    const row = this.rows[entry];
    const column = this.columns[entry];
    this.nextInRow[entry] = this.firstInRow[row];
    this.nextInColumn[entry] = this.firstInColumn[column];
    this.firstInRow[row] = entry;
    this.firstInColumn[column] = entry;
    this.rowLength[row]++;
    this.columnLength[column]++;
  }

  @inline private list(column: i32): void {
    if (this.columnLength[column] > 0) this.waiting[min(this.columnLength[column], LONGEST)].push(column);
  }

  private choosePivot(): i32 {
    const singleRows = this.waiting[0];
    for (let length = 1; length <= LONGEST; length++) {
      while (length === 2 && singleRows.length > 0) {
        const row = singleRows.pop();
        if (this.rowSlot[row] !== NONE) continue;
        for (let entry = this.firstInRow[row]; entry !== NONE; entry = this.nextInRow[entry])
          if (this.columnSlot[this.columns[entry]] === NONE) return entry;
      }
      const listed = this.waiting[length];
      while (listed.length > 0) {
        const column = listed.pop();
        if (this.columnSlot[column] === NONE && min(this.columnLength[column], LONGEST) === length)
          return this.bestIn(column);
      }
    }
    return NONE;
  }

  private bestIn(column: i32): i32 {
    const rows = this.rows;
    let largest: f64 = 0;
    for (let entry = this.firstInColumn[column]; entry !== NONE; entry = this.nextInColumn[entry])
      if (this.rowSlot[rows[entry]] === NONE && abs(this.values[entry]) > largest) largest = abs(this.values[entry]);
    let best = NONE;
    for (let entry = this.firstInColumn[column]; entry !== NONE; entry = this.nextInColumn[entry]) {
      if (this.rowSlot[rows[entry]] !== NONE || abs(this.values[entry]) < THRESHOLD * largest) continue;
      if (best === NONE || this.rowLength[rows[entry]] < this.rowLength[rows[best]]) best = entry;
    }
    return best;
  }

  private eliminate(pivot: i32): void {
    const row = this.rows[pivot];
    const column = this.columns[pivot];
    this.rowSlot[row] = this.steps;
    this.columnSlot[column] = this.steps++;
    let count = 0;
    for (let entry = this.firstInColumn[column]; entry !== NONE; entry = this.nextInColumn[entry]) {
      if (this.rowSlot[this.rows[entry]] !== NONE) continue;
      this.values[entry] /= this.values[pivot];
      this.multipliers[count++] = entry;
    }
    for (let entry = this.firstInRow[row]; entry !== NONE; entry = this.nextInRow[entry]) {
      const other = this.columns[entry];
      if (this.columnSlot[other] !== NONE) continue;
      if (count > 0) this.update(other, this.values[entry], count);
      this.columnLength[other]--;
      this.list(other);
    }
    for (let k = 0; k < count; k++) {
      const other = this.rows[this.multipliers[k]];
      this.rowLength[other]--;
      if (this.rowLength[other] === 1) this.waiting[0].push(other);
    }
  }

  /** Takes `factor` times the multipliers from a column, and drops its finished entries from its list. */
  private update(column: i32, factor: f64, count: i32): void {
    let last = NONE;
    for (let entry = this.firstInColumn[column]; entry !== NONE; entry = this.nextInColumn[entry]) {
      if (this.rowSlot[this.rows[entry]] === NONE) {
        this.entryOfRow[this.rows[entry]] = entry;
        last = entry;
      } else if (last === NONE) this.firstInColumn[column] = this.nextInColumn[entry];
      else this.nextInColumn[last] = this.nextInColumn[entry];
    }
    for (let k = 0; k < count; k++) {
      const row = this.rows[this.multipliers[k]];
      const change = -factor * this.values[this.multipliers[k]];
      const entry = this.entryOfRow[row];
      if (entry !== NONE && this.columns[entry] === column) this.values[entry] += change;
      else this.link(this.record(row, column, change));
    }
  }

  private grow(): void {
    this.rows = doubled(this.rows);
    this.columns = doubled(this.columns);
    this.values = doubled(this.values);
    this.nextInRow = doubled(this.nextInRow);
    this.nextInColumn = doubled(this.nextInColumn);
  }
}
