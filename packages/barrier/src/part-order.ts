import { membersOf, picked, upTo } from '@centrecut/structure';
import type { Ordering, Pattern } from './factor/layout.ts';
import { minimumDegree, type Lists } from './factor/minimum-degree.ts';
import type { PartData } from './parts.ts';

/** Lines with more entries are eliminated last, where they fill least. */
const [LONG_COLUMN, LONG_ROW] = [60, 300];
/** The most entries of a row that is eliminated before its column, as output ≤ availability × capacity is. */
const BOUND_ROW = 8;

/** The part's own entries, and then each pair of each block's links. */
export function patternOf(data: PartData): Pattern {
  const pairs = data.blockLinks.reduce((sum, { length }) => sum + (length * (length - 1)) / 2, 0);
  const [from, to] = [new Int32Array(data.from.length + pairs), new Int32Array(data.from.length + pairs)];
  from.set(data.from);
  to.set(data.to);
  let count = data.from.length;
  for (const links of data.blockLinks) {
    for (let a = 0; a < links.length; a++) {
      for (let b = a + 1; b < links.length; b++) {
        from[count] = links[a];
        to[count++] = links[b];
      }
    }
  }
  return { size: data.isRow.length, from, to };
}

/** For each of the early columns, its rows among `middle`, by their numbers there. */
function cliquesOf({ from, to, isRow }: PartData, early: Uint8Array, middle: Int32Array): Lists {
  const numberOf = new Int32Array(isRow.length).fill(-1);
  for (let k = 0; k < middle.length; k++) numberOf[middle[k]] = k;
  const starts = new Int32Array(isRow.length + 1);
  for (let k = 0; k < from.length; k++) if (early[to[k]] && numberOf[from[k]] >= 0) starts[to[k]]++;
  for (let node = 0; node < isRow.length; node++) starts[node + 1] += starts[node];
  const indices = new Int32Array(starts[isRow.length]);
  for (let k = from.length - 1; k >= 0; k--)
    if (early[to[k]] && numberOf[from[k]] >= 0) indices[--starts[to[k]]] = numberOf[from[k]];
  return { starts, indices };
}

/**
 * Bounds in disguise, short columns, the other rows by minimum degree, and then what is long or linked. A row follows
 * some of its columns unless it has a slack, so that no pivot is a mere regularisation.
 */
export function orderOf(data: PartData): Ordering {
  const { own, isRow, lower, upper, from, to, blockLinks } = data;
  const [users, lengths, earlyEntries] = [0, 0, 0].map(() => new Int32Array(isRow.length));
  for (const links of blockLinks) for (const node of links) users[node]++;
  for (let k = 0; k < from.length; k++) {
    lengths[from[k]]++;
    lengths[to[k]]++;
  }
  const early = new Uint8Array(isRow.length);
  for (let node = 0; node < own; node++)
    if (!isRow[node] && users[node] === 0 && lengths[node] <= LONG_COLUMN) early[node] = 1;
  for (let k = 0; k < from.length; k++) earlyEntries[from[k]] += early[to[k]];
  const [BOUND, EARLY, MIDDLE, LINKED, LATE] = [0, 1, 2, 3, 4];
  const stageOf = new Uint8Array(own);
  for (let node = 0; node < own; node++) {
    if (early[node]) stageOf[node] = EARLY;
    else if (users[node] > 0 || !isRow[node]) stageOf[node] = LINKED;
    else if (lower[node] < upper[node] && earlyEntries[node] < 2 && lengths[node] <= BOUND_ROW) stageOf[node] = BOUND;
    else stageOf[node] = earlyEntries[node] === 0 || lengths[node] > LONG_ROW ? LATE : MIDDLE;
  }
  const stages = membersOf(stageOf, LATE + 1);
  const middle = stages[MIDDLE];
  stages[MIDDLE] = picked(middle, minimumDegree(middle.length, cliquesOf(data, early, middle)));
  stages[LINKED] = linkedOrder(stages[LINKED], users, blockLinks);
  const order = upTo(isRow.length);
  stages.reduce((at, stage) => (order.set(stage, at), at + stage.length), 0);
  return { order, leaves: stages[BOUND].length + stages[EARLY].length, kept: isRow.length - own };
}

/** The links along the chain, and then the capacities and the limits that all blocks share. */
function linkedOrder(late: Int32Array, users: Int32Array, blockLinks: Int32Array[]): Int32Array {
  const shared = (node: number): boolean => users[node] === 0 || users[node] > Math.max(2, blockLinks.length / 4);
  const local = late.filter((node) => !shared(node));
  const numberOf = new Map(Array.from(local, (node, k) => [node, k]));
  const lists = blockLinks.map((links) => Array.from(links).flatMap((node) => numberOf.get(node) ?? []));
  const starts = new Int32Array(lists.length + 1);
  lists.forEach(({ length }, block) => (starts[block + 1] = starts[block] + length));
  const order = minimumDegree(local.length, { starts, indices: Int32Array.from(lists.flat()) });
  return Int32Array.from([...picked(local, order), ...late.filter(shared)]);
}
