import { weakDuality } from '@centrecut/lp';
import { joined, programSize, undecomposed, type Multipliers, type Program } from '@centrecut/program';
import { CutPool } from '../cuts/cut-pool.ts';
import type { DualArchive } from '../cuts/dual-archive.ts';
import { DualMender } from '../cuts/mended-duals.ts';
import { Decomposition, type DecompositionParts, type Observer } from '../loop/decomposition.ts';
import type { Region } from '../loop/region.ts';
import type { Proof } from '../master/requests.ts';
import { Bounds } from '../progress/bounds.ts';
import { splitDuals } from '../undecomposed/solve-undecomposed.ts';

/** Mending needs the undecomposed program in memory. */
const MENDED_ENTRIES = 2e6;

/** Whether the duals behind every cut with weight are at hand. Cuts from a hint or a large checkpoint have none. */
export function hasDuals({ duals, cuts }: Proof): boolean {
  return duals.cuts.every((weight, k) => weight === 0 || cuts[k].duals !== undefined);
}

/**
 * The undecomposed program's dual solution: each block's cuts' duals, mixed by the master's multipliers. A block's own
 * duals at the plan will not do, since at a kink each block picks any of many.
 */
export function dualSolution(
  { blocks, templates }: Program,
  archive: DualArchive,
  { duals, cuts }: Proof,
): Multipliers {
  const mixed = blocks.map(({ template }) => new Float64Array(templates[template].rowLower.length));
  duals.cuts.forEach((weight, k) => weight !== 0 && archive.addTo((block) => mixed[block], cuts[k].duals!, weight));
  return { master: duals.rows, blocks: mixed };
}

/**
 * The dual solution for a certificate, and the bound that it proves. Where cuts with a penalty's slopes cancel in the
 * mix, their rounding is left on the columns, and the verifier cannot know that it is only rounding.
 */
export function certifiedDuals(
  program: Program,
  archive: DualArchive,
  proof: Proof,
): { multipliers: Multipliers; bound: number } {
  const multipliers = dualSolution(program, archive, proof);
  if (programSize(program).entries > MENDED_ENTRIES) return { multipliers, bound: proof.bound };
  const lp = undecomposed(program);
  const weighted = multipliers.blocks.map((duals, b) => duals.map((dual) => program.blocks[b].weight * dual));
  const mixed = joined([multipliers.master, ...weighted]);
  if (weakDuality(lp, mixed).bound > -Infinity) return { multipliers, bound: proof.bound };
  const { bound, rowDuals } = weakDuality(lp, new DualMender(lp).mended(mixed));
  if (bound === -Infinity) return { multipliers, bound: proof.bound };
  return {
    multipliers: splitDuals(program, lp, rowDuals),
    bound: Math.min(proof.bound, program.master.offset + bound),
  };
}

/** Proves a region's bound again from only the cuts that have duals, with as many more as that takes. */
export async function proveWithDuals(
  program: Program,
  { shape, cuts: all }: Decomposition,
  parts: DecompositionParts,
  { region, gap, observer }: { region: Region; gap: number; observer: Observer },
): Promise<Proof | undefined> {
  const cuts = new CutPool(program, all.groups);
  for (const cut of all.cuts) if (cut.duals) cuts.add(cut);
  const decomposition = new Decomposition(shape, cuts, parts);
  const bounds = new Bounds(gap, program.objectiveScale);
  bounds.restore({ lower: -Infinity, branched: false, relaxedUpper: region.upper() });
  try {
    if (region.start) await decomposition.tryPoint(region.start, bounds, observer);
    const { proof } = await decomposition.search(region, bounds, observer);
    return proof && hasDuals(proof) ? proof : undefined;
  } finally {
    decomposition.close();
  }
}
