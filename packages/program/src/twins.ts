import { PATCH_FIELDS, type Program } from './program.ts';

/** Numbers things by identity, in the order that they are first seen. */
export function numbering(): (thing: unknown) => number {
  const numbers = new Map<unknown, number>();
  return (thing) => numbers.get(thing) ?? numbers.set(thing, numbers.size).size - 1;
}

const FEASIBLE_SET_FIELDS = PATCH_FIELDS.filter((field) => field !== 'cost' && field !== 'outputs');

/**
 * Gives blocks the same number if they differ only in their costs and in which master columns they link, as one season
 * does from branch to branch of a tree. Equal arrays are one object in a program, so identity is enough.
 */
export function twinNumbering({ blocks }: Program): (block: number) => number {
  const [arrayNumber, keyNumber] = [numbering(), numbering()];
  const known = new Int32Array(blocks.length).fill(-1);
  return (block) => {
    if (known[block] >= 0) return known[block];
    const { template, patches } = blocks[block];
    const arrays = FEASIBLE_SET_FIELDS.flatMap((field) => [patches[field]?.at, patches[field]?.values]);
    return (known[block] = keyNumber([template, ...arrays.map(arrayNumber)].join()));
  };
}
