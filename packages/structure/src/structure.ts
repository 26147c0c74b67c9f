import { undecomposed, type LinearProgram, type Program, type Undecomposed } from '@centrecut/program';
import { findBlocks } from './find-blocks.ts';
import { MASTER, partitionOf, type Partition } from './partition.ts';
import { picked } from './lists.ts';
import type { Reduction } from './presolve/reduction.ts';

/** How large a block should be, in columns, and the most blocks that are wanted. */
export interface Grain {
  columns: number;
  blocks: number;
}

/** Each block of the barrier method needs only to fit a processor's cache. Each cut adds to the master's dense factor. */
export const BARRIER_GRAIN: Grain = { columns: 20_000, blocks: 128 };
/** The simplex slows with the square of a block's size. */
export const BENDERS_GRAIN: Grain = { columns: 6000, blocks: 512 };
const FEWEST_BLOCKS = 4;

/** The program as one, which a program without blocks already is. */
export function asOne(program: Program): Undecomposed {
  const { master, blocks } = program;
  if (blocks.length > 0) return undecomposed(program);
  return { ...master, colStarts: Int32Array.of(master.cost.length), rowStarts: Int32Array.of(master.rowLower.length) };
}

/** The blocks that the user gave for the rows before presolve, or else the finest that the matrix allows. */
export function partitionFor({ lp, rowOrigins }: Reduction, grain: Grain, rowBlocks?: Int32Array): Partition {
  if (rowBlocks) return partitionOf(lp.matrix, picked(rowBlocks, rowOrigins));
  const width = lp.cost.length;
  const finest = Math.max(1, Math.min(grain.columns, width / FEWEST_BLOCKS), width / grain.blocks);
  // Longer blocks have room for longer links.
  for (let columns = finest; ; columns *= 2) {
    const partition = findBlocks(lp, columns);
    if (partition.blocks > 1 || 4 * columns > width) return partition;
  }
}

/** An integer column of the presolved program that belongs to a block or links two, or -1. */
export function operationalInteger({ integer }: LinearProgram, { blockOfColumn, cut }: Partition): number {
  return integer?.findIndex((flag, j) => flag === 1 && (blockOfColumn[j] !== MASTER || cut[j] === 1)) ?? -1;
}
