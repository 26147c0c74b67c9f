import type { LinearProgram } from '@centrecut/program';
import { indicesWhere, MASTER, membersOf, picked, spread, type Partition, type Solution } from '@centrecut/structure';

/**
 * The master or one block. Its nodes are columns and rows: first its own, and then its links, which are the master's
 * nodes that its entries touch. No row has two different finite bounds.
 */
export interface PartData {
  own: number;
  isRow: Uint8Array;
  cost: Float64Array;
  lower: Float64Array;
  upper: Float64Array;
  /** By entry: its row's node, its column's, and its value. */
  from: Int32Array;
  to: Int32Array;
  values: Float64Array;
  /** The master's nodes behind each block's links. A block has none. */
  blockLinks: Int32Array[];
}

export interface Parts {
  master: PartData;
  blocks: PartData[];
  /** From the points of the master and then of each block, by node. */
  join: (points: readonly Float64Array[]) => Solution;
}

/** A column on a cut that has more entries stays in the master. */
const SHORT_COLUMN = 12;

/**
 * The part of each column, and then of each row; 0 is the master. A column on a cut goes to the block that uses it
 * most, and its other rows to the master. Were it the master's, a block's rows could depend on each other.
 */
function ownersOf({ matrix }: LinearProgram, { blockOfColumn, blockOfRow, cut }: Partition): Int32Array {
  const { starts, indices, numCols } = matrix;
  const users = new Map<number, number[]>();
  for (let row = 0; row < blockOfRow.length; row++) {
    for (let k = starts[row]; k < starts[row + 1]; k++) {
      if (!cut[indices[k]] || blockOfRow[row] < 0) continue;
      if (!users.has(indices[k])) users.set(indices[k], []);
      users.get(indices[k])!.push(blockOfRow[row]);
    }
  }
  const owners = new Int32Array(numCols + blockOfRow.length);
  for (let j = 0; j < numCols; j++) owners[j] = blockOfColumn[j] - MASTER;
  for (const [j, blocks] of users) {
    const uses = (block: number): number => blocks.filter((each) => each === block).length;
    if (blocks.length <= SHORT_COLUMN) owners[j] = blocks.reduce((a, b) => (uses(b) > uses(a) ? b : a)) - MASTER;
  }
  for (let row = 0; row < blockOfRow.length; row++) {
    let owner = 0;
    for (let k = starts[row]; k < starts[row + 1] && owner >= 0; k++)
      if (owners[indices[k]] > 0) owner = owner === 0 || owner === owners[indices[k]] ? owners[indices[k]] : -1;
    owners[numCols + row] = Math.max(0, owner);
  }
  return owners;
}

/** The same program, in which each row with two bounds equals a new column that has them. */
function withoutRanges(lp: LinearProgram, partition: Partition): [LinearProgram, Partition] {
  const { rowLower, rowUpper, matrix } = lp;
  const isRange = (row: number): boolean =>
    rowLower[row] < rowUpper[row] && Number.isFinite(rowUpper[row] - rowLower[row]);
  const ranges = indicesWhere(rowLower.length, isRange);
  if (ranges.length === 0) return [lp, partition];
  const width = matrix.numCols;
  const longer = <T extends Float64Array | Int32Array | Uint8Array>(values: T, more: ArrayLike<number> = []): T => {
    const all = new (values.constructor as new (length: number) => T)(values.length + ranges.length);
    all.set(values);
    all.set(more, values.length);
    return all;
  };
  const [starts, indices, values] = [matrix.starts.slice(), longer(matrix.indices), longer(matrix.values)];
  for (let row = 0, next = 0, count = 0; row < rowLower.length; starts[++row] = count) {
    for (let k = matrix.starts[row]; k < matrix.starts[row + 1]; k++) {
      indices[count] = matrix.indices[k];
      values[count++] = matrix.values[k];
    }
    if (ranges[next] !== row) continue;
    indices[count] = width + next++;
    values[count++] = -1;
  }
  const zeros = new Float64Array(ranges.length);
  const blocks = ranges.map((row) => Math.max(MASTER, partition.blockOfRow[row]));
  return [
    {
      cost: longer(lp.cost),
      colLower: longer(lp.colLower, picked(rowLower, ranges)),
      colUpper: longer(lp.colUpper, picked(rowUpper, ranges)),
      rowLower: spread(zeros, ranges, rowLower.slice()),
      rowUpper: spread(zeros, ranges, rowUpper.slice()),
      matrix: { numCols: width + ranges.length, starts, indices, values },
    },
    { ...partition, blockOfColumn: longer(partition.blockOfColumn, blocks), cut: longer(partition.cut) },
  ];
}

/** By part. An entry belongs to the block of its column or of its row, where either has one. */
function entriesOf(
  { matrix }: LinearProgram,
  owners: Int32Array,
  parts: number,
): Pick<PartData, 'from' | 'to' | 'values'>[] {
  const { starts, indices, values, numCols } = matrix;
  const counts = new Int32Array(parts);
  for (let row = 0; row + 1 < starts.length; row++)
    for (let k = starts[row]; k < starts[row + 1]; k++) counts[owners[numCols + row] || owners[indices[k]]]++;
  const entries = Array.from(counts, (count) => ({
    from: new Int32Array(count),
    to: new Int32Array(count),
    values: new Float64Array(count),
  }));
  counts.fill(0);
  for (let row = 0; row + 1 < starts.length; row++) {
    for (let k = starts[row]; k < starts[row + 1]; k++) {
      const part = owners[numCols + row] || owners[indices[k]];
      const own = entries[part];
      own.from[counts[part]] = numCols + row;
      own.to[counts[part]] = indices[k];
      own.values[counts[part]++] = values[k];
    }
  }
  return entries;
}

function nodeData(lp: LinearProgram, nodes: Int32Array): Pick<PartData, 'isRow' | 'cost' | 'lower' | 'upper'> {
  const width = lp.cost.length;
  const isRow = new Uint8Array(nodes.length);
  const [cost, lower, upper] = [0, 0, 0].map(() => new Float64Array(nodes.length));
  for (let k = 0; k < nodes.length; k++) {
    const node = nodes[k];
    if (node < width) cost[k] = lp.cost[node];
    else isRow[k] = 1;
    lower[k] = node < width ? lp.colLower[node] : lp.rowLower[node - width];
    upper[k] = node < width ? lp.colUpper[node] : lp.rowUpper[node - width];
  }
  return { isRow, cost, lower, upper };
}

export function partsOf(given: LinearProgram, givenPartition: Partition): Parts {
  const [lp, partition] = withoutRanges(given, givenPartition);
  const owners = ownersOf(lp, partition);
  const members = membersOf(owners, partition.blocks + 1);
  const numberOf = new Int32Array(owners.length);
  for (const nodes of members) for (let k = 0; k < nodes.length; k++) numberOf[nodes[k]] = k;
  const slotOf = new Int32Array(members[0].length).fill(-1);
  const blockLinks: Int32Array[] = [];
  const [master, ...blocks] = entriesOf(lp, owners, members.length).map((entries, part): PartData => {
    const own = members[part].length;
    const links: number[] = [];
    for (const ends of [entries.from, entries.to]) {
      for (let k = 0; k < ends.length; k++) {
        const number = numberOf[ends[k]];
        if (owners[ends[k]] === part) ends[k] = number;
        else ends[k] = own + (slotOf[number] < 0 ? (slotOf[number] = links.push(number) - 1) : slotOf[number]);
      }
    }
    const nodes = new Int32Array(own + links.length);
    nodes.set(members[part]);
    links.forEach((number, slot) => ([nodes[own + slot], slotOf[number]] = [members[0][number], -1]));
    if (part > 0) blockLinks.push(Int32Array.from(links));
    return { own, ...nodeData(lp, nodes), ...entries, blockLinks: part > 0 ? [] : blockLinks };
  });
  return { master, blocks, join: joiner(members, given.cost.length, lp.cost.length, owners.length) };
}

/** Apart, so that it holds on to no more than it needs. */
function joiner(members: Int32Array[], columns: number, firstRow: number, nodes: number): Parts['join'] {
  return (points) => {
    const all = new Float64Array(nodes);
    points.forEach((point, part) => spread(point, members[part], all));
    return { columns: all.subarray(0, columns), rowDuals: all.subarray(firstRow) };
  };
}
