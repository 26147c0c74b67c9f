import type { Program } from '@centrecut/program';
import { MASTER } from '../tuning.ts';

/** Blocks whose cuts are summed into one, under one θ. */
export interface CutGroup {
  blocks: number[];
  /** Every master column that one of the blocks links. */
  links: Int32Array;
}

function slices(blocks: number[], count: number): number[][] {
  const edge = (k: number): number => Math.floor((k * blocks.length) / count);
  return Array.from({ length: count }, (_, k) => blocks.slice(edge(k), edge(k + 1)));
}

function groupOf(program: Program, blocks: number[]): CutGroup {
  const lists = new Set(blocks.map((block) => program.blocks[block].links));
  const links = lists.size === 1 ? [...lists][0] : Int32Array.from(new Set([...lists].flatMap((list) => [...list])));
  return { blocks, links };
}

/**
 * `count` groups of neighbouring blocks. By default only blocks with the same links are grouped, since a sum over
 * different links is both denser and weaker than its parts.
 */
export function cutGroups(program: Program, count?: number): CutGroup[] {
  const all = program.blocks.map((_, block) => block);
  if (count !== undefined) return slices(all, Math.min(count, all.length)).map((blocks) => groupOf(program, blocks));
  const keys = new Map<Int32Array, string>();
  const alike = new Map<string, number[]>();
  for (const block of all) {
    const { links } = program.blocks[block];
    const key = keys.get(links) ?? links.join();
    keys.set(links, key);
    const known = alike.get(key);
    if (known) known.push(block);
    else alike.set(key, [block]);
  }
  return [...alike.values()]
    .flatMap((blocks) =>
      slices(blocks, Math.min(blocks.length, Math.ceil((MASTER.cutGroups * blocks.length) / all.length))),
    )
    .map((blocks) => groupOf(program, blocks));
}
