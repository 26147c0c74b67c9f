import type { SparseRows } from '@centrecut/program';

export const MASTER = -1;
/** A row with columns of several blocks, such as a CO2 cap. Each of them gets a budget. */
export const SHARED = -2;

export interface Partition {
  blocks: number;
  /** A block, or `MASTER`. */
  blockOfColumn: Int32Array;
  /** A block, `MASTER` or `SHARED`. */
  blockOfRow: Int32Array;
  /** 1 for each column that is in the master only because a cut runs through it, such as a store's level. */
  cut: Uint8Array;
  budgets: number;
}

/** Follows from a block, or -1, for each row: a column belongs to the one block that uses it, or else to the master. */
export function partitionOf(matrix: SparseRows, labels: Int32Array, capacities?: Uint8Array): Partition {
  const { starts, indices, numCols } = matrix;
  const blockOfColumn = new Int32Array(numCols).fill(MASTER);
  const cut = new Uint8Array(numCols);
  for (let row = 0; row < labels.length; row++) {
    for (let k = starts[row]; k < starts[row + 1] && labels[row] >= 0; k++) {
      const j = indices[k];
      if (capacities?.[j]) continue;
      if (blockOfColumn[j] >= 0 && blockOfColumn[j] !== labels[row]) cut[j] = 1;
      blockOfColumn[j] = labels[row];
    }
  }
  for (let j = 0; j < numCols; j++) if (cut[j]) blockOfColumn[j] = MASTER;
  // A block may have lost all its columns.
  const used = [...new Set(blockOfColumn)].filter((label) => label >= 0).sort((a, b) => a - b);
  const numberOf = new Map(used.map((label, block) => [label, block]));
  for (let j = 0; j < numCols; j++) blockOfColumn[j] = numberOf.get(blockOfColumn[j]) ?? MASTER;

  const blockOfRow = new Int32Array(labels.length).fill(MASTER);
  const lastRow = new Int32Array(used.length).fill(-1);
  let budgets = 0;
  for (let row = 0; row < labels.length; row++) {
    let count = 0;
    for (let k = starts[row]; k < starts[row + 1]; k++) {
      const block = blockOfColumn[indices[k]];
      if (block < 0 || lastRow[block] === row) continue;
      lastRow[block] = row;
      blockOfRow[row] = ++count > 1 ? SHARED : block;
    }
    if (count > 1) budgets += count;
  }
  return { blocks: used.length, blockOfColumn, blockOfRow, cut, budgets };
}
