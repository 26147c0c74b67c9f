import type { PlantTerms, Site } from '../case/assets.ts';
import type { Profile } from '../case/profiles.ts';
import { valueAt } from '../case/value.ts';
import { NOTHING, scaled, type Amount } from '../model/amount.ts';
import { joinNames, type Asset } from '../model/asset.ts';
import { priced, type Activity, type ActivityTerms, type Operation, type RowWriter } from '../model/operation.ts';
import type { Strategy } from '../model/strategy.ts';
import type { Node } from '../model/timeline.ts';
import { commit } from './commitment.ts';
import { mustRun } from './must-run.ts';

/** A generator or converter in one region. */
export interface Plant {
  asset: Asset;
  terms: Site<PlantTerms>;
  operate: (operation: Operation, capacity: Amount) => void;
  /** The MW of output that a capacity has. */
  delivers: (capacity: Amount, node: Node) => Amount;
}

/** What sets a kind of plant apart, per MWh of output. */
export interface Process {
  /** MW of output that the plant has. */
  capacity: Amount;
  fuelCost?: number;
  fuelProfile?: Profile;
  fuelEmissions?: number;
  biogenic?: boolean;
  input?: { carrier: string; rate: number };
  /** An input at an efficiency that varies by the hour. Where it is `rated`, `capacity` is MW of that input. */
  hourlyInput?: { carrier: string; efficiency: number; profile: Profile; rated: boolean };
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

/** The input is an activity of its own, so that each balance keeps the same rates in all hours. */
function addInput(
  operation: Operation,
  output: Activity,
  terms: Pick<ActivityTerms, 'limit' | 'least'> & { asset: Asset },
  { carrier, efficiency, profile }: NonNullable<Process['hourlyInput']>,
): Activity {
  const input = operation.add({ kind: 'input', id: output.id, ...terms }, [[terms.asset.region, carrier, -1]]);
  operation.rules.push((rows) => {
    for (let hour = 0; hour < rows.hours; hour++) {
      rows.term(output, hour, -1).profiledTerm(input, hour, efficiency, profile).equals(NOTHING);
    }
  });
  return input;
}

export function operatePlant(
  { planning, profiles }: Strategy,
  operation: Operation,
  { id, asset, terms }: Pick<Plant, 'asset' | 'terms'> & { id: string },
  { capacity, fuelCost = 0, fuelProfile, fuelEmissions = 0, biogenic, input, hourlyInput, inflow }: Process,
): void {
  const { node } = operation;
  const availability = valueAt(terms.availability, node, 1);
  const profile = profiles.of(terms);
  const highest = availability * (profile?.max ?? 1);
  if (capacity.max === 0 || highest === 0) return;

  const produced = fuelEmissions + valueAt(terms.emissions, node);
  const captured = valueAt(terms.captureRate, node) * Math.max(0, produced);
  const emitted = produced - captured - (biogenic ? fuelEmissions : 0);
  const costProfile = profiles.factor(terms.costProfile, terms.costColumn, terms.region);
  const prices = priced([
    ['variable', valueAt(terms.variableCost, node, costProfile ? 1 : 0), costProfile],
    ['fuel', fuelCost, fuelProfile],
    ['co2', emitted * valueAt(planning.co2?.price, node)],
    ['co2-storage', captured * valueAt(planning.co2?.storageCost, node)],
  ]);
  const rates: [string, number][] = [[asset.carrier, 1]];
  if (input) rates.push([input.carrier, -input.rate]);
  for (const [carrier, rate] of Object.entries(terms.otherFlows ?? {})) rates.push([carrier, valueAt(rate, node)]);
  const available = { amount: scaled(capacity, availability), profile };
  const bounds = { limit: [available], least: mustRun(profiles, terms, node, available) };
  const output = operation.add(
    { kind: 'output', id, asset, ...(!hourlyInput?.rated && bounds), inflow, ...prices, emitted, captured },
    rates.map(([carrier, rate]) => [asset.region, carrier, rate]),
  );
  const taken = hourlyInput && addInput(operation, output, { asset, ...(hourlyInput.rated && bounds) }, hourlyInput);
  const rated = taken && hourlyInput.rated ? taken : output;
  commit(operation, terms, rated, available);

  [terms.rampUp, terms.rampDown].forEach((ramp = Infinity, down) => {
    operation.rules.push((rows) => {
      const share = ramp * rows.stepHours;
      if (share < highest)
        limitRamp(rows, rated, down ? -1 : 1, scaled(capacity, share), planning.cyclicRamps ?? false);
    });
  });
}
