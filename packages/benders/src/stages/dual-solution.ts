import type { Multipliers, Program } from '@centrecut/program';
import { CutPool } from '../cuts/cut-pool.ts';
import type { DualArchive } from '../cuts/dual-archive.ts';
import { Decomposition, type DecompositionParts, type Observer } from '../loop/decomposition.ts';
import type { Region } from '../loop/region.ts';
import type { Proof } from '../master/requests.ts';
import { Bounds } from '../progress/bounds.ts';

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
  bounds.relaxedUpper = region.upper();
  try {
    if (region.start) await decomposition.tryPoint(region.start, bounds, observer);
    const { proof } = await decomposition.search(region, bounds, observer);
    return proof && hasDuals(proof) ? proof : undefined;
  } finally {
    decomposition.close();
  }
}
