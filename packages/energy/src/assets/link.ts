import type { Link, LinkRetrofit } from '../case/assets.ts';
import { mainCarrier } from '../case/defaults.ts';
import { valueAt } from '../case/value.ts';
import { complement, NOTHING, scaled, shifted, type Amount } from '../model/amount.ts';
import { joinNames, type Asset } from '../model/asset.ts';
import { existingAt, keepInService, planCapacity, type Capacity } from '../model/capacity.ts';
import { offerChange, stateAfter } from '../model/change.ts';
import type { Operate, Operation } from '../model/operation.ts';
import type { Supplier } from '../model/reserve-margins.ts';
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

/** A link's usable MW at a node: from `from` to `to`, and back. */
type Limits = [forward: Amount, reverse: Amount];

/** A link as it is before a retrofit, or after it. */
interface Stage {
  asset: Asset;
  link: Link;
  limits: (node: Node) => Limits;
}

function usable(link: Link, node: Node, forward: Amount, reverse = forward): Limits {
  const { availability, reverseAvailability = availability } = link;
  const back = link.oneWay ? NOTHING : scaled(reverse, valueAt(reverseAvailability, node, 1));
  return [scaled(forward, valueAt(availability, node, 1)), back];
}

function reverseExistingAt(link: Link, node: Node): number {
  return existingAt({ ...link, existing: link.reverseExisting ?? link.existing }, node);
}

function directionsOf(
  { link, limits }: Stage,
  node: Node,
): { kind: 'flow' | 'reverse-flow'; from: string; to: string; efficiency: number; most: Amount }[] {
  const { from, to, efficiency, reverseEfficiency = efficiency } = link;
  const [forward, reverse] = limits(node);
  return [
    { kind: 'flow', from, to, efficiency: valueAt(efficiency, node, 1), most: forward },
    { kind: 'reverse-flow', from: to, to: from, efficiency: valueAt(reverseEfficiency, node, 1), most: reverse },
  ];
}

function operateLink(operation: Operation, stage: Stage): void {
  const { node } = operation;
  const { asset, link } = stage;
  const { id, carrier } = asset;
  const costs = { variable: valueAt(link.variableCost, node) };
  const flows = directionsOf(stage, node)
    .filter(({ most }) => most.max > 0)
    .map(({ kind, from, to, efficiency, most }) => ({
      activity: operation.add({ kind, id, asset, limit: [{ amount: most }], costs }, [
        [from, carrier, -1],
        [to, carrier, efficiency],
      ]),
      rate: kind === 'flow' ? 1 : -1,
    }));
  const { reactance } = link;
  if (reactance === undefined || flows.length === 0) return;
  operation.lines.push({ from: joinNames(link.from, carrier), to: joinNames(link.to, carrier), reactance, flows });
}

function suppliersOf(stage: Stage): Supplier[] {
  const { asset, link } = stage;
  return [link.to, link.from].map((region, back) => ({
    asset,
    region,
    from: back ? link.to : link.from,
    delivers: (node) => {
      const { most, efficiency } = directionsOf(stage, node)[back];
      return scaled(most, efficiency);
    },
  }));
}

/** A pipeline that carries its own carrier until it is retrofitted, and only the new one afterwards. */
function planRetrofit(
  strategy: Strategy,
  asset: Asset,
  link: Link,
  retrofit: LinkRetrofit,
  platforms: Platforms,
): Stage[] {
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
  const back = (node: Node): Amount => scaled(complement(done[node.index]), reverseExistingAt(link, node));
  return [
    { asset, link, limits: (node) => usable(link, node, before(node), back(node)) },
    { asset: renewed, link: renewedLink, limits: (node) => usable(link, node, after(node)) },
  ];
}

function planStages(
  strategy: Strategy,
  link: Link,
  platforms: Platforms,
  plants: ReadonlyMap<Asset, Capacity>,
): Stage[] {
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
  const limits = (node: Node): Limits => {
    const forward = inService[node.index];
    return usable(link, node, forward, shifted(forward, reverseExistingAt(link, node) - existingAt(link, node)));
  };
  return [{ asset, link, limits }];
}

export function planLink(
  strategy: Strategy,
  link: Link,
  platforms: Platforms,
  plants: ReadonlyMap<Asset, Capacity>,
): { operate: Operate; suppliers: Supplier[] } {
  const stages = planStages(strategy, link, platforms, plants);
  return {
    operate: (operation) => stages.forEach((stage) => operateLink(operation, stage)),
    suppliers: stages.flatMap(suppliersOf),
  };
}
