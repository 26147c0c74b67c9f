import type { PlantTerms, Site } from '../case/assets.ts';
import type { Profiles } from '../case/profiles.ts';
import { valueAt } from '../case/value.ts';
import type { Hourly, Shape } from '../model/operation.ts';
import type { Node } from '../model/timeline.ts';

/** The least output of a plant. It never exceeds what is `available`, whose amount is availability × capacity. */
export function mustRun(
  profiles: Profiles,
  terms: Site<PlantTerms>,
  node: Node,
  available: Hourly,
): Hourly | undefined {
  const own = profiles.factor(terms.minOutputProfile, terms.minOutputColumn, terms.region);
  const share = valueAt(terms.minOutput, node, own ? 1 : 0) / valueAt(terms.availability, node, 1);
  if (share === 0) return undefined;
  const { amount, profile } = available;
  const shape: Shape = ({ columns }, hour) =>
    Math.min(share * (own ? columns[own.index][hour] : 1), profile ? columns[profile.index][hour] : 1);
  return { amount, shape };
}
