import type { Converter } from '../case/assets.ts';
import { sitesOf } from '../case/defaults.ts';
import { valueAt } from '../case/value.ts';
import { scaled, type Amount } from '../model/amount.ts';
import type { Strategy } from '../model/strategy.ts';
import type { Node } from '../model/timeline.ts';
import { fleetsOf, type Fleet } from './fleets.ts';
import { operatePlant, siteAsset, type Plant, type Process } from './plant.ts';

export function converterPlants(strategy: Strategy, converter: Converter): Plant[] {
  return sitesOf(converter, strategy.planning).map((site) => {
    const asset = siteAsset('converter', site, site.output);
    const profile = strategy.profiles.factor(site.efficiencyProfile, site.efficiencyColumn, site.region);
    const ratedByInput = site.capacityOf === 'input';
    const processOf = ({ terms, capacity }: Fleet<typeof site>, node: Node): Process => {
      const efficiency = valueAt(terms.efficiency, node, 1);
      const { input: carrier } = terms;
      if (profile) return { capacity, hourlyInput: { carrier, efficiency, profile, rated: ratedByInput } };
      return {
        capacity: ratedByInput ? scaled(capacity, efficiency) : capacity,
        input: { carrier, rate: 1 / efficiency },
      };
    };
    const operate: Plant['operate'] = (operation, capacity) => {
      for (const fleet of fleetsOf(asset, site, capacity, operation.node)) {
        operatePlant(strategy, operation, { ...fleet, asset }, processOf(fleet, operation.node));
      }
    };
    // At its worst hour's efficiency, since that is when it is needed.
    const delivers = (capacity: Amount, node: Node): Amount =>
      ratedByInput ? scaled(capacity, valueAt(site.efficiency, node, 1) * (profile?.min ?? 1)) : capacity;
    return { asset, terms: site, operate, delivers };
  });
}
