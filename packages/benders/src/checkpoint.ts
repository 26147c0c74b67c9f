import { InputError, pack, unpack, type BlockOutcome, type Iteration } from '@centrecut/program';
import type { MasterCut } from './cut-store.ts';

/** A feasible plan with its evaluated cost. */
export interface Incumbent {
  value: number;
  plan: Float64Array;
  blocks: BlockOutcome[];
}

/** What one iteration added to the search. The records of a run, replayed in order, give back its state. */
export interface IterationRecord {
  line: Iteration;
  cuts: MasterCut[];
  lower: number;
  /** Only where this iteration found it. */
  best?: Incumbent;
  /** The least cost evaluated anywhere, at fractional plans too. */
  relaxedUpper: number;
}

/** The blocks' outcomes are stored flat: there may be hundreds of thousands. */
interface Stored extends Omit<IterationRecord, 'best'> {
  formatVersion: number;
  best?: Omit<Incumbent, 'blocks'> & { values: Float64Array; outputCounts: Int32Array; outputs: Float64Array };
}

const FORMAT_VERSION = 1;

export function encodeRecord({ best, ...rest }: IterationRecord): Uint8Array {
  const stored: Stored = { formatVersion: FORMAT_VERSION, ...rest };
  if (best) {
    const { blocks, value, plan } = best;
    stored.best = {
      value,
      plan,
      values: Float64Array.from(blocks, (block) => block.value),
      outputCounts: Int32Array.from(blocks, (block) => block.outputs.length),
      outputs: Float64Array.from(blocks.flatMap((block) => [...block.outputs])),
    };
  }
  return pack(stored);
}

export function decodeRecord(bytes: Uint8Array): IterationRecord {
  const { formatVersion, best, ...rest } = unpack(bytes) as Stored;
  if (formatVersion !== FORMAT_VERSION) {
    throw new InputError(
      `The checkpoint has format version ${formatVersion}. Upgrade Centrecut, or run without --resume.`,
    );
  }
  if (!best) return rest;
  let at = 0;
  const blocks = Array.from(best.values, (value, b) => ({
    value,
    outputs: best.outputs.slice(at, (at += best.outputCounts[b])),
  }));
  return { ...rest, best: { value: best.value, plan: best.plan, blocks } };
}
