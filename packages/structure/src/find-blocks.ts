import type { LinearProgram } from '@centrecut/program';
import { ChainCutter } from './chain.ts';
import { partitionOf, type Partition } from './partition.ts';
import { indicesWhere } from './lists.ts';
import { RowGraph } from './row-graph.ts';

/** No one length tells a capacity from an hour's output, or a yearly limit from an hour's balance: several are tried. */
const CAPACITY_LENGTHS = [12, 48, 200];
const LIMIT_LENGTHS = [24, 150, 1000];
/** A piece that falls off by itself is a block as it is, unless it is this many times too large. */
const OVERSIZE = 3;

function atLeast(lengths: Int32Array, least: number): Uint8Array {
  const flags = new Uint8Array(lengths.length);
  for (let k = 0; k < lengths.length; k++) flags[k] = Number(lengths[k] >= least);
  return flags;
}

/** The distinct sets of long lines that are few enough for a master; failing that, the longest alone. */
function candidates(lengths: Int32Array, thresholds: number[], most: number): Uint8Array[] {
  const sets = thresholds.map((least) => atLeast(lengths, least));
  const counts = sets.map((flags) => flags.reduce((sum, flag) => sum + flag, 0));
  const few = sets.filter((_, k) => counts[k] <= most && counts[k] !== counts[k - 1]);
  return few.length > 0 ? few : [atLeast(lengths, lengths.toSorted()[Math.max(0, lengths.length - 1 - most)] + 1)];
}

/** The block of each row, or -1. */
function labelRows(graph: RowGraph, blockColumns: number, mostInMaster: number): Int32Array {
  const { weights } = graph;
  const found = graph.pieces(indicesWhere(weights.length, (row) => weights[row] > 0));
  const pieces = found.map((rows) => ({ rows, weight: graph.weightOf(rows) }));
  const total = pieces.reduce((sum, { weight }) => sum + weight, 0);
  // A few scraps that hang on the capacities alone are their bookkeeping. Many are hours that nothing links.
  const scraps = pieces.filter(({ weight }) => weight < Math.min(blockColumns, total) / 50);
  const toMaster = new Set(scraps.reduce((sum, { weight }) => sum + weight, 0) <= mostInMaster ? scraps : []);
  const labels = new Int32Array(weights.length).fill(-1);
  let cutter: ChainCutter | undefined;
  let [blocks, open, filled] = [0, -1, Infinity];
  for (const piece of pieces) {
    const { rows, weight } = piece;
    if (toMaster.has(piece)) continue;
    if (weight > blockColumns * (weight > total / 4 ? 1.5 : OVERSIZE)) {
      for (const stretch of (cutter ??= new ChainCutter(graph)).cut(rows, Math.round(weight / blockColumns))) {
        for (const row of stretch) labels[row] = blocks;
        blocks++;
      }
      continue;
    }
    if (filled + weight / 2 > blockColumns) [open, filled] = [blocks++, 0];
    for (const row of rows) labels[row] = open;
    filled += weight;
  }
  return labels;
}

/** About what it costs to coordinate the blocks, and to solve those that stayed too large. Less is better. */
function effort({ blockOfColumn, blocks, budgets }: Partition, blockColumns: number): number {
  const sizes = new Float64Array(blocks + 1);
  for (const block of blockOfColumn) sizes[block + 1]++;
  const oversize = sizes
    .subarray(1)
    .reduce((sum, size) => sum + size * Math.log2(Math.max(1, size / blockColumns / 2)), 0);
  return sizes[0] + budgets + oversize / 50;
}

/** Capacities, blocks of about `blockColumns` columns, and the limits that they share, from the matrix alone. */
export function findBlocks(lp: LinearProgram, blockColumns: number): Partition {
  const { starts, indices, numCols } = lp.matrix;
  const columnLengths = new Int32Array(numCols);
  for (let k = 0; k < indices.length; k++) columnLengths[indices[k]]++;
  const rowLengths = starts.subarray(1).map((end, row) => end - starts[row]);
  const most = Math.ceil(Math.min(10 * Math.sqrt(numCols), numCols / 5));
  let best: { partition: Partition; effort: number } | undefined;
  for (const capacities of candidates(columnLengths, CAPACITY_LENGTHS, most)) {
    for (const limits of candidates(rowLengths, LIMIT_LENGTHS, most >> 2)) {
      const labels = labelRows(new RowGraph(lp.matrix, capacities, limits), blockColumns, most);
      const partition = partitionOf(lp.matrix, labels, capacities);
      const found = { partition, effort: effort(partition, blockColumns) };
      if (!best || found.effort < best.effort) best = found;
    }
  }
  return best!.partition;
}
