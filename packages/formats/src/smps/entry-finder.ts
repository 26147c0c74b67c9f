import type { SparseRows } from '@centrecut/program';

/** Finds an entry's index in `values`, or -1. A row is indexed when first asked for, since all of it may be random. */
export function entryFinder({ starts, indices }: SparseRows): (row: number, column: number) => number {
  const rows = new Map<number, Map<number, number>>();
  return (row, column) => {
    let entries = rows.get(row);
    if (!entries) {
      rows.set(row, (entries = new Map()));
      for (let k = starts[row]; k < starts[row + 1]; k++) entries.set(indices[k], k);
    }
    return entries.get(column) ?? -1;
  };
}
