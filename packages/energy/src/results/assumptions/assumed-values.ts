import { HOURS_PER_YEAR } from '@centrecut/scenarios';
import type { Case, Demand } from '../../case/case.ts';
import { carriersOf, DEFAULT_SHED_COST, mainCarrier } from '../../case/defaults.ts';
import type { Scope } from '../../case/targets.ts';
import { valueAt } from '../../case/value.ts';
import { sumOf } from '../../model/amount.ts';
import type { ResolvedCase } from '../../resolve/resolved-case.ts';
import { grouped } from '../grouping.ts';
import { Notes, type Note } from './notes.ts';
import { noteLinks, notePlants, noteStores } from './technology-values.ts';

function noteFuelsAndFields(notes: Notes, { fuels = [], fields = [], regions }: Case): void {
  const { money } = notes;
  for (const { name, price, priceProfile, priceColumn, emissions, biogenic } of fuels) {
    if (!priceProfile) notes.measure(price, `${money}/MWh`);
    const prices = regions.map((region) => notes.mean(price, priceProfile, priceColumn, region.name));
    notes.on('fuel', name)(priceProfile ? 'mean of the hourly price' : 'price', `${money}/MWh`, ...prices);
    notes.on('fuel', name)(biogenic ? 'biogenic CO2' : 'CO2', 't/MWh', emissions);
  }
  for (const { name, production = {}, draws = {}, supplies = {}, emissions, upkeep, abandonment, retrofit } of fields) {
    const note = notes.on('field', name);
    for (const [fuel, energy] of Object.entries(production)) note(`${fuel} produced`, 'MWh/year', energy);
    for (const [carrier, power] of Object.entries(draws)) note(`${carrier} drawn`, 'MW', power);
    for (const [carrier, power] of Object.entries(supplies)) note(`${carrier} supplied`, 'MW', power);
    note('CO2 emitted', 't/year', emissions);
    note('upkeep', `${money}/year`, upkeep);
    note('cost of abandonment', money, abandonment?.cost);
    note('cost of a retrofit', money, retrofit?.cost);
  }
}

function noteFlexibility(notes: Notes, note: Note, { region, curtail, shift }: Demand): void {
  const perMwh = `${notes.money}/MWh`;
  if (curtail) {
    note('can be given up', 'share', curtail.share ?? 1);
    note('cost of giving it up', perMwh, notes.mean(curtail.price, curtail.priceProfile, curtail.priceColumn, region));
  }
  note('can be shifted', 'share', shift?.share);
  note('longest shift', 'hours', shift?.hours);
  note('cost of shifting', perMwh, shift?.cost);
}

function noteDemands(notes: Notes, planning: Case): void {
  const { demands = [] } = planning;
  for (const { name, shedCost = DEFAULT_SHED_COST } of carriersOf(planning)) {
    const own = demands.filter(({ carrier = mainCarrier(planning) }) => carrier === name);
    for (const local of grouped(own, ({ region }) => [region])) {
      const note = notes.on('demand', `${name}, ${local[0].region}`);
      note('demand', 'MWh/year', (moment) =>
        sumOf(local, (demand) => {
          if (demand.annual !== undefined) return valueAt(demand.annual, moment);
          const profile = notes.profiles.of(demand);
          return HOURS_PER_YEAR * valueAt(demand.load, moment, profile ? 1 : 0) * (profile?.mean ?? 1);
        }),
      );
      for (const demand of local) {
        notes.measure(demand.annual, 'MWh/year');
        if (!demand.profile) notes.measure(demand.load, 'MW');
        noteFlexibility(notes, note, demand);
      }
    }
    const costs = own.length > 0 ? own.map((demand) => demand.shedCost ?? shedCost) : [shedCost];
    notes.on('demand', name)('cost of unserved demand', `${notes.money}/MWh`, ...costs);
  }
}

function notePolicies(notes: Notes, planning: Case): void {
  const { co2 = {}, capacityLimits = [], energyLimits = [], energyShares = [], reserveMargins = [] } = planning;
  const onCo2 = notes.on('co2', 'CO2');
  onCo2('cap', 't/year', co2.cap);
  onCo2('price', `${notes.money}/t`, co2.price);
  onCo2('cost of storage', `${notes.money}/t`, co2.storageCost);
  onCo2('price above the cap', `${notes.money}/t`, co2.excessCost);
  const on = ({ name, region, regions = [] }: Scope & { name: string }): Note =>
    notes.on('limit', [name, ...(region === undefined ? regions : [region])].join(', '));
  for (const limit of capacityLimits) {
    on(limit)('most built in a period', 'MW', limit.maxBuild);
    on(limit)('most in service', 'MW', limit.maxCapacity);
    on(limit)('least in service', 'MW', limit.minCapacity);
  }
  for (const limit of energyLimits) on(limit)('most output', 'MWh/year', limit.max);
  for (const target of energyShares) {
    const what = `share of ${target.of ?? 'demand'} from ${target.technologies.join(', ')}`;
    on(target)(`least ${what}`, 'share', target.min);
    on(target)(`most ${what}`, 'share', target.max);
  }
  for (const margin of reserveMargins) {
    on(margin)('reserve margin over the peak', 'share', margin.margin);
    for (const [name, share] of Object.entries(margin.derating))
      notes.on('limit', margin.name)(`firm share of ${name}`, 'share', share);
  }
}

export function assumedValues(resolved: ResolvedCase): Notes {
  const notes = new Notes(resolved);
  for (const note of [notePlants, noteStores, noteLinks, noteFuelsAndFields, noteDemands, notePolicies]) {
    note(notes, resolved.case);
  }
  return notes;
}
