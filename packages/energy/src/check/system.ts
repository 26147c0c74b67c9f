import type { Demand } from '../case/case.ts';
import { carriersOf, mainCarrier } from '../case/defaults.ts';
import { joinNames } from '../model/asset.ts';
import { ANY, BELOW_ONE, COUNT, NOT_NEGATIVE, POSITIVE, SHARE, type Checker, type Range } from './checker.ts';
import { checkFlexibleDemand } from './flexible-demand.ts';
import { checkLimits } from './limits.ts';

function within(limit: number): Range {
  return { holds: (value) => Math.abs(value) <= limit, words: `from -${limit} to ${limit} degrees` };
}

function checkNames(checker: Checker): void {
  const { planning } = checker;
  // Within each group, a name must tell its owner apart in results.
  const groups = [
    ['regions'],
    ['carriers'],
    ['fuels'],
    ['series'],
    ['trees'],
    ['generators', 'converters', 'storage'],
    ['links', 'fields'],
  ] as const;
  for (const group of groups) {
    const taken = new Set<string>();
    for (const key of group) checker.distinct(key, planning[key]?.map(({ name }) => name) ?? [], taken);
  }
  if (planning.regions.length === 0) checker.problem('regions', 'A case needs a region: add one.');
}

function checkDemands(checker: Checker, demands: Demand[]): void {
  const priced = new Set<string>();
  demands.forEach((demand, index) => {
    const path = `demands.${index}`;
    const { region, carrier = mainCarrier(checker.planning), annual, load, profile } = demand;
    checker.refers(`${path}.carrier`, 'carrier', carrier);
    checker.refers(`${path}.profile`, 'series', profile);
    checker.values(path, demand, { annual: NOT_NEGATIVE, load: NOT_NEGATIVE, shedCost: NOT_NEGATIVE });
    if (annual !== undefined && load !== undefined) checker.problem(path, 'Give annual or load, not both.');
    if ((annual ?? load ?? profile) === undefined)
      checker.problem(path, 'Say how much: give annual, load or a profile.');
    if (checker.refers(`${path}.region`, 'region', region) && checker.greatest(annual ?? load ?? 1) > 0) {
      const signed = carriersOf(checker.planning).some(({ name, spill }) => name === carrier && spill);
      checker.column(`${path}.profile`, profile, demand.profileColumn ?? region, { signed });
    }
    checkFlexibleDemand(checker, path, demand);
    if (demand.shedCost === undefined) return;
    const bus = joinNames(region, carrier);
    if (priced.has(bus))
      checker.problem(`${path}.shedCost`, `${region} has one shedCost for ${carrier}: give it once.`);
    priced.add(bus);
  });
}

/** All but the assets, the periods and the scenarios. */
export function checkSystem(checker: Checker): void {
  const { planning } = checker;
  const { regions, fuels = [], demands = [], co2 = {}, risk } = planning;
  checkNames(checker);
  checker.values('', planning, { discountRate: BELOW_ONE, leadTime: NOT_NEGATIVE, stepHours: COUNT });
  if (risk) checker.values('risk', risk, { cvar: BELOW_ONE, weight: SHARE });
  for (const region of regions) {
    checker.values(`regions.${region.name}`, region, { latitude: within(90), longitude: within(180) });
  }
  for (const { name, shedCost } of carriersOf(planning))
    checker.value(`carriers.${name}.shedCost`, shedCost, NOT_NEGATIVE);
  for (const fuel of fuels) {
    const path = `fuels.${fuel.name}`;
    checker.values(path, fuel, { price: ANY, emissions: ANY });
    checker.refers(`${path}.priceProfile`, 'series', fuel.priceProfile);
    checker.needs(path, fuel, 'priceProfile', ['priceColumn']);
  }
  checker.values('co2', co2, { cap: ANY, price: NOT_NEGATIVE, storageCost: ANY, excessCost: POSITIVE });
  checkDemands(checker, demands);
  checkLimits(checker);
}
