import type { Generator } from '../case/assets.ts';
import { mainCarrier, sitesOf } from '../case/defaults.ts';
import { valueAt } from '../case/value.ts';
import type { Strategy } from '../model/strategy.ts';
import { fleetsOf } from './fleets.ts';
import { operatePlant, siteAsset, type Plant } from './plant.ts';

export function generatorPlants(strategy: Strategy, generator: Generator): Plant[] {
  const { planning, profiles } = strategy;
  return sitesOf(generator, planning).map((site) => {
    const asset = siteAsset('generator', site, site.carrier ?? mainCarrier(planning));
    const fuel = planning.fuels?.find(({ name }) => name === site.fuel);
    const fuelProfile = profiles.factor(fuel?.priceProfile, fuel?.priceColumn, site.region);
    const inflow = profiles.column(site.inflow, site.profileColumn ?? site.region);
    const operate: Plant['operate'] = (operation, inService) => {
      const { node } = operation;
      for (const { id, terms, capacity } of fleetsOf(asset, site, inService, node)) {
        const efficiency = valueAt(terms.efficiency, node, 1);
        const process = {
          capacity,
          inflow: inflow && { profile: inflow, scale: valueAt(terms.inflowScale, node, 1) },
          fuelCost: valueAt(fuel?.price, node, fuelProfile ? 1 : 0) / efficiency,
          fuelProfile,
          fuelEmissions: valueAt(fuel?.emissions, node) / efficiency,
          biogenic: fuel?.biogenic,
        };
        operatePlant(strategy, operation, { id, asset, terms }, process);
      }
    };
    return { asset, terms: site, operate, delivers: (capacity) => capacity };
  });
}
