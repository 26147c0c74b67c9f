// The arrays of the AssemblyScript modules, which are compiled without bounds checks and never free memory.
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

export function dot(a: Doubles, b: Doubles): f64 {
  let sums = f64x2.splat(0);
  const last = a.length - 1;
  for (let k = 0; k < last; k += 2) sums = f64x2.add(sums, f64x2.mul(v128.load(pairAt(a, k)), v128.load(pairAt(b, k))));
  return f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1) + (a.length & 1 ? a[last] * b[last] : 0);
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
  constructor(
    public starts: Integers,
    public indices: Integers,
    public values: Doubles,
  ) {}

  get count(): i32 {
    return this.starts.length - 1;
  }

  @inline dot(line: i32, vector: Doubles): f64 {
    const indices = this.indices;
    const values = this.values;
    let sum: f64 = 0;
    for (let k = this.starts[line], end = this.starts[line + 1]; k < end; k++) sum += values[k] * vector[indices[k]];
    return sum;
  }

  @inline addTo(line: i32, factor: f64, vector: Doubles): void {
    const indices = this.indices;
    const values = this.values;
    for (let k = this.starts[line], end = this.starts[line + 1]; k < end; k++) vector[indices[k]] += factor * values[k];
  }
}

export function sparseLines(lines: i32, entries: i32): SparseLines {
  return new SparseLines(integers(lines + 1), integers(entries), doubles(entries));
}
