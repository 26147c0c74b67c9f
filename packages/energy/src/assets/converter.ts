import type { Converter } from '../case/assets.ts';
import { sitesOf } from '../case/defaults.ts';
import { valueAt } from '../case/value.ts';
import { scaled } from '../model/amount.ts';
import type { Strategy } from '../model/strategy.ts';
import { operatePlant, siteAsset, type Plant } from './plant.ts';

export function converterPlants(strategy: Strategy, converter: Converter): Plant[] {
  return sitesOf(converter, strategy.planning).map((terms) => {
    const asset = siteAsset('converter', terms, terms.output);
    const operate: Plant['operate'] = (operation, capacity) => {
      const efficiency = valueAt(terms.efficiency, operation.node, 1);
      const process = {
        capacity: terms.capacityOf === 'input' ? scaled(capacity, efficiency) : capacity,
        input: { carrier: terms.input, rate: 1 / efficiency },
      };
      operatePlant(strategy, operation, { asset, terms }, process);
    };
    return { asset, terms, operate };
  });
}
