import { linkedValues, twinNumbering, type Program } from '@centrecut/program';
import { relativeDistance, type CostSamples } from './likeness.ts';

/** A basis is sought among this many twins, those solved last. */
const CANDIDATES = 256;

/** Twins are blocks with the same rows and bounds. This finds the one that was solved most like a block is about to be. */
export class TwinBases {
  readonly familyOf: (block: number) => number;
  /** By family, and then by block with the latest last: the linked values at which it found its basis. */
  private readonly solved = new Map<number, Map<number, Float64Array>>();
  private readonly sizes = new Map<number, number>();

  constructor(
    private readonly program: Program,
    private readonly costs: CostSamples,
  ) {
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
    let best: number | undefined;
    let least = Infinity;
    for (const [twin, at] of family) {
      const distance = relativeDistance(values, at) + this.costs.distance(block, twin);
      if (distance <= least) [best, least] = [twin, distance];
    }
    return best;
  }
}
