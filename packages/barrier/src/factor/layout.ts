import { NumberList } from '@centrecut/program';
import { membersOf, picked, upTo } from '@centrecut/structure';
import type { Lists } from './minimum-degree.ts';

/** A symmetric matrix's entries off the diagonal, each once. */
export interface Pattern {
  size: number;
  from: Int32Array;
  to: Int32Array;
}

/** An order of elimination. Its first `leaves` nodes have few neighbours, and its last `kept` are not eliminated. */
export interface Ordering {
  order: Int32Array;
  leaves: number;
  kept: number;
}

/** Where a factor's numbers lie. A supernode is a run of columns with the same rows, stored as a dense panel. */
export interface Layout {
  /** Each node's place in the factor. All that follows is in places. */
  placeOf: Int32Array;
  leaves: number;
  /** The first places, leaves included, each of which is a supernode with few rows. */
  singles: number;
  /** Supernodes. One more follows, for the nodes that are kept. */
  eliminated: number;
  firsts: Int32Array;
  supernodeOf: Int32Array;
  /** A supernode's rows ascend, and begin with its own columns. */
  rowStarts: Int32Array;
  rows: Int32Array;
  valueStarts: Float64Array;
  /** The multiplications of one factorisation. */
  work: number;
}

export const WIDEST = 48;
/** A column with no more entries is quicker by itself than in a panel. */
const SINGLE_ENTRIES = 8;

function inverse(order: Int32Array): Int32Array {
  const places = new Int32Array(order.length);
  for (let k = 0; k < order.length; k++) places[order[k]] = k;
  return places;
}

/** For each place, the places of its earlier neighbours, or of its later ones. */
function neighbours({ size, from, to }: Pattern, placeOf: Int32Array, later: boolean): Lists {
  const starts = new Int32Array(size + 1);
  const owners = new Int32Array(from.length);
  for (let k = 0; k < from.length; k++) {
    const a = placeOf[from[k]];
    const b = placeOf[to[k]];
    starts[(owners[k] = a < b === later ? a : b)]++;
  }
  for (let place = 0; place < size; place++) starts[place + 1] += starts[place];
  const indices = new Int32Array(from.length);
  for (let k = 0; k < from.length; k++) indices[--starts[owners[k]]] = placeOf[from[k]] + placeOf[to[k]] - owners[k];
  return { starts, indices };
}

/** The elimination tree, and each column's entries below the diagonal. */
interface Tree {
  parents: Int32Array;
  counts: Int32Array;
}

/** A row of L is the paths up from its neighbours. */
function treeOf({ starts, indices }: Lists): Tree {
  const parents = new Int32Array(starts.length - 1).fill(-1);
  const counts = new Int32Array(parents.length);
  const marks = new Int32Array(parents.length);
  for (let row = 0; row < parents.length; row++) {
    marks[row] = row;
    for (let k = starts[row]; k < starts[row + 1]; k++) {
      for (let j = indices[k]; marks[j] !== row; j = parents[j]) {
        if (parents[j] < 0) parents[j] = row;
        marks[j] = row;
        counts[j]++;
      }
    }
  }
  return { parents, counts };
}

/**
 * Joins columns to their parents where that stores few zeros, since a wide panel is several times quicker. Returns the
 * places in a new order with the same fill, in which each supernode is a run, and the runs' beginnings.
 */
function supernodes(parents: Int32Array, counts: Int32Array, first: number, end: number): [Int32Array, number[]] {
  const widths = new Int32Array(end).fill(1);
  const entries = new Float64Array(counts.subarray(0, end)).map((count) => count + 1);
  const tops = upTo(end);
  for (let j = first; j < end; j++) {
    const parent = parents[j];
    if (parent < 0 || parent >= end) continue;
    const width = widths[j] + widths[parent];
    const stored = width * (counts[parent] + (width + 1) / 2);
    if (entries[j] + entries[parent] < (width <= 4 ? 0.6 : width <= 16 ? 0.8 : 0.9) * stored) continue;
    tops[j] = parent;
    widths[parent] = width;
    entries[parent] += entries[j];
  }
  for (let j = end - 1; j >= first; j--) tops[j] = tops[tops[j]];
  // Children come just before their parents, which keeps the updates in the cache.
  const spans = new Int32Array(end);
  const above = (top: number): number => (parents[top] >= 0 && parents[top] < end ? tops[parents[top]] : -1);
  for (let j = first; j < end; j++) {
    if (tops[j] !== j) continue;
    spans[j] += widths[j];
    if (above(j) >= 0) spans[above(j)] += spans[j];
  }
  const order = upTo(parents.length);
  const cursors = new Int32Array(end);
  const free = new Int32Array(end);
  const firsts: number[] = [];
  for (let j = end - 1, rootsFree = end; j >= first; j--) {
    if (tops[j] === j) {
      cursors[j] = spans[j] + (above(j) < 0 ? (rootsFree -= spans[j]) : (free[above(j)] -= spans[j]));
      free[j] = cursors[j] - widths[j];
      for (let place = free[j]; place < cursors[j]; place += WIDEST) firsts.push(place);
    }
    order[--cursors[tops[j]]] = j;
  }
  return [order, firsts.sort((a, b) => a - b)];
}

/** An order with the same fill, in which the short columns that wait for no long one come first; and its tree. */
function singlesFirst(
  pattern: Pattern,
  { order, leaves, kept }: Ordering,
): Tree & { order: Int32Array; singles: number } {
  const { parents, counts } = treeOf(neighbours(pattern, inverse(order), false));
  const later = new Uint8Array(order.length).fill(1, order.length - kept);
  for (let j = leaves; j < order.length; j++) {
    if (counts[j] > SINGLE_ENTRIES) later[j] = 1;
    if (later[j] && parents[j] >= 0) later[parents[j]] = 1;
  }
  const [first, rest] = membersOf(later, 2);
  const reorder = new Int32Array(order.length);
  reorder.set(first);
  reorder.set(rest, first.length);
  const placeOf = inverse(reorder);
  for (let j = 0; j < parents.length; j++) if (parents[j] >= 0) parents[j] = placeOf[parents[j]];
  const tree = { parents: picked(parents, reorder), counts: picked(counts, reorder) };
  return { ...tree, order: picked(order, reorder), singles: first.length };
}

export function layoutOf(pattern: Pattern, ordering: Ordering): Layout {
  const { size } = pattern;
  const { leaves, kept } = ordering;
  const { order, parents, counts, singles } = singlesFirst(pattern, ordering);
  const [reorder, runs] = supernodes(parents, counts, singles, size - kept);
  const placeOf = inverse(picked(order, reorder));
  const eliminated = singles + runs.length;
  const firsts = upTo(eliminated + 2);
  firsts.set([...runs, size - kept, size], singles);
  const supernodeOf = new Int32Array(size);
  for (let s = 0; s <= eliminated; s++) for (let j = firsts[s]; j < firsts[s + 1]; j++) supernodeOf[j] = s;

  const later = neighbours(pattern, placeOf, true);
  const rows = new NumberList(Int32Array);
  const rowStarts = new Int32Array(eliminated + 2);
  const valueStarts = new Float64Array(eliminated + 2);
  const firstChild = new Int32Array(eliminated + 1).fill(-1);
  const sibling = new Int32Array(eliminated + 1);
  const marks = new Int32Array(size).fill(-1);
  const below = new Int32Array(size);
  let [work, count, s] = [0, 0, 0];
  const take = (row: number): void => {
    if (row < firsts[s + 1] || marks[row] === s) return;
    marks[row] = s;
    below[count++] = row;
  };
  for (; s <= eliminated; s++) {
    count = 0;
    for (let k = later.starts[firsts[s]]; k < later.starts[firsts[s + 1]]; k++) take(later.indices[k]);
    for (let child = firstChild[s]; child >= 0; child = sibling[child])
      for (let k = rowStarts[child]; k < rowStarts[child + 1]; k++) take(rows.get(k));
    sortFirst(below, count);
    for (let j = firsts[s]; j < firsts[s + 1]; j++) rows.push(j);
    for (let k = 0; k < count; k++) rows.push(below[k]);
    const width = firsts[s + 1] - firsts[s];
    rowStarts[s + 1] = rows.length;
    valueStarts[s + 1] = valueStarts[s] + width * (width + count);
    if (s < eliminated) work += (width * (count + width / 2) ** 2) / 2;
    if (count === 0) continue;
    sibling[s] = firstChild[supernodeOf[below[0]]];
    firstChild[supernodeOf[below[0]]] = s;
  }
  return {
    placeOf,
    leaves,
    singles,
    eliminated,
    firsts,
    supernodeOf,
    rowStarts,
    rows: rows.toArray(),
    valueStarts,
    work,
  };
}

function sortFirst(list: Int32Array, count: number): void {
  if (count > 12) return void list.subarray(0, count).sort();
  for (let k = 1; k < count; k++) {
    const value = list[k];
    let at = k;
    for (; at > 0 && list[at - 1] > value; at--) list[at] = list[at - 1];
    list[at] = value;
  }
}
