import { runWithRetries, type LpInstance } from '@centrecut/lp';
import { compensatedDot, dot, LinearBuilder, linkedValues, ROUNDING, type Program } from '@centrecut/program';
import { meanPlane, usableWeights, type BlockCut, type Plane } from '../cuts/cut.ts';
import type { Siblings } from './siblings.ts';

/** A sibling's cut, with what it says that the sibling costs at the point. */
export interface Inferred extends BlockCut {
  value: number;
}

/** The cuts of the solves that had the same prices. */
interface Priced {
  prices: Float64Array;
  cuts: Plane[];
}

function highest(cuts: readonly Plane[], linked: Float64Array): Plane & { value: number } {
  let [best, most] = [cuts[0], -Infinity];
  for (const cut of cuts) {
    const value = cut.constant + dot(cut.slopes, linked);
    if (value > most) [best, most] = [cut, value];
  }
  return { ...best, value: most };
}

/** Whether the mixture's prices are no higher than these, and the same where that is needed. The LP only proposes it. */
function isNoDearer(known: readonly Priced[], weights: Float64Array, own: Float64Array, monotone: boolean[]): boolean {
  return (
    weights.some(Boolean) &&
    own.every((price, k) => {
      const { value, size } = compensatedDot(
        weights,
        known.map(({ prices }) => prices[k] - price),
      );
      return (monotone[k] ? value : Math.abs(value)) <= 10 * ROUNDING * size;
    })
  );
}

/**
 * Bounds every sibling from below with the solves of any of them. A block's cost is convex in x and concave in its
 * prices, so a mixture of cuts holds wherever the same mixture of their prices is no higher than the block's own.
 */
export class FamilyOracle {
  private readonly byPrices = new Map<string, Priced>();

  constructor(
    private readonly program: Program,
    readonly family: Siblings,
  ) {}

  learn(member: number, { constant, slopes, duals }: Plane): void {
    const prices = this.family.prices[member];
    const priced = this.byPrices.get(prices.join()) ?? { prices, cuts: [] };
    priced.cuts.push({ constant, slopes: slopes.slice(), duals });
    this.byPrices.set(prices.join(), priced);
  }

  /** The best mixture at x for each of these members; undefined where no mixture has prices low enough. */
  infer(instance: LpInstance, members: readonly number[], x: Float64Array): (Inferred | undefined)[] {
    const known = [...this.byPrices.values()];
    const { blocks, prices, monotone } = this.family;
    if (known.length === 0 || members.length === 0) return members.map(() => undefined);
    const mixture = new LinearBuilder();
    for (const _ of known) mixture.column();
    for (let row = 0; row <= monotone.length; row++) {
      known.forEach((priced, j) => mixture.term(j, row < monotone.length ? priced.prices[row] : 1));
      mixture.endRow(1, 1);
    }
    return instance.with(mixture.finish(), { primal_feasibility_tolerance: 1e-10, presolve: 'off' }, (model) =>
      members.map((member) => {
        const block = blocks[member];
        const linked = linkedValues(this.program.blocks[block].links, x);
        const parts = known.map(({ cuts }) => highest(cuts, linked));
        const top = parts.reduce((best, { value }, j) => (value > parts[best].value ? j : best), 0);
        const own = prices[member];
        if (known[top].prices.every((price, k) => (monotone[k] ? price <= own[k] : price === own[k])))
          return { block, kind: 'optimality' as const, ...parts[top] };
        const size = Math.abs(parts[top].value) || 1;
        model.setCosts(Float64Array.from(parts, ({ value }) => Math.min((-1e3 * value) / size, 1e9)));
        const upper = Float64Array.of(...own, 1);
        model.setRowBounds(
          upper.map((price, row) => (monotone[row] ? -Infinity : price)),
          upper,
        );
        if (runWithRetries(model) !== 'optimal') return undefined;
        const weights = usableWeights(model.solution().colValue).map((weight) => (weight > ROUNDING ? weight : 0));
        if (!isNoDearer(known, weights, own, monotone)) return undefined;
        const cut = meanPlane(parts, weights);
        return { block, kind: 'optimality' as const, ...cut, value: cut.constant + dot(cut.slopes, linked) };
      }),
    );
  }
}
