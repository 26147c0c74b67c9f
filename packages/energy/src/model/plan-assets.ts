import { converterPlants } from '../assets/converter.ts';
import { operateDemands } from '../assets/demand.ts';
import { hubFor, planField } from '../assets/field.ts';
import { generatorPlants } from '../assets/generator.ts';
import { obeyKirchhoff } from '../assets/kirchhoff.ts';
import { planLink } from '../assets/link.ts';
import { planStorage, type Store } from '../assets/storage.ts';
import { sitesOf } from '../case/defaults.ts';
import { valueAt } from '../case/value.ts';
import { scaled } from './amount.ts';
import type { Asset } from './asset.ts';
import { CapacityLimits } from './capacity-limits.ts';
import { planCapacity, type Capacity } from './capacity.ts';
import type { Operate } from './operation.ts';
import { writeReserveMargins, type Supplier } from './reserve-margins.ts';
import type { Strategy } from './strategy.ts';

function storeSuppliers({ asset, terms, power }: Store): Supplier[] {
  if (!power) return [];
  const delivers: Supplier['delivers'] = (node) =>
    scaled(power.inService[node.index], terms.powerAt === 'grid' ? 1 : valueAt(terms.dischargeEfficiency, node, 1));
  return [{ asset, region: asset.region, delivers }];
}

/** Writes the strategic side of every asset, and returns what adds each to a node's operation. */
export function planAssets(strategy: Strategy): Operate[] {
  const { planning } = strategy;
  const { fields = [], generators = [], converters = [], storage = [] } = planning;
  const platforms = new Map(fields.map((field) => [field.name, planField(strategy, field)]));
  const sites = [
    ...generators.flatMap((generator) => generatorPlants(strategy, generator)),
    ...converters.flatMap((converter) => converterPlants(strategy, converter)),
  ];
  const limits = new CapacityLimits(strategy, sites);
  const capacities = new Map<Asset, Capacity>();
  const plants = sites.map(({ asset, terms, operate, delivers }): Supplier & { operate: Operate } => {
    const capacity = planCapacity(strategy, asset, terms, { ...limits.around(asset), ...hubFor(terms, platforms) });
    capacities.set(asset, capacity);
    return {
      asset,
      region: asset.region,
      delivers: (node) => delivers(capacity.inService[node.index], node),
      operate: (operation) => operate(operation, capacity.inService[operation.node.index]),
    };
  });
  limits.write(capacities);
  const stores = storage
    .flatMap((store) => sitesOf(store, planning))
    .map((site) => planStorage(strategy, site, platforms));
  limits.writeWithStores(capacities, stores);
  const links = (planning.links ?? []).map((link) => planLink(strategy, link, platforms, capacities));
  writeReserveMargins(strategy, [
    ...plants,
    ...stores.flatMap(storeSuppliers),
    ...links.flatMap(({ suppliers }) => suppliers),
  ]);
  return [
    ...[...plants, ...stores, ...links, ...platforms.values()].map(({ operate }) => operate),
    obeyKirchhoff,
    (operation) => operateDemands(strategy, operation),
  ];
}
