import type { Generator } from '../case/assets.ts';
import { mainCarrier, sitesOf } from '../case/defaults.ts';
import { valueAt } from '../case/value.ts';
import type { Strategy } from '../model/strategy.ts';
import { operatePlant, siteAsset, type Plant } from './plant.ts';

export function generatorPlants(strategy: Strategy, generator: Generator): Plant[] {
  const { planning, profiles } = strategy;
  return sitesOf(generator, planning).map((terms) => {
    const asset = siteAsset('generator', terms, terms.carrier ?? mainCarrier(planning));
    const fuel = planning.fuels?.find(({ name }) => name === terms.fuel);
    const inflow = profiles.column(terms.inflow, terms.profileColumn ?? terms.region);
    const operate: Plant['operate'] = (operation, capacity) => {
      const { node } = operation;
      const efficiency = valueAt(terms.efficiency, node, 1);
      const process = {
        capacity,
        inflow: inflow && { profile: inflow, scale: valueAt(terms.inflowScale, node, 1) },
        fuelCost: valueAt(fuel?.price, node) / efficiency,
        fuelEmissions: valueAt(fuel?.emissions, node) / efficiency,
        biogenic: fuel?.biogenic,
      };
      operatePlant(strategy, operation, { asset, terms }, process);
    };
    return { asset, terms, operate };
  });
}
