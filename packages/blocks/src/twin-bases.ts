import { blockData, linkedValues, twinNumbering, type Program } from '@centrecut/program';

/** A basis is sought among this many twins, those solved last. */
const CANDIDATES = 256;
const COST_SAMPLE = 101;

/** The mean of the entries' relative differences, so that no large entry drowns the others. */
function relativeDistance(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < a.length; k++)
    if (a[k] !== b[k]) sum += Math.abs(a[k] - b[k]) / (Math.abs(a[k]) + Math.abs(b[k]));
  return sum / Math.max(1, a.length);
}

/** Twins are blocks with the same rows and bounds. This finds the one that was solved most like a block is about to be. */
export class TwinBases {
  readonly familyOf: (block: number) => number;
  /** By family, and then by block with the latest last: the linked values at which it found its basis. */
  private readonly solved = new Map<number, Map<number, Float64Array>>();
  private readonly sizes = new Map<number, number>();
  private readonly costs = new Map<number, Float64Array>();

  constructor(private readonly program: Program) {
    this.familyOf = twinNumbering(program);
    for (const block of program.blocks.keys()) {
      this.sizes.set(this.familyOf(block), (this.sizes.get(this.familyOf(block)) ?? 0) + 1);
    }
  }

  hasTwins(block: number): boolean {
    return this.sizes.get(this.familyOf(block))! > 1;
  }

  hasBasis(family: number): boolean {
    return this.solved.has(family);
  }

  note(block: number, point: Float64Array): void {
    if (!this.hasTwins(block)) return;
    const family = this.solved.get(this.familyOf(block)) ?? new Map<number, Float64Array>();
    this.solved.set(this.familyOf(block), family);
    family.delete(block);
    family.set(block, linkedValues(this.program.blocks[block].links, point));
    if (family.size > CANDIDATES) family.delete(family.keys().next().value!);
  }

  /** By the linked values and the costs. It may be the block itself. */
  nearest(block: number, point: Float64Array): number | undefined {
    const family = this.solved.get(this.familyOf(block));
    if (!family) return undefined;
    const values = linkedValues(this.program.blocks[block].links, point);
    const cost = this.costOf(block);
    let best: number | undefined;
    let least = Infinity;
    for (const [twin, at] of family) {
      const distance = relativeDistance(values, at) + relativeDistance(cost, this.costOf(twin));
      if (distance <= least) [best, least] = [twin, distance];
    }
    return best;
  }

  /** An even sample of the block's costs, which is enough to tell a high fuel price from a low one. */
  private costOf(block: number): Float64Array {
    let sample = this.costs.get(block);
    if (!sample) {
      const { cost } = blockData(this.program, block);
      const stride = Math.ceil(cost.length / COST_SAMPLE);
      this.costs.set(block, (sample = cost.filter((_, j) => j % stride === 0)));
    }
    return sample;
  }
}
