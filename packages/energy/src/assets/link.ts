import type { Link, LinkRetrofit } from '../case/assets.ts';
import { mainCarrier } from '../case/defaults.ts';
import { valueAt } from '../case/value.ts';
import { complement, scaled, type Amount } from '../model/amount.ts';
import { joinNames, type Asset } from '../model/asset.ts';
import { existingAt, keepInService, planCapacity, type Capacity } from '../model/capacity.ts';
import { offerChange, stateAfter } from '../model/change.ts';
import type { Operate, Operation } from '../model/operation.ts';
import { label, type Strategy } from '../model/strategy.ts';
import type { Node } from '../model/timeline.ts';
import { hubFor, type Platforms } from './field.ts';

function linkAsset({ name, group, from, to }: Link, carrier: string): Asset {
  return {
    id: joinNames(name),
    kind: 'link',
    name,
    group: group ?? `${carrier} link`,
    region: from,
    to,
    carrier,
    unit: 'MW',
  };
}

function operateLink(operation: Operation, asset: Asset, link: Link, capacity: Amount): void {
  if (capacity.max === 0) return;
  const { node } = operation;
  const { id, carrier } = asset;
  const terms = { id, asset, limit: [{ amount: capacity }], costs: { variable: valueAt(link.variableCost, node) } };
  const send = (kind: 'flow' | 'reverse-flow', from: string, to: string, efficiency: number): void => {
    operation.add({ kind, ...terms }, [
      [from, carrier, -1],
      [to, carrier, efficiency],
    ]);
  };
  send('flow', link.from, link.to, valueAt(link.efficiency, node, 1));
  if (!link.oneWay)
    send('reverse-flow', link.to, link.from, valueAt(link.reverseEfficiency ?? link.efficiency, node, 1));
}

/** A pipeline that carries its own carrier until it is retrofitted, and only the new one afterwards. */
function planRetrofit(
  strategy: Strategy,
  asset: Asset,
  link: Link,
  retrofit: LinkRetrofit,
  platforms: Platforms,
): Operate {
  const renewed = { ...linkAsset({ ...link, group: undefined }, retrofit.carrier), id: `${asset.id},retrofitted` };
  const done = stateAfter(strategy, 'retrofitted', asset, offerChange(strategy, 'retrofit', asset, retrofit));
  const before = (node: Node): Amount => scaled(complement(done[node.index]), existingAt(link, node));
  const after = (node: Node): Amount => scaled(done[node.index], valueAt(retrofit.capacity, node));
  for (const node of strategy.operating) {
    const existing = existingAt(link, node);
    keepInService(strategy, { asset, node, amount: before(node), existing }, valueAt(link.upkeep, node));
    keepInService(strategy, { asset: renewed, node, amount: after(node), existing: 0 }, valueAt(retrofit.upkeep, node));
    for (const [field, { producing }] of platforms) {
      if (!retrofit.afterFields?.includes(field)) continue;
      const name = label('after-field', joinNames(link.name, field), node);
      strategy.constrain(name, [done[node.index], producing[node.index]], -Infinity, 1);
    }
  }
  const { efficiency } = retrofit;
  const renewedLink = efficiency === undefined ? link : { ...link, efficiency, reverseEfficiency: efficiency };
  return (operation) => {
    operateLink(operation, asset, link, before(operation.node));
    operateLink(operation, renewed, renewedLink, after(operation.node));
  };
}

export function planLink(
  strategy: Strategy,
  link: Link,
  platforms: Platforms,
  plants: ReadonlyMap<Asset, Capacity>,
): Operate {
  const asset = linkAsset(link, link.carrier ?? mainCarrier(strategy.planning));
  if (link.retrofit) return planRetrofit(strategy, asset, link, link.retrofit, platforms);
  const { capitalCostPerKm, length = 0 } = link;
  const capitalCost = (node: Node): number =>
    valueAt(link.capitalCost, node) + length * valueAt(capitalCostPerKm, node);
  const around = { ...hubFor(link, platforms), ...(capitalCostPerKm === undefined ? {} : { capitalCost }) };
  const { inService } = planCapacity(strategy, asset, link, around);
  for (const end of new Set(link.limitedByGenerationIn)) {
    const local = [...plants].filter(
      ([{ kind, region, carrier }]) => kind === 'generator' && region === end && carrier === asset.carrier,
    );
    for (const node of strategy.operating) {
      const terms = [scaled(inService[node.index], -1), ...local.map(([, plant]) => plant.inService[node.index])];
      strategy.constrain(label('within-generation', joinNames(link.name, end), node), terms, 0, Infinity);
    }
  }
  return (operation) => operateLink(operation, asset, link, inService[operation.node.index]);
}
