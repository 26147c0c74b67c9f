export type Doubles = StaticArray<f64>;
export type Integers = StaticArray<i32>;

export const NONE = -1;

export function doubles(length: i32): Doubles {
  return new StaticArray<f64>(length);
}

export function integers(length: i32): Integers {
  return new StaticArray<i32>(length);
}

/** The address of a list's entry and the next, for SIMD. */
export function pairAt(list: Doubles, index: i32): usize {
  return changetype<usize>(list) + (usize(index) << 3);
}

export function copy<T>(from: StaticArray<T>, to: StaticArray<T>): void {
  memory.copy(changetype<usize>(to), changetype<usize>(from), usize(from.length) * sizeof<T>());
}

export function doubled<T>(list: StaticArray<T>): StaticArray<T> {
  const longer = new StaticArray<T>(2 * list.length);
  copy(list, longer);
  return longer;
}

/** Sets every byte, so 0 gives zeros and NONE gives NONEs. */
export function wipe<T>(list: StaticArray<T>, byte: i32): void {
  memory.fill(changetype<usize>(list), u8(byte), usize(list.length) * sizeof<T>());
}

/** Rows or columns of a matrix: each has the entries from its start to the next one's. */
export class SparseLines {
  starts: Integers;
  indices: Integers;
  values: Doubles;

  constructor(lines: i32, entries: i32) {
    this.starts = integers(lines + 1);
    this.indices = integers(entries);
    this.values = doubles(entries);
  }
}

/** A vector that is mostly zero, with a bit for each entry that may not be. */
export class SparseVector {
  values: Doubles;
  marks: StaticArray<u64>;
  /** After a solve, the first `count` of these are the nonzeros. */
  indices: Integers;
  count: i32 = 0;

  constructor(size: i32) {
    this.values = doubles(size);
    this.marks = new StaticArray<u64>((size + 63) >> 6);
    this.indices = integers(size);
  }

  @inline add(index: i32, value: f64): void {
    this.values[index] += value;
    this.marks[index >> 6] |= u64(1) << u64(index);
  }

  /** Only after a solve, since it goes by `indices`. */
  clear(): void {
    const values = this.values;
    const indices = this.indices;
    for (let k = 0, count = this.count; k < count; k++) values[indices[k]] = 0;
    wipe(this.marks, 0);
    this.count = 0;
  }
}
