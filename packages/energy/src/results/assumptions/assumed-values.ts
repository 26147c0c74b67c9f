import { HOURS_PER_YEAR } from '@centrecut/scenarios';
import type { GeneratorTerms, Link, Sizing } from '../../case/assets.ts';
import type { Case } from '../../case/case.ts';
import { carriersOf, DEFAULT_SHED_COST, mainCarrier, sitesOf } from '../../case/defaults.ts';
import { Profiles } from '../../case/profiles.ts';
import { valueAt, type Moment } from '../../case/value.ts';
import { sumOf } from '../../model/amount.ts';
import type { ResolvedCase } from '../../resolve/resolved-case.ts';
import { grouped } from '../grouping.ts';
import { Notes, type AssumedValue, type Given, type Note } from './notes.ts';

function existingAt({ existing, retires = Infinity }: Sizing, moment: Moment): number {
  return moment.year >= retires ? 0 : valueAt(existing, moment);
}

function fuelCost({ fuel, efficiency }: GeneratorTerms, { fuels = [] }: Case): Given {
  const price = fuels.find(({ name }) => name === fuel)?.price;
  return price === undefined ? undefined : (moment) => valueAt(price, moment) / valueAt(efficiency, moment, 1);
}

function linkCost({ capitalCost, capitalCostPerKm, length = 0 }: Link): Given {
  if (capitalCostPerKm === undefined) return capitalCost;
  return (moment) => valueAt(capitalCost, moment) + length * valueAt(capitalCostPerKm, moment);
}

/** Notes what a capacity costs, and returns the way to note more of it. */
function noteSizing(notes: Notes, name: string, unit: string, sites: Sizing[], capital?: Given[]): Note {
  const [note, { money }] = [notes.on('technology', name), notes];
  note('capital cost', `${money}/${unit}`, ...(capital ?? sites.map(({ capitalCost }) => capitalCost)));
  note('upkeep', `${money}/${unit}/year`, ...sites.map(({ upkeep }) => upkeep));
  note('lifetime', 'years', ...sites.map(({ lifetime }) => lifetime));
  note('lead time', 'years', ...sites.map(({ leadTime }) => leadTime));
  note('fixed cost of a project', money, ...sites.map(({ fixedCost }) => fixedCost));
  note('existing', unit, (moment) => sumOf(sites, (site) => existingAt(site, moment)));
  note('most in service at a site', unit, ...sites.map(({ maxCapacity }) => maxCapacity));
  note('most built at a site in a period', unit, ...sites.map(({ maxBuild }) => maxBuild));
  note('unit size', unit, ...sites.map(({ unitSize }) => unitSize));
  return note;
}

function notePlants(notes: Notes, planning: Case): void {
  const { generators = [], converters = [] } = planning;
  for (const plant of [...generators, ...converters]) {
    const sites: GeneratorTerms[] = sitesOf(plant, planning);
    const note = noteSizing(notes, plant.name, 'MW', sites);
    note('variable cost', `${notes.money}/MWh`, ...sites.map(({ variableCost }) => variableCost));
    note('fuel cost', `${notes.money}/MWh`, ...sites.map((site) => fuelCost(site, planning)));
    note('efficiency', 'share', ...sites.map(({ efficiency }) => efficiency));
    note('CO2 captured', 'share', ...sites.map(({ captureRate }) => captureRate));
    note('CO2 besides the fuel’s', 't/MWh', ...sites.map(({ emissions }) => emissions));
  }
}

function noteStores(notes: Notes, planning: Case): void {
  for (const store of planning.storage ?? []) {
    const sites = sitesOf(store, planning);
    const note = noteSizing(
      notes,
      `${store.name}, energy`,
      'MWh',
      sites.flatMap(({ energy }) => energy ?? []),
    );
    const roundTrips = sites.map(({ chargeEfficiency: into, dischargeEfficiency: out }): Given => {
      return (moment) => valueAt(into, moment, 1) * valueAt(out, moment, 1);
    });
    note('efficiency', 'share', ...roundTrips);
    note('power', 'MW/MWh', ...sites.map(({ powerRatio }) => powerRatio));
    noteSizing(
      notes,
      `${store.name}, power`,
      'MW',
      sites.flatMap(({ power }) => power ?? []),
    );
  }
}

function noteLinks(notes: Notes, planning: Case): void {
  const groupOf = ({ group, carrier = mainCarrier(planning) }: Link): string => group ?? `${carrier} link`;
  for (const network of grouped(planning.links ?? [], (link) => [groupOf(link)])) {
    const note = noteSizing(notes, groupOf(network[0]), 'MW', network, network.map(linkCost));
    note('variable cost', `${notes.money}/MWh`, ...network.map(({ variableCost }) => variableCost));
    note('efficiency', 'share', ...network.map(({ efficiency }) => efficiency));
    note('cost of a retrofit', notes.money, ...network.map(({ retrofit }) => retrofit?.cost));
  }
}

function noteFuelsAndFields(notes: Notes, { fuels = [], fields = [] }: Case): void {
  const { money } = notes;
  for (const { name, price, emissions, biogenic } of fuels) {
    notes.on('fuel', name)('price', `${money}/MWh`, price);
    notes.on('fuel', name)(biogenic ? 'biogenic CO2' : 'CO2', 't/MWh', emissions);
  }
  for (const { name, production = {}, upkeep, abandonment, retrofit } of fields) {
    const note = notes.on('field', name);
    for (const [fuel, energy] of Object.entries(production)) note(`${fuel} produced`, 'MWh/year', energy);
    note('upkeep', `${money}/year`, upkeep);
    note('cost of abandonment', money, abandonment?.cost);
    note('cost of a retrofit', money, retrofit?.cost);
  }
}

function noteDemands(notes: Notes, planning: Case): void {
  const profiles = new Profiles(planning);
  const { demands = [] } = planning;
  for (const { name, shedCost = DEFAULT_SHED_COST } of carriersOf(planning)) {
    const own = demands.filter(({ carrier = mainCarrier(planning) }) => carrier === name);
    for (const local of grouped(own, ({ region }) => [region])) {
      notes.on('demand', `${name}, ${local[0].region}`)('demand', 'MWh/year', (moment) =>
        sumOf(local, (demand) => {
          if (demand.annual !== undefined) return valueAt(demand.annual, moment);
          const profile = profiles.of(demand);
          return HOURS_PER_YEAR * valueAt(demand.load, moment, profile ? 1 : 0) * (profile?.mean ?? 1);
        }),
      );
    }
    const costs = own.length > 0 ? own.map((demand) => demand.shedCost ?? shedCost) : [shedCost];
    notes.on('demand', name)('cost of unserved demand', `${notes.money}/MWh`, ...costs);
  }
}

function notePolicies(notes: Notes, { co2 = {}, capacityLimits = [], energyLimits = [] }: Case): void {
  const onCo2 = notes.on('co2', 'CO2');
  onCo2('cap', 't/year', co2.cap);
  onCo2('price', `${notes.money}/t`, co2.price);
  onCo2('cost of storage', `${notes.money}/t`, co2.storageCost);
  onCo2('price above the cap', `${notes.money}/t`, co2.excessCost);
  const on = ({ name, region }: { name: string; region?: string }): Note =>
    notes.on('limit', region === undefined ? name : `${name}, ${region}`);
  for (const limit of capacityLimits) {
    on(limit)('most built in a period', 'MW', limit.maxBuild);
    on(limit)('most in service', 'MW', limit.maxCapacity);
    on(limit)('least in service', 'MW', limit.minCapacity);
  }
  for (const limit of energyLimits) on(limit)('most output', 'MWh/year', limit.max);
}

export function assumedValues(resolved: ResolvedCase): AssumedValue[] {
  const notes = new Notes(resolved);
  for (const note of [notePlants, noteStores, noteLinks, noteFuelsAndFields, noteDemands, notePolicies]) {
    note(notes, resolved.case);
  }
  return notes.rows;
}
