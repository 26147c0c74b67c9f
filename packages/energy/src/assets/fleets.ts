import type { PlantTerms, Unit } from '../case/assets.ts';
import { listedAt, type Stock } from '../case/units.ts';
import { known, type Amount } from '../model/amount.ts';
import type { Asset } from '../model/asset.ts';
import type { Node } from '../model/timeline.ts';

/** The part of a plant's capacity that runs on the same terms. */
export interface Fleet<Terms> {
  /** Unique among a node's fleets. */
  id: string;
  terms: Terms;
  capacity: Amount;
}

/** Listed units with an efficiency or a cost of their own run apart, so that they keep their place in the merit order. */
export function fleetsOf<Terms extends PlantTerms & Stock>(
  asset: Asset,
  terms: Terms,
  capacity: Amount,
  node: Node,
): Fleet<Terms>[] {
  const alike = new Map<string, Unit[]>();
  for (const unit of terms.units ?? []) {
    if ((unit.efficiency ?? unit.variableCost) === undefined) continue;
    const key = `${unit.efficiency} ${unit.variableCost}`;
    if (!alike.get(key)?.push(unit)) alike.set(key, [unit]);
  }
  if (alike.size === 0) return [{ id: asset.id, terms, capacity }];
  const apart = [...alike.values()].map((units, k) => {
    const [{ efficiency = terms.efficiency, variableCost = terms.variableCost }] = units;
    const size = listedAt({ units, lifetime: terms.lifetime }, node.year);
    return { id: `${asset.id},units${k + 1}`, terms: { ...terms, efficiency, variableCost }, capacity: known(size) };
  });
  const taken = apart.reduce((sum, fleet) => sum + fleet.capacity.constant, 0);
  // The two sums add the same units in another order, so where nothing is left they differ by rounding.
  const less = (size: number): number => (size - taken > 1e-12 * taken ? size - taken : 0);
  const rest =
    capacity.variable === undefined
      ? known(less(capacity.constant))
      : { ...capacity, constant: capacity.constant - taken, min: less(capacity.min), max: less(capacity.max) };
  return [{ id: asset.id, terms, capacity: rest }, ...apart];
}
