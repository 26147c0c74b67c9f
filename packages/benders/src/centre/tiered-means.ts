import { meanPlane, usableWeights, type Plane } from '../cuts/cut.ts';
import { AGGREGATION } from '../tuning.ts';

/**
 * Sorts cuts by weight into at most so many tiers, each with a like share of the weight that is left, and gives each
 * tier's weighted mean. Whatever the weights are, those are true cuts. With more tiers an LP can correct the weights.
 */
export function tieredMeans(cuts: readonly Plane[], weights: Float64Array, tiers: number): Plane[] {
  const { lastShare } = AGGREGATION;
  const usable = usableWeights(weights);
  const total = usable.reduce((sum, weight) => sum + weight);
  const members = new Map<number, number[]>();
  let left = total;
  for (const i of [...cuts.keys()].sort((a, b) => usable[b] - usable[a])) {
    const depth = left > lastShare * total ? Math.log(left / total) / Math.log(lastShare) : 1;
    const tier = Math.min(Math.floor(depth * tiers), tiers - 1);
    members.set(tier, [...(members.get(tier) ?? []), i]);
    left -= usable[i];
  }
  return [...members.values()].map((tier) =>
    meanPlane(
      tier.map((i) => cuts[i]),
      Float64Array.from(tier, (i) => usable[i]),
    ),
  );
}
