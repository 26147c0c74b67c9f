import type { Field, Sizing } from '../case/assets.ts';
import { valueAt } from '../case/value.ts';
import { complement, NOTHING, scaled, sumOf, type Amount } from '../model/amount.ts';
import { joinNames, type Asset } from '../model/asset.ts';
import type { Surroundings } from '../model/capacity.ts';
import { offerChange, stateAfter, type Chances } from '../model/change.ts';
import type { Operate, Operation } from '../model/operation.ts';
import type { Strategy } from '../model/strategy.ts';
import type { Node } from '../model/timeline.ts';

/** A field's fate, by node: 1 while it produces, and 1 once it is a hub. */
export interface Platform {
  producing: Amount[];
  hub: Amount[];
  operate: Operate;
}

/** By field name. */
export type Platforms = ReadonlyMap<string, Platform>;

export function hubFor({ hub }: Sizing, platforms: Platforms): Surroundings {
  return { hub: hub === undefined ? undefined : platforms.get(hub)?.hub };
}

function keepBooks(strategy: Strategy, asset: Asset, field: Field, node: Node, amount: Amount): void {
  const { fuels = [], co2 } = strategy.planning;
  const revenue = sumOf(Object.entries(field.production ?? {}), ([sold, energy]) => {
    const fuel = fuels.find(({ name }) => name === sold);
    const hourly = strategy.profiles.factor(fuel?.priceProfile, fuel?.priceColumn, field.region);
    return valueAt(energy, node) * valueAt(fuel?.price, node, hourly ? 1 : 0) * (hourly?.mean ?? 1);
  });
  const entry = { asset, node, amount };
  strategy.pay('revenue', entry, -node.yearlyWeight * revenue);
  strategy.pay('upkeep', entry, node.yearlyWeight * valueAt(field.upkeep, node));
  strategy.pay('co2', entry, node.yearlyWeight * valueAt(field.emissions, node) * valueAt(co2?.price, node));
}

function operateField(strategy: Strategy, operation: Operation, asset: Asset, field: Field, producing: Amount): void {
  if (producing.max === 0) return;
  const { node } = operation;
  const profile = strategy.profiles.of(field);
  for (const [carrier, load] of Object.entries(field.draws ?? {})) {
    operation.bus(field.region, carrier).loads.push({ asset, amount: scaled(producing, valueAt(load, node)), profile });
  }
  for (const [carrier, most] of Object.entries(field.supplies ?? {})) {
    const limit = [{ amount: scaled(producing, valueAt(most, node)) }];
    operation.add({ kind: 'supply', id: joinNames(field.name, carrier), asset, limit }, [[field.region, carrier, 1]]);
  }
  const emissions = valueAt(field.emissions, node);
  if (emissions !== 0) operation.steadyEmissions.push({ asset, amount: scaled(producing, emissions) });
}

export function planField(strategy: Strategy, field: Field): Platform {
  const { name, region, closeBy = Infinity } = field;
  const asset: Asset = { id: joinNames(name), kind: 'field', name, group: 'field', region, carrier: '', unit: 'MW' };
  const abandoned = offerChange(strategy, 'abandon', asset, field.abandonment);
  const retrofitted = offerChange(strategy, 'retrofit', asset, field.retrofit);
  const either: Chances = (node) => [...abandoned(node), ...retrofitted(node)];
  const closed = stateAfter(strategy, 'closed', asset, either, closeBy);
  const producing = strategy.nodes.map(({ index, year }) => (year >= closeBy ? NOTHING : complement(closed[index])));
  const hub = stateAfter(strategy, 'retrofitted', asset, retrofitted);
  for (const node of strategy.operating) {
    keepBooks(strategy, asset, field, node, producing[node.index]);
    const hubUpkeep = node.yearlyWeight * valueAt(field.retrofit?.upkeep, node);
    strategy.pay('upkeep', { asset, node, amount: hub[node.index] }, hubUpkeep);
  }
  const operate: Operate = (operation) =>
    operateField(strategy, operation, asset, field, producing[operation.node.index]);
  return { producing, hub, operate };
}
