import { transpose, type LinearProgram, type SparseRows } from '@centrecut/program';
import { indicesWhere } from '@centrecut/structure';
import type { Ordering, Pattern } from './factor/layout.ts';
import { minimumDegree } from './factor/minimum-degree.ts';

/** A block, with its coupling; or the master, with the links of every block. */
export interface PartData extends LinearProgram {
  coupling?: SparseRows;
  blockLinks?: Int32Array[];
}

/** Lines with more entries are eliminated last, where they fill least. */
const [LONG_COLUMN, LONG_ROW] = [60, 300];
/** The most entries of a row that is eliminated before its column, as output ≤ availability × capacity is. */
const BOUND_ROW = 8;

/** The nodes are the columns, the rows and the links. The entries are the matrix's, the coupling's, and each block's pairs. */
export function patternOf({ cost, rowLower, matrix, coupling, blockLinks = [] }: PartData): Pattern {
  const own = cost.length + rowLower.length;
  const pairs = blockLinks.reduce((sum, { length }) => sum + (length * (length - 1)) / 2, 0);
  const from = new Int32Array(matrix.indices.length + (coupling?.indices.length ?? 0) + pairs);
  const to = new Int32Array(from.length);
  let count = 0;
  for (const [first, { starts, indices }] of coupling
    ? [[0, matrix] as const, [own, coupling] as const]
    : [[0, matrix] as const]) {
    for (let row = 0; row < rowLower.length; row++) {
      for (let k = starts[row]; k < starts[row + 1]; k++) {
        from[count] = cost.length + row;
        to[count++] = first + indices[k];
      }
    }
  }
  for (const links of blockLinks) {
    for (let a = 0; a < links.length; a++) {
      for (let b = a + 1; b < links.length; b++) {
        from[count] = links[a];
        to[count++] = links[b];
      }
    }
  }
  return { size: own + (coupling?.numCols ?? 0), from, to };
}

/**
 * Bounds in disguise, short columns, the other rows by minimum degree, and then what is long or linked. A row follows
 * some of its columns unless it has a slack, so that no pivot is a mere regularisation.
 */
export function orderOf({ cost, rowLower, rowUpper, matrix, coupling, blockLinks = [] }: PartData): Ordering {
  const [width, height, kept] = [cost.length, rowLower.length, coupling?.numCols ?? 0];
  const columns = transpose(matrix);
  const users = new Int32Array(width);
  for (const links of blockLinks) for (const j of links) users[j]++;
  const isEarly = (j: number): boolean => users[j] === 0 && columns.starts[j + 1] - columns.starts[j] <= LONG_COLUMN;
  const early = indicesWhere(width, isEarly);
  const earlyEntries = new Int32Array(height);
  for (const j of early)
    for (let k = columns.starts[j]; k < columns.starts[j + 1]; k++) earlyEntries[columns.indices[k]]++;
  const lengthOf = (row: number): number =>
    matrix.starts[row + 1] - matrix.starts[row] + (coupling ? coupling.starts[row + 1] - coupling.starts[row] : 0);
  const isBound = (row: number): boolean =>
    rowLower[row] < rowUpper[row] && earlyEntries[row] < 2 && lengthOf(row) <= BOUND_ROW;
  const isLate = (row: number): boolean => earlyEntries[row] === 0 || lengthOf(row) > LONG_ROW;
  const bounds = indicesWhere(height, isBound);
  const middle = indicesWhere(height, (row) => !isBound(row) && !isLate(row));

  const numberOf = new Int32Array(height).fill(-1);
  middle.forEach((row, k) => (numberOf[row] = k));
  const cliques = { starts: new Int32Array(early.length + 1), indices: new Int32Array(columns.indices.length) };
  let count = 0;
  early.forEach((j, c) => {
    for (let k = columns.starts[j]; k < columns.starts[j + 1]; k++)
      if (numberOf[columns.indices[k]] >= 0) cliques.indices[count++] = numberOf[columns.indices[k]];
    cliques.starts[c + 1] = count;
  });
  const nodesOf = (rows: Int32Array): Int32Array => rows.map((row) => width + row);
  const stages = [
    nodesOf(bounds),
    early,
    nodesOf(minimumDegree(middle.length, cliques).map((k) => middle[k])),
    linkedOrder(
      indicesWhere(width, (j) => !isEarly(j)),
      users,
      blockLinks,
    ),
    nodesOf(indicesWhere(height, (row) => !isBound(row) && isLate(row))),
  ];
  const order = Int32Array.from({ length: width + height + kept }, (_, node) => node);
  stages.reduce((at, stage) => (order.set(stage, at), at + stage.length), 0);
  return { order, singles: bounds.length + early.length, kept };
}

/** Levels and budgets along the chain, and then the capacities. */
function linkedOrder(late: Int32Array, users: Int32Array, blockLinks: Int32Array[]): Int32Array {
  const shared = (j: number): boolean => users[j] === 0 || users[j] > Math.max(2, blockLinks.length / 4);
  const local = late.filter((j) => !shared(j));
  const numberOf = new Map(Array.from(local, (j, k) => [j, k]));
  const lists = blockLinks.map((links) => Array.from(links).flatMap((j) => numberOf.get(j) ?? []));
  const starts = new Int32Array(lists.length + 1);
  lists.forEach(({ length }, block) => (starts[block + 1] = starts[block] + length));
  const order = minimumDegree(local.length, { starts, indices: Int32Array.from(lists.flat()) });
  return Int32Array.from([...order.map((k) => local[k]), ...late.filter(shared)]);
}
