import { HOURS_PER_YEAR } from '@centrecut/scenarios';
import type { GeneratorTerms, Site } from '../case/assets.ts';
import { carriersOf, DEFAULT_SHED_COST, horizonOf, isBuildable, mainCarrier, sitesOf } from '../case/defaults.ts';
import type { Stock } from '../case/units.ts';
import { sumOf } from '../model/amount.ts';
import { effectiveYear } from '../model/timeline.ts';
import { parametersSetBy } from '../resolve/long-term.ts';
import type { ResolvedCase } from '../resolve/resolved-case.ts';
import { shown, type Checker } from './checker.ts';
import { meanDemand } from './mean-demand.ts';
import { warnOfMustRun } from './must-run.ts';
import { warnOfOutliers } from './outliers.ts';
import { warnOfRanges } from './ranges.ts';
import { warnOfSeasonalStores } from './seasonal-stores.ts';
import { warnOfMissingSupply } from './supply.ts';

function warnOfSizing(checker: Checker, path: string, sites: (Stock & { reverseExisting?: unknown })[]): void {
  const { periods, leadTime = 0 } = checker.planning;
  const shortest = Math.min(...periods.map((year, k) => (periods[k + 1] ?? horizonOf(checker.planning)) - year));
  const buildable = sites.filter(isBuildable);
  if (
    buildable.length === 0 &&
    sites.length > 0 &&
    sites.every((site) => (site.existing ?? site.units ?? site.reverseExisting) === undefined)
  ) {
    checker.warn(path, 'None exists and none can be built: give existing or capitalCost.');
  }
  if (buildable.some(({ lifetime = Infinity }) => lifetime < shortest)) {
    checker.warn(
      `${path}.lifetime`,
      `It is shorter than any period (${shortest} years), so a build would never serve.`,
    );
  }
  if (buildable.some((site) => effectiveYear(periods, periods[0], site.leadTime ?? leadTime) === Infinity)) {
    checker.warn(`${path}.leadTime`, 'No build can be ready before the last period starts: shorten the lead time.');
  }
}

function warnOfPlant(checker: Checker, path: string, sites: Site<GeneratorTerms>[], carrier: string): void {
  const { fuels, co2 } = checker.planning;
  const shedCost = checker.greatest(
    carriersOf(checker.planning).find(({ name }) => name === carrier)?.shedCost ?? DEFAULT_SHED_COST,
  );
  warnOfSizing(checker, path, sites);
  for (const site of sites) {
    const peak = checker.greatest(site.availability ?? 1) * (checker.profiles.of(site)?.max ?? 1);
    const fuel = fuels?.find(({ name }) => name === site.fuel);
    if (peak > 1.5) {
      checker.warn(
        `${path}.${site.profile ? 'profile' : 'availability'}`,
        'Output can far exceed capacity: give shares, such as 0.9 for 90%.',
      );
    }
    if (checker.greatest(site.efficiency) > (fuel ? 1.2 : 10)) {
      checker.warn(
        `${path}.efficiency`,
        'It gives out more energy than it takes in: give a share, such as 0.45 for 45%.',
      );
    }
    if (checker.greatest(site.variableCost) + checker.greatest(fuel?.price) > shedCost) {
      checker.warn(
        path,
        `It costs more to run than shedding ${carrier} does (${shown(shedCost)} per MWh), so it may never run.`,
      );
    }
    if (checker.greatest(site.captureRate) > 0 && !fuel?.emissions && !site.emissions && co2) {
      checker.warn(`${path}.captureRate`, 'It makes no CO2 to capture: give it emissions, or a fuel that has them.');
    }
  }
}

function warnOfAssets(checker: Checker): void {
  const { planning } = checker;
  for (const generator of planning.generators ?? []) {
    const { name, carrier = mainCarrier(planning) } = generator;
    warnOfPlant(checker, `generators.${name}`, sitesOf(generator, planning), carrier);
  }
  for (const converter of planning.converters ?? []) {
    warnOfPlant(checker, `converters.${converter.name}`, sitesOf(converter, planning), converter.output);
  }
  for (const store of planning.storage ?? []) {
    for (const side of ['energy', 'power'] as const) {
      warnOfSizing(
        checker,
        `storage.${store.name}.${side}`,
        sitesOf(store, planning).flatMap((site) => site[side] ?? []),
      );
    }
  }
  for (const link of planning.links ?? []) warnOfSizing(checker, `links.${link.name}`, [link]);
}

function warnOfWeights(checker: Checker, { shortTerm }: ResolvedCase): void {
  for (const { name, seasons } of shortTerm.flat()) {
    const hours = sumOf(seasons, (season) => season.weight * season.hours);
    if (Math.abs(hours / HOURS_PER_YEAR - 1) < 0.01) continue;
    checker.warn(
      'shortTerm',
      `The seasons of scenario ${name} stand for ${shown(hours)} hours, not a year's 8760: check their weights.`,
    );
    return;
  }
}

function warnOfIdleParameters(checker: Checker): void {
  for (const tree of checker.planning.trees ?? []) {
    for (const name of parametersSetBy(tree).filter((parameter) => !checker.usedParameters.has(parameter))) {
      checker.warn(
        `trees.${tree.name}`,
        `No value uses the parameter ${JSON.stringify(name)}, so its branches change nothing.`,
      );
    }
  }
}

/** Caps are often published in Mt, and one meant so would allow under a gram for each kWh. */
function warnOfSmallCap(checker: Checker): void {
  const cap = checker.greatest(checker.planning.co2?.cap);
  const energy = HOURS_PER_YEAR * meanDemand(checker);
  if (cap > 0 && cap < 1e-5 * energy)
    checker.warn('co2.cap', `It is at most ${shown(cap)} tonnes a year: if that is Mt, multiply by 1e6.`);
}

/** What is legal but probably wrong, in a case that has no problems. */
export function addWarnings(checker: Checker, resolved: ResolvedCase): void {
  warnOfMissingSupply(checker);
  warnOfAssets(checker);
  warnOfOutliers(checker);
  warnOfSmallCap(checker);
  warnOfRanges(checker);
  warnOfMustRun(checker);
  warnOfSeasonalStores(checker, resolved);
  warnOfWeights(checker, resolved);
  warnOfIdleParameters(checker);
}
