/** A matrix stored by rows: row r holds the entries `starts[r]` up to `starts[r + 1]`. No column repeats in a row. */
export interface SparseRows {
  numCols: number;
  starts: Int32Array;
  indices: Int32Array;
  values: Float64Array;
}

export function rowCount(matrix: SparseRows): number {
  return matrix.starts.length - 1;
}

export function rowDot({ starts, indices, values }: SparseRows, row: number, x: Float64Array): number {
  let sum = 0;
  for (let k = starts[row]; k < starts[row + 1]; k++) sum += values[k] * x[indices[k]];
  return sum;
}

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

export function largestMagnitude(values: ArrayLike<number>): number {
  let largest = 0;
  for (let k = 0; k < values.length; k++) largest = Math.max(largest, Math.abs(values[k]));
  return largest;
}

export function joined(arrays: readonly Float64Array[]): Float64Array {
  const all = new Float64Array(arrays.reduce((count, { length }) => count + length, 0));
  let at = 0;
  for (const array of arrays) {
    all.set(array, at);
    at += array.length;
  }
  return all;
}

export function transpose(matrix: SparseRows): SparseRows {
  const starts = new Int32Array(matrix.numCols + 1);
  for (const column of matrix.indices) starts[column + 1]++;
  for (let j = 0; j < matrix.numCols; j++) starts[j + 1] += starts[j];
  const next = starts.slice(0, -1);
  const indices = new Int32Array(matrix.indices.length);
  const values = new Float64Array(matrix.indices.length);
  for (let row = 0; row < rowCount(matrix); row++) {
    for (let k = matrix.starts[row]; k < matrix.starts[row + 1]; k++) {
      const at = next[matrix.indices[k]]++;
      indices[at] = row;
      values[at] = matrix.values[k];
    }
  }
  return { numCols: rowCount(matrix), starts, indices, values };
}

/** A typed array that grows, so that millions of numbers cost no object each. */
export class NumberList<T extends Float64Array | Int32Array | Uint8Array> {
  private data: T;
  length = 0;

  constructor(private readonly Kind: new (length: number) => T) {
    this.data = new Kind(8);
  }

  push(value: number): number {
    if (this.length === this.data.length) {
      const larger = new this.Kind(this.length * 2);
      larger.set(this.data);
      this.data = larger;
    }
    this.data[this.length] = value;
    return this.length++;
  }

  get(index: number): number {
    return this.data[index];
  }

  set(index: number, value: number): void {
    this.data[index] = value;
  }

  toArray(): T {
    return this.data.slice(0, this.length) as T;
  }
}

/** Writes a matrix row by row. Entries added twice to one row are summed; zeros are kept, as places to patch. */
export class RowWriter {
  private readonly starts = new NumberList(Int32Array);
  private readonly indices = new NumberList(Int32Array);
  private readonly values = new NumberList(Float64Array);
  private readonly lastEntryOf = new NumberList(Int32Array);
  private rowStart = 0;

  constructor() {
    this.starts.push(0);
  }

  add(column: number, value: number): void {
    while (this.lastEntryOf.length <= column) this.lastEntryOf.push(-1);
    const entry = this.lastEntryOf.get(column);
    if (entry >= this.rowStart) {
      this.values.set(entry, this.values.get(entry) + value);
    } else {
      this.lastEntryOf.set(column, this.indices.push(column));
      this.values.push(value);
    }
  }

  /** Adds a row of another matrix, its columns renumbered by `columnOf`. */
  addFrom(matrix: SparseRows, row: number, columnOf: (column: number) => number = (column) => column): void {
    for (let k = matrix.starts[row]; k < matrix.starts[row + 1]; k++) {
      this.add(columnOf(matrix.indices[k]), matrix.values[k]);
    }
  }

  endRow(): number {
    this.rowStart = this.indices.length;
    return this.starts.push(this.rowStart) - 1;
  }

  finish(numCols: number): SparseRows {
    return { numCols, starts: this.starts.toArray(), indices: this.indices.toArray(), values: this.values.toArray() };
  }
}
