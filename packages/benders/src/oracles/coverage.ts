import { joined, linkedValues, type Program } from '@centrecut/program';
import { ORACLES } from '../tuning.ts';
import type { Siblings } from './siblings.ts';

function spreadOf(positions: readonly Float64Array[], k: number): number {
  const values = positions.map((position) => position[k]);
  return (
    values.reduce((most, value) => Math.max(most, value)) - values.reduce((least, value) => Math.min(least, value))
  );
}

/** Where a family has been solved, in the space of its links and prices, and so which members need it most. */
export class Coverage {
  private readonly solvedAt: Float64Array[] = [];
  /** Summed over the solves. Negative for a link that acts like a capacity. */
  private readonly slopes: Float64Array;

  constructor(
    private readonly program: Program,
    private readonly family: Siblings,
  ) {
    this.slopes = new Float64Array(program.blocks[family.blocks[0]].links.length);
  }

  note(member: number, x: Float64Array, slopes: Float64Array): void {
    this.solvedAt.push(this.position(member, x));
    slopes.forEach((slope, k) => (this.slopes[k] += slope));
  }

  /**
   * Of these members, the `count` that weigh most and lie farthest from every solve so far. Slopes would choose worse:
   * they give no warning of a shortage that no solve has met.
   */
  leastCovered(x: Float64Array, members: readonly number[], count: number): number[] {
    const positions = this.family.blocks.map((_, member) => this.position(member, x));
    const distance = this.metric(positions);
    const left = members.map((member) => ({
      member,
      weight: this.program.blocks[this.family.blocks[member]].weight,
      nearest: this.solvedAt.reduce((least, at) => Math.min(least, distance(positions[member], at)), 1e9),
    }));
    const chosen: number[] = [];
    while (chosen.length < count && left.length > 0) {
      const next = left.reduce((best, other) =>
        other.nearest * other.weight > best.nearest * best.weight ? other : best,
      );
      left.splice(left.indexOf(next), 1);
      chosen.push(next.member);
      for (const other of left)
        other.nearest = Math.min(other.nearest, distance(positions[other.member], positions[next.member]));
    }
    return chosen;
  }

  private position(member: number, x: Float64Array): Float64Array {
    const { links } = this.program.blocks[this.family.blocks[member]];
    return joined([linkedValues(links, x), this.family.prices[member]]);
  }

  /** The squared distance from a member to a solve. */
  private metric(positions: readonly Float64Array[]): (member: Float64Array, solve: Float64Array) => number {
    const links = this.slopes.length;
    const spreads = positions[0].map((_, k) => spreadOf(positions, k));
    let widest = 0;
    for (let k = 0; k < links; k++) widest = Math.max(widest, spreads[k], 0.01 * Math.abs(positions[0][k]));
    // Signed so that the blind side is the positive one.
    const scales = spreads.map((spread, k) =>
      k < links
        ? (this.slopes[k] > 0 ? -1 : 1) / (Math.max(spread, ORACLES.leastSpread * widest) || 1)
        : 1 / (spread || 1),
    );
    return (member, solve) => {
      let sum = 0;
      for (let k = 0; k < scales.length; k++) {
        const step = (solve[k] - member[k]) * scales[k];
        sum += step * step * (step > 0 ? ORACLES.blindSide ** 2 : 1);
      }
      return sum;
    };
  }
}
