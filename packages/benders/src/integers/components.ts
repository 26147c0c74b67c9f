import { LinearBuilder, type LinearProgram } from '@centrecut/program';
import { DisjointSets } from '../transforms/disjoint-sets.ts';

/** Columns of the master that share no row with any others: as a rule, one asset at all the nodes. */
export interface Component {
  columns: number[];
  rows: number[];
}

/** The components that have integers. */
export function integerComponents({ cost, matrix, integer }: LinearProgram): Component[] {
  const { starts, indices } = matrix;
  const sets = new DisjointSets(cost.length);
  for (let row = 0; row + 1 < starts.length; row++)
    for (let k = starts[row] + 1; k < starts[row + 1]; k++) sets.join(indices[k], indices[starts[row]]);
  const byRoot = new Map<number, Component>();
  for (const j of cost.keys()) if (integer?.[j]) byRoot.set(sets.find(j), { columns: [], rows: [] });
  for (const j of cost.keys()) byRoot.get(sets.find(j))?.columns.push(j);
  for (let row = 0; row + 1 < starts.length; row++)
    if (starts[row + 1] > starts[row]) byRoot.get(sets.find(indices[starts[row]]))?.rows.push(row);
  return [...byRoot.values()];
}

/** The component as a program of its own, with `reach` in place of its missing bounds. */
export function programOf(master: LinearProgram, { columns, rows }: Component, reach: number): LinearProgram {
  const { starts, indices, values } = master.matrix;
  const placeOf = new Map(columns.map((j, place) => [j, place]));
  const finite = (bound: number): number => (Number.isFinite(bound) ? bound : Math.sign(bound) * reach);
  const builder = new LinearBuilder();
  for (const j of columns) {
    const place = builder.column(master.cost[j], finite(master.colLower[j]), finite(master.colUpper[j]));
    if (master.integer?.[j]) builder.makeInteger(place);
  }
  for (const row of rows) {
    for (let k = starts[row]; k < starts[row + 1]; k++) builder.term(placeOf.get(indices[k])!, values[k]);
    builder.endRow(master.rowLower[row], master.rowUpper[row]);
  }
  return builder.finish();
}
