import { linkedValues, type Program } from '@centrecut/program';
import type { Siblings } from './siblings.ts';

/** An iteration solves one in this many of a family, rounded up. */
const SIBLINGS_PER_SOLVE = 100;
/** A link counts as spread over at least this share of the widest link's range, so that dust decides nothing. */
const LEAST_SPREAD = 0.3;

function spreadOf(positions: readonly Float64Array[], k: number): number {
  const values = positions.map((position) => position[k]);
  return (
    values.reduce((most, value) => Math.max(most, value)) - values.reduce((least, value) => Math.min(least, value))
  );
}

/** Where a family has been solved, in the space of its links and prices, and so which members need it most. */
export class Coverage {
  private readonly solvedAt: Float64Array[] = [];

  constructor(
    private readonly program: Program,
    private readonly family: Siblings,
  ) {}

  note(member: number, x: Float64Array): void {
    this.solvedAt.push(this.position(member, x));
  }

  /** The members that weigh most and lie farthest from every solve so far. */
  leastCovered(x: Float64Array): number[] {
    const blocks = this.family.blocks.map((block) => this.program.blocks[block]);
    const positions = blocks.map((_, member) => this.position(member, x));
    const scales = this.scales(positions, blocks[0].links.length);
    const distance = (a: Float64Array, b: Float64Array): number => {
      let sum = 0;
      for (let k = 0; k < a.length; k++) sum += ((a[k] - b[k]) * scales[k]) ** 2;
      return sum;
    };
    let nearest = positions.map((position) =>
      this.solvedAt.reduce((least, at) => Math.min(least, distance(position, at)), 1e9),
    );
    const chosen: number[] = [];
    while (chosen.length < blocks.length / SIBLINGS_PER_SOLVE) {
      const scores = nearest.map((far, member) => (chosen.includes(member) ? -1 : far * blocks[member].weight));
      const next = scores.reduce((best, score, member) => (score > scores[best] ? member : best), 0);
      chosen.push(next);
      nearest = nearest.map((far, member) => Math.min(far, distance(positions[member], positions[next])));
    }
    return chosen;
  }

  private position(member: number, x: Float64Array): Float64Array {
    const { links } = this.program.blocks[this.family.blocks[member]];
    return Float64Array.of(...linkedValues(links, x), ...this.family.prices[member]);
  }

  private scales(positions: readonly Float64Array[], links: number): Float64Array {
    const spreads = positions[0].map((_, k) => spreadOf(positions, k));
    let widest = 0;
    for (let k = 0; k < links; k++) widest = Math.max(widest, spreads[k], 0.01 * Math.abs(positions[0][k]));
    return spreads.map((spread, k) => 1 / (Math.max(spread, k < links ? LEAST_SPREAD * widest : 0) || 1));
  }
}
