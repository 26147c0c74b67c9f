import type { SparseRows } from '@centrecut/program';
import { CENTRE } from '../tuning.ts';

/** Joins coordinates that share a row, short rows first, for as long as the clusters stay small. */
export function clustersOf(size: number, matrices: readonly SparseRows[]): number[][] {
  const clusterOf = Array.from({ length: size }, (_, j) => [j]);
  const rows = matrices.flatMap(({ starts, indices }) =>
    Array.from(starts.subarray(1), (end, row) => indices.subarray(starts[row], end)),
  );
  for (const row of rows.filter(({ length }) => length > 1).sort((a, b) => a.length - b.length)) {
    const parts = new Set(Array.from(row, (j) => clusterOf[j]));
    if (parts.size === 1 || [...parts].reduce((sum, part) => sum + part.length, 0) > CENTRE.largestCluster) continue;
    const joined = [...parts].flat();
    for (const j of joined) clusterOf[j] = joined;
  }
  return [...new Set(clusterOf)];
}
