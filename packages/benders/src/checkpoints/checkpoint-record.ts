import { InputError, joined, pack, unpack, type Iteration, type Program } from '@centrecut/program';
import type { MasterCut } from '../cuts/cut.ts';
import type { CutGroup } from '../cuts/cut-groups.ts';
import type { Incumbent } from '../progress/bounds.ts';

/** What one iteration added to the search, in the input's stored units. Replayed in order, they give back its state. */
export interface IterationRecord {
  line: Iteration;
  cuts: MasterCut[];
  lower: number;
  /** Only where this iteration found it. */
  best?: Incumbent;
  /** The least cost so far, at fractional plans too. It may be an estimate, and only steers. */
  relaxedUpper: number;
  /** The plan of that cost, where this iteration found it and it is not `best`. */
  relaxedPlan?: Float64Array;
  /** As in `Bounds`. */
  branched?: boolean;
  /** A contradiction has voided all earlier records' cuts, bounds and plans. */
  restart?: boolean;
  /** For each cut, and each block of its group, the duals behind it. Only where they are few. */
  duals?: (Float64Array[] | null)[];
}

/** The blocks' outcomes are stored flat: there may be hundreds of thousands. */
interface Stored extends Omit<IterationRecord, 'best'> {
  formatVersion: number;
  best?: Omit<Incumbent, 'blocks'> & { values: Float64Array; outputCounts: Int32Array; outputs: Float64Array };
}

/** Version 1 has the same fields, but its bound was a solver's word and its plan held to a coarser tolerance. */
const FORMAT_VERSION = 2;

export function encodeRecord({ best, ...rest }: IterationRecord): Uint8Array {
  const stored: Stored = { formatVersion: FORMAT_VERSION, ...rest };
  if (best) {
    const { blocks, value, plan } = best;
    stored.best = {
      value,
      plan,
      values: Float64Array.from(blocks, (block) => block.value),
      outputCounts: Int32Array.from(blocks, (block) => block.outputs.length),
      outputs: joined(blocks.map((block) => block.outputs)),
    };
  }
  return pack(stored);
}

function holds(values: unknown, count: number): boolean {
  return values instanceof Float64Array && values.length === count && values.every(Number.isFinite);
}

/** A record can come from a client of the cluster, so its every size and index is checked. */
function fits(
  { line, cuts, lower, relaxedUpper, relaxedPlan, best, duals }: Stored,
  program: Program,
  groups: readonly CutGroup[],
): boolean {
  const counts = [line?.iteration, line?.blockSolves, line?.seconds, line?.master, line?.centre, line?.blocks];
  const cutFits = (cut: MasterCut): boolean =>
    Number.isInteger(cut?.group) &&
    Number.isFinite(cut.constant) &&
    holds(cut.slopes, groups[cut.group]?.links.length) &&
    (cut.infeasibleBlock === undefined || groups[cut.group].blocks.includes(cut.infeasibleBlock));
  if (!(counts.every(Number.isFinite) && lower < Infinity && relaxedUpper > -Infinity)) return false;
  if (!(Array.isArray(cuts) && cuts.every(cutFits))) return false;
  const dualsFit = (byBlock: Float64Array[] | null, k: number): boolean =>
    byBlock === null ||
    groups[cuts[k].group].blocks.every((block, b) =>
      holds(byBlock?.[b], program.templates[program.blocks[block].template].rowLower.length),
    );
  if (duals && !(Array.isArray(duals) && duals.length === cuts.length && duals.every(dualsFit))) return false;
  if (relaxedPlan && !holds(relaxedPlan, program.master.cost.length)) return false;
  if (!best) return true;
  const outputCounts = program.blocks.map(({ template }) => program.templates[template].outputNames.length);
  return (
    Number.isFinite(best.value) &&
    holds(best.plan, program.master.cost.length) &&
    holds(best.values, program.blocks.length) &&
    holds(
      best.outputs,
      outputCounts.reduce((sum, count) => sum + count, 0),
    ) &&
    outputCounts.every((count, block) => count === best.outputCounts?.[block])
  );
}

export function decodeRecord(
  bytes: Uint8Array,
  program: Program,
  groups: readonly CutGroup[],
): IterationRecord & { proven: boolean } {
  const stored = (unpack(bytes) ?? {}) as Stored;
  const { formatVersion, best, ...fields } = stored;
  const rest = { ...fields, proven: formatVersion === FORMAT_VERSION };
  if (formatVersion !== 1 && !rest.proven) {
    throw new InputError(
      `The checkpoint has format version ${formatVersion}. Upgrade Centrecut, or run without --resume.`,
    );
  }
  if (!fits(stored, program, groups))
    throw new InputError('The checkpoint does not fit this program. Run without --resume.');
  if (!best) return rest;
  let at = 0;
  const blocks = Array.from(best.values, (value, b) => ({
    value,
    outputs: best.outputs.slice(at, (at += best.outputCounts[b])),
  }));
  return { ...rest, best: { value: best.value, plan: best.plan, blocks } };
}
