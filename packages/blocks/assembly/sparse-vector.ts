import { Doubles, doubles, Integers, integers, wipe } from '../../program/assembly/lists';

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
