import type { ConverterTerms, GeneratorTerms, Link, Site } from '../../case/assets.ts';
import type { Case } from '../../case/case.ts';
import { mainCarrier, sitesOf } from '../../case/defaults.ts';
import { listedAt, type Stock } from '../../case/units.ts';
import { valueAt, type Moment } from '../../case/value.ts';
import { sumOf } from '../../model/amount.ts';
import { grouped } from '../grouping.ts';
import type { Given, Note, Notes } from './notes.ts';

type PlantSite = Site<GeneratorTerms & ConverterTerms>;

function existingAt(stock: Stock, moment: Moment): number {
  const { existing, retires = Infinity } = stock;
  return (moment.year >= retires ? 0 : valueAt(existing, moment)) + listedAt(stock, moment.year);
}

function linkCost({ capitalCost, capitalCostPerKm, length = 0 }: Link): Given {
  if (capitalCostPerKm === undefined) return capitalCost;
  return (moment) => valueAt(capitalCost, moment) + length * valueAt(capitalCostPerKm, moment);
}

/** Notes what a capacity costs, and returns the way to note more of it. */
function noteSizing(notes: Notes, name: string, unit: string, sites: Stock[], capital?: Given[]): Note {
  const [note, { money }] = [notes.on('technology', name), notes];
  note('capital cost', `${money}/${unit}`, ...(capital ?? sites.map(({ capitalCost }) => capitalCost)));
  note('annuity', `${money}/${unit}/year`, ...sites.map(({ annuity }) => annuity));
  note('cost of capital', 'share', ...sites.map(({ costOfCapital }) => costOfCapital));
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

function fuelCost(notes: Notes, { fuel: name, efficiency, region }: PlantSite, { fuels = [] }: Case): Given {
  const fuel = fuels.find((one) => one.name === name);
  const price = notes.mean(fuel?.price, fuel?.priceProfile, fuel?.priceColumn, region);
  return price && ((moment) => price(moment) / valueAt(efficiency, moment, 1));
}

export function notePlants(notes: Notes, planning: Case): void {
  const { generators = [], converters = [] } = planning;
  for (const plant of [...generators, ...converters]) {
    const sites: PlantSite[] = sitesOf(plant, planning);
    const note = noteSizing(notes, plant.name, 'MW', sites);
    const each = (quantity: string, unit: string, of: (site: PlantSite) => Given): void =>
      note(quantity, unit, ...sites.map(of));
    const perMwh = `${notes.money}/MWh`;
    each('variable cost', perMwh, (site) =>
      notes.mean(site.variableCost, site.costProfile, site.costColumn, site.region),
    );
    each('fuel cost', perMwh, (site) => fuelCost(notes, site, planning));
    each('efficiency', 'share', (site) =>
      notes.mean(site.efficiency, site.efficiencyProfile, site.efficiencyColumn, site.region),
    );
    each('availability', 'share', ({ availability }) => availability);
    each('must run', 'share', (site) =>
      notes.mean(site.minOutput, site.minOutputProfile, site.minOutputColumn, site.region),
    );
    each('minimum load', 'share', ({ minLoad }) => minLoad);
    each('cost of a start', `${notes.money}/MW`, ({ startCost }) => startCost);
    each('least time online', 'hours', ({ minUpHours }) => minUpHours);
    each('least time offline', 'hours', ({ minDownHours }) => minDownHours);
    each('CO2 captured', 'share', ({ captureRate }) => captureRate);
    each('CO2 besides the fuel’s', 't/MWh', ({ emissions }) => emissions);
  }
}

export function noteStores(notes: Notes, planning: Case): void {
  for (const store of planning.storage ?? []) {
    const sites = sitesOf(store, planning);
    const [energies, powers] = [sites.flatMap(({ energy }) => energy ?? []), sites.flatMap(({ power }) => power ?? [])];
    const note = noteSizing(notes, `${store.name}, energy`, 'MWh', energies);
    const roundTrips = sites.map(({ chargeEfficiency: into, dischargeEfficiency: out }): Given => {
      return (moment) => valueAt(into, moment, 1) * valueAt(out, moment, 1);
    });
    note('efficiency', 'share', ...roundTrips);
    note('power', 'MW/MWh', ...sites.map(({ powerRatio }) => powerRatio));
    noteSizing(notes, `${store.name}, power`, 'MW', powers);
  }
}

export function noteLinks(notes: Notes, planning: Case): void {
  const groupOf = ({ group, carrier = mainCarrier(planning) }: Link): string => group ?? `${carrier} link`;
  for (const network of grouped(planning.links ?? [], (link) => [groupOf(link)])) {
    const note = noteSizing(notes, groupOf(network[0]), 'MW', network, network.map(linkCost));
    note('variable cost', `${notes.money}/MWh`, ...network.map(({ variableCost }) => variableCost));
    note('efficiency', 'share', ...network.map(({ efficiency }) => efficiency));
    note('availability', 'share', ...network.map(({ availability }) => availability));
    note('cost of a retrofit', notes.money, ...network.map(({ retrofit }) => retrofit?.cost));
  }
}
