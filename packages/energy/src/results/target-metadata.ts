import { covers, inScope } from '../case/coverage.ts';
import { mainCarrier, sitesOf } from '../case/defaults.ts';
import { valueAt } from '../case/value.ts';
import type { Asset } from '../model/asset.ts';
import type { Model } from '../model/build-model.ts';
import type { Node } from '../model/timeline.ts';
import type { MarginMetadata, ShareMetadata } from './metadata.ts';

export function sharesOf({ resolved: { case: planning } }: Model, node: Node): ShareMetadata[] {
  const { energyShares = [], generators = [], converters = [], storage = [] } = planning;
  const reservoirs = storage.filter((store) => sitesOf(store, planning).some(({ inflow }) => inflow !== undefined));
  const makers = [...generators, ...converters, ...reservoirs];
  return energyShares.flatMap((target) => {
    const { name, region, carrier = mainCarrier(planning), of = 'demand' } = target;
    const regions = planning.regions.map((one) => one.name).filter((one) => inScope(target, one));
    const counted = makers.filter((maker) => covers(planning, target, { ...maker, region: regions[0] }));
    const [technologies, base] = [counted, makers].map((some) => some.map((maker) => maker.name));
    const scope = { name, region, carrier, regions, technologies, base: of === 'demand' ? undefined : base };
    return (['min', 'max'] as const).flatMap((side) =>
      target[side] === undefined ? [] : { ...scope, side, share: valueAt(target[side], node) },
    );
  });
}

export function marginsOf({ books }: Model, node: Node, indexOf: (asset: Asset) => number): MarginMetadata[] {
  return books.margins
    .filter((margin) => margin.node === node)
    .map(({ name, row, required, credits }) => ({
      name,
      row,
      required,
      credits: credits.map(({ asset, amount }) => ({ asset: indexOf(asset), amount })),
    }));
}
