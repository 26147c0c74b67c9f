import { HOURS_PER_YEAR } from '@centrecut/scenarios';
import { carriersOf, mainCarrier, sitesOf } from '../case/defaults.ts';
import type { Value } from '../case/value.ts';
import { sumOf } from '../model/amount.ts';
import { type Checker, shown } from './checker.ts';
import { type Sized, sizedIn } from './sized.ts';

/** Below the cheapest real thing per MW, and above the dearest per kW. A cavern's MWh costs next to nothing. */
const LEAST_CAPITAL_COST = { plant: 20_000, power: 5000, link: 2000, energy: 10 };
const YEARS_OF_ANNUITY = 20;
/** A store that empties within a day is no cavern. */
const BATTERY_RATIO = 1 / 24;
const LEAST_BATTERY_COST = 1000;
/** A slip of units is a factor of a thousand, and sizes seldom match exactly. */
const SUSPICIOUS_RATIO = 300;

function warnIfBelow(checker: Checker, path: string, value: Value | undefined, least: number, advice: string): void {
  const most = checker.greatest(value);
  if (most > 0 && most < least) checker.warn(path, `It is only ${shown(most)} ${advice}.`);
}

function warnOfCosts(checker: Checker, sized: Sized): void {
  const { kind, terms, powerRatio = 0 } = sized;
  const [unit, small] = kind === 'energy' ? ['MWh', 'kWh'] : ['MW', 'kW'];
  const isBattery = kind === 'energy' && powerRatio >= BATTERY_RATIO;
  const least = isBattery ? LEAST_BATTERY_COST : LEAST_CAPITAL_COST[kind];
  const fix = `if that is per ${small}, multiply by 1000; if in millions, by 1e6`;
  warnIfBelow(checker, sized.pathOf('capitalCost'), terms.capitalCost, least, `per ${unit}: ${fix}`);
  warnIfBelow(
    checker,
    sized.pathOf('annuity'),
    terms.annuity,
    least / YEARS_OF_ANNUITY,
    `per ${unit} and year: ${fix}`,
  );
  const capital = checker.greatest(terms.capitalCost) || YEARS_OF_ANNUITY * checker.greatest(terms.annuity);
  const leastUpkeep = capital > 0 ? capital / 1e4 : kind === 'plant' ? 300 : 0;
  const advice = `per ${unit} and year: give money, not a share of the capital cost, and not per ${small}`;
  warnIfBelow(checker, sized.pathOf('upkeep'), terms.upkeep, leastUpkeep, advice);
}

function warnOfPrices(checker: Checker): void {
  const { planning } = checker;
  const { fuels = [], generators = [], links = [], co2 } = planning;
  const perKwh = 'per MWh: if that is per kWh, multiply by 1000';
  const warnOfGrams = (path: string, emissions?: Value): void => {
    const most = checker.greatest(emissions);
    if (most > 10)
      checker.warn(path, `It is ${shown(most)} tonnes per MWh: if that is kg, or g per kWh, divide by 1000.`);
  };
  for (const { name, price, priceProfile, emissions } of fuels) {
    if (!priceProfile) warnIfBelow(checker, `fuels.${name}.price`, price, 0.5, perKwh);
    warnOfGrams(`fuels.${name}.emissions`, emissions);
  }
  for (const { name, emissions, variableCost, fuel, profile, inflow, costProfile } of generators) {
    warnOfGrams(`generators.${name}.emissions`, emissions);
    // A token running cost, to break ties, is common and harmless.
    if (!(fuel ?? profile ?? inflow ?? costProfile) && checker.greatest(variableCost) > 0.015)
      warnIfBelow(checker, `generators.${name}.variableCost`, variableCost, 0.5, perKwh);
  }
  for (const { name, shedCost } of carriersOf(planning))
    warnIfBelow(checker, `carriers.${name}.shedCost`, shedCost, 20, perKwh);
  for (const { name, capitalCostPerKm } of links) {
    const advice = 'per MW and km: if that is per kW, multiply by 1000';
    warnIfBelow(checker, `links.${name}.capitalCostPerKm`, capitalCostPerKm, 10, advice);
  }
  warnIfBelow(checker, 'co2.price', co2?.price, 0.5, 'per tonne: if that is per kg, multiply by 1000');
}

/** Holds the main carrier's demand against the plant that exists for it. */
function warnOfSizes(checker: Checker): void {
  const { planning } = checker;
  const { demands = [], generators = [], units = [] } = planning;
  const main = mainCarrier(planning);
  const isMain = ({ carrier = main }: { carrier?: string }): boolean => carrier === main;
  const load = sumOf(demands.filter(isMain), (demand) => {
    const profile = checker.profiles.of(demand);
    return demand.annual === undefined
      ? checker.greatest(demand.load ?? (profile ? 1 : 0)) * (profile?.mean ?? 1)
      : checker.greatest(demand.annual) / HOURS_PER_YEAR;
  });
  const names = new Set(generators.filter(isMain).map(({ name }) => name));
  const sites = generators.filter(isMain).flatMap((generator) => sitesOf(generator, planning));
  const sizes = [
    ...sites.map(({ existing }) => checker.greatest(existing)),
    ...units.filter(({ technology }) => names.has(technology)).map(({ capacity }) => capacity),
  ].filter((size) => size > 0);
  if (load <= 0 || sizes.length === 0) return;
  // One huge plant may stand for unlimited imports, so every plant must be out of proportion.
  const dwarfed = sizes.every((size) => size > (SUSPICIOUS_RATIO / 10) * load);
  const ratio = sumOf(sizes, (size) => size) / load;
  if (ratio > 1 / SUSPICIOUS_RATIO && !(dwarfed && ratio > SUSPICIOUS_RATIO)) return;
  const sides = `Demand averages ${shown(load)} MW, against ${shown(ratio * load)} MW of existing plant`;
  checker.warn('demands', `${sides}: check that both are in MW and MWh, not in kW, GW, GWh or TWh.`);
}

/** Numbers that look as if they were typed in another unit. */
export function warnOfUnits(checker: Checker): void {
  for (const sized of sizedIn(checker.planning)) warnOfCosts(checker, sized);
  warnOfPrices(checker);
  warnOfSizes(checker);
  const { demands = [], energyLimits = [] } = checker.planning;
  const advice = 'MWh a year: if that is TWh, multiply by 1e6; if GWh, by 1000';
  demands.forEach(({ annual }, at) => warnIfBelow(checker, `demands.${at}.annual`, annual, 1000, advice));
  energyLimits.forEach(({ max }, at) => warnIfBelow(checker, `energyLimits.${at}.max`, max, 1000, advice));
}
