import { meanPlane, type Plane } from '../cut-store.ts';

/** The tiers divide the weight down to this share of it. What is left joins the last. */
const LAST_SHARE = 1 / 256;

/**
 * Sorts cuts by weight into at most so many tiers, each with a like share of the weight that is left, and gives each
 * tier's weighted mean. Whatever the weights are, those are true cuts. With more tiers an LP can correct the weights.
 */
export function tieredMeans(cuts: readonly Plane[], weights: Float64Array, tiers: number): Plane[] {
  const usable = weights.map((weight) => (weight > 0 && weight < 1e300 ? weight : 0));
  const total = usable.reduce((sum, weight) => sum + weight);
  const members = new Map<number, number[]>();
  let left = total;
  for (const i of [...cuts.keys()].sort((a, b) => usable[b] - usable[a])) {
    const depth = left > LAST_SHARE * total ? Math.log(left / total) / Math.log(LAST_SHARE) : 1;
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
