import type { PlantTerms, Site } from '../case/assets.ts';
import { valueAt } from '../case/value.ts';
import { scaled, type Amount } from '../model/amount.ts';
import { joinNames, type Asset } from '../model/asset.ts';
import type { Activity, ActivityTerms, Operation, RowWriter } from '../model/operation.ts';
import type { Strategy } from '../model/strategy.ts';

/** A generator or converter in one region. */
export interface Plant {
  asset: Asset;
  terms: Site<PlantTerms>;
  operate: (operation: Operation, capacity: Amount) => void;
}

/** What sets a kind of plant apart, per MWh of output. */
export interface Process {
  /** MW of output that the plant has. */
  capacity: Amount;
  fuelCost?: number;
  fuelEmissions?: number;
  biogenic?: boolean;
  input?: { carrier: string; rate: number };
  inflow?: ActivityTerms['inflow'];
}

export function siteAsset(kind: Asset['kind'], site: Site<{ name: string; group?: string }>, carrier: string): Asset {
  const { name, group = name, region } = site;
  return { id: joinNames(name, region), kind, name, group, region, carrier, unit: 'MW' };
}

function limitRamp(rows: RowWriter, output: Activity, sign: number, most: Amount, cyclic: boolean): void {
  for (let hour = cyclic ? 0 : 1; hour < rows.hours; hour++) {
    const before = (hour || rows.hours) - 1;
    rows.term(output, hour, sign).term(output, before, -sign).atMost(most);
  }
}

export function operatePlant(
  { planning, profiles }: Strategy,
  operation: Operation,
  { asset, terms }: Pick<Plant, 'asset' | 'terms'>,
  { capacity, fuelCost = 0, fuelEmissions = 0, biogenic, input, inflow }: Process,
): void {
  const { node } = operation;
  const availability = valueAt(terms.availability, node, 1);
  const profile = profiles.of(terms);
  const highest = availability * (profile?.max ?? 1);
  if (capacity.max === 0 || highest === 0) return;

  const produced = fuelEmissions + valueAt(terms.emissions, node);
  const captured = valueAt(terms.captureRate, node) * Math.max(0, produced);
  const emitted = produced - captured - (biogenic ? fuelEmissions : 0);
  const costs = {
    variable: valueAt(terms.variableCost, node),
    fuel: fuelCost,
    co2: emitted * valueAt(planning.co2?.price, node),
    'co2-storage': captured * valueAt(planning.co2?.storageCost, node),
  };
  const rates: [string, number][] = [[asset.carrier, 1]];
  if (input) rates.push([input.carrier, -input.rate]);
  for (const [carrier, rate] of Object.entries(terms.otherFlows ?? {})) rates.push([carrier, valueAt(rate, node)]);
  const limit = [{ amount: scaled(capacity, availability), profile }];
  const output = operation.add(
    { kind: 'output', id: asset.id, asset, limit, inflow, costs, emitted, captured },
    rates.map(([carrier, rate]) => [asset.region, carrier, rate]),
  );

  [terms.rampUp, terms.rampDown].forEach((ramp = Infinity, down) => {
    if (ramp >= highest) return;
    const most = scaled(capacity, ramp);
    operation.rules.push((rows) => limitRamp(rows, output, down ? -1 : 1, most, planning.cyclicRamps ?? false));
  });
}
