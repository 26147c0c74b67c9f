import type { Site, Sizing, Storage } from '../case/assets.ts';
import { mainCarrier } from '../case/defaults.ts';
import { valueAt } from '../case/value.ts';
import { NOTHING, scaled, type Amount } from '../model/amount.ts';
import type { Asset } from '../model/asset.ts';
import { planCapacity } from '../model/capacity.ts';
import type { Operate, Operation } from '../model/operation.ts';
import { label, type Strategy } from '../model/strategy.ts';
import { hubFor, type Platforms } from './field.ts';
import { siteAsset } from './plant.ts';

function operateStore(operation: Operation, asset: Asset, terms: Storage, energy: Amount, power?: Amount): void {
  const { id, region, carrier } = asset;
  const { retention = 1, level: start = 'cyclic' } = terms;
  const gainIn = valueAt(terms.chargeEfficiency, operation.node, 1);
  const gainOut = valueAt(terms.dischargeEfficiency, operation.node, 1);
  const limit = power && [{ amount: power }];
  const charge = operation.add({ kind: 'charge', id, asset, limit }, [[region, carrier, -1]]);
  const discharge = operation.add({ kind: 'discharge', id, asset, limit }, [[region, carrier, gainOut]]);
  const level = operation.add({ kind: 'level', id, asset, limit: [{ amount: energy }] });
  const edge = start === 'cyclic' ? undefined : scaled(energy, start);
  operation.rules.push((rows) => {
    for (let hour = 0; hour < rows.hours; hour++) {
      rows.term(level, hour, 1).term(charge, hour, -gainIn).term(discharge, hour, 1);
      if (hour === 0 && edge) rows.equals(edge);
      else rows.term(level, (hour || rows.hours) - 1, -retention).equals(NOTHING);
    }
    if (edge) rows.term(level, rows.hours - 1, 1).equals(edge);
  });
}

export function planStorage(strategy: Strategy, terms: Site<Storage>, platforms: Platforms): Operate {
  const asset = siteAsset('storage', terms, terms.carrier ?? mainCarrier(strategy.planning));
  const plan = (side: string, unit: Asset['unit'], sizing: Sizing): Amount[] =>
    planCapacity(strategy, { ...asset, id: `${asset.id},${side}`, unit }, sizing, hubFor(sizing, platforms)).inService;
  const energy = plan('energy', 'MWh', terms.energy ?? {});
  const { powerRatio } = terms;
  const implied = powerRatio === undefined ? undefined : energy.map((amount) => scaled(amount, powerRatio));
  const power = terms.power ? plan('power', 'MW', terms.power) : implied;
  if (terms.power && power && implied) {
    for (const node of strategy.operating) {
      const difference = [power[node.index], scaled(implied[node.index], -1)];
      strategy.constrain(label('power-ratio', asset.id, node), difference, 0, 0);
    }
  }
  return (operation) => {
    const { index } = operation.node;
    if ((power ?? energy)[index].max > 0) operateStore(operation, asset, terms, energy[index], power?.[index]);
  };
}
