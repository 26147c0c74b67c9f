import { blockData, fingerprint, type Block, type Cut, type Hints, type Program } from '@centrecut/program';

/** What a solve found out about its program's blocks. */
export interface Learnt {
  program: Program;
  /** By block, the latest last. */
  cuts: Cut[][];
  bases: (Uint8Array | null)[];
  plan?: Float64Array;
}

/** The last cuts lie near the optimum. Earlier ones would only slow the next master down. */
const CUTS_PER_BLOCK = 10;

const contentKeys = new WeakMap<Block[], string[]>();

function contentsOf(program: Program): string[] {
  const keys = contentKeys.get(program.blocks) ?? program.blocks.map((_, b) => fingerprint(blockData(program, b)));
  contentKeys.set(program.blocks, keys);
  return keys;
}

function shapesOf({ templates, blocks }: Program): string[] {
  const shapes = templates.map(({ matrix: { numCols, starts, indices } }) => fingerprint([numCols, starts, indices]));
  return blocks.map(({ template }) => shapes[template]);
}

export function learntFrom(program: Program, { cuts: all = [], bases = [], plan }: Hints): Learnt {
  const cuts = program.blocks.map((): Cut[] => []);
  for (const cut of all) cuts[cut.block].push(cut);
  return { program, cuts: cuts.map((own) => own.slice(-CUTS_PER_BLOCK)), bases, plan };
}

/** For each block of `to`, a block of `from` with the very same numbers, or -1. */
function twinsIn(from: Program, to: Program): number[] {
  if (from.blocks === to.blocks) return [...to.blocks.keys()];
  const indexOf = new Map(contentsOf(from).map((key, block) => [key, block]));
  const known = contentsOf(from);
  return contentsOf(to).map((key, block) => (known[block] === key ? block : (indexOf.get(key) ?? -1)));
}

/**
 * A cut bounds a block's cost as a function of its links, so it holds for every block with the same numbers, and for no
 * other. A basis and a plan are only starts: they need no more than the same shape.
 */
export function hintsFor(to: Program, { program: from, cuts, bases, plan }: Learnt): Hints {
  const twins = twinsIn(from, to);
  const [known, wanted] = [shapesOf(from), shapesOf(to)];
  const alike = new Map(known.map((shape, block) => [shape, block]));
  const sibling = (block: number): number =>
    known[block] === wanted[block] ? block : (alike.get(wanted[block]) ?? -1);
  return {
    cuts: twins.flatMap((twin, block) => (twin < 0 ? [] : cuts[twin].map((cut) => ({ ...cut, block })))),
    bases: twins.map((twin, block) => bases[twin < 0 ? sibling(block) : twin] ?? null),
    ...(from.master.colNames === to.master.colNames && { plan }),
  };
}
