export function picked<T extends Float64Array | Int32Array | Uint8Array>(values: T, at: Int32Array): T {
  const chosen = new (values.constructor as new (length: number) => T)(at.length);
  for (let k = 0; k < at.length; k++) chosen[k] = values[at[k]];
  return chosen;
}

/** Writes `values` to the places `at` of `target`, and returns it. */
export function spread<T extends Float64Array | Int32Array>(values: T, at: Int32Array, target: T): T {
  for (let k = 0; k < at.length; k++) target[at[k]] = values[k];
  return target;
}

export function indicesWhere(count: number, holds: (index: number) => boolean): Int32Array {
  const indices = new Int32Array(count);
  let found = 0;
  for (let index = 0; index < count; index++) if (holds(index)) indices[found++] = index;
  return indices.slice(0, found);
}

/** The place of each index in `list`, or -1. */
export function placesIn(list: Int32Array, count: number): Int32Array {
  const places = new Int32Array(count).fill(-1);
  for (let k = 0; k < list.length; k++) places[list[k]] = k;
  return places;
}

export function upTo(count: number): Int32Array {
  const indices = new Int32Array(count);
  for (let index = 0; index < count; index++) indices[index] = index;
  return indices;
}

/** For each label below `count`, the indices that have it. Negative labels are left out. */
export function membersOf(labels: Int32Array | Uint8Array, count: number): Int32Array[] {
  const sizes = new Int32Array(count);
  for (let k = 0; k < labels.length; k++) if (labels[k] >= 0) sizes[labels[k]]++;
  const members = Array.from(sizes, (size) => new Int32Array(size));
  for (let k = labels.length - 1; k >= 0; k--) if (labels[k] >= 0) members[labels[k]][--sizes[labels[k]]] = k;
  return members;
}
