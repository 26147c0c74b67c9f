import type { Site, Sizing, Storage } from '../case/assets.ts';
import { isBuildable, linksSeasons, mainCarrier, sitesOf } from '../case/defaults.ts';
import { listedAt, type Stock } from '../case/units.ts';
import type { ResolvedCase } from '../resolve/resolved-case.ts';
import type { Checker } from './checker.ts';
import { meanDemand } from './mean-demand.ts';
import { isLimited } from './sizing.ts';

/** A store that lasts this many hours at full power bridges more than a spell of weather. */
const SEASONAL_HOURS = 100;
/** What annuities are compared with capital costs at. */
const PAYBACK_YEARS = 12;

function costOf(checker: Checker, { capitalCost, annuity }: Sizing): number {
  return checker.greatest(capitalCost) + PAYBACK_YEARS * checker.greatest(annuity);
}

/** For how many hours what exists of the store lasts: at full power, or else for the carrier's demand. */
function duration(checker: Checker, { energy = {}, power, powerRatio }: Site<Storage>, carrier: string): number {
  if (powerRatio !== undefined) return 1 / powerRatio;
  const size = (stock: Stock): number =>
    checker.greatest(stock.existing) + listedAt(stock, checker.planning.periods[0]);
  return size(energy) / ((power && size(power)) || meanDemand(checker, carrier));
}

/** How many MWh of the store cost as much as a MW of it and of a typical plant that fills it. */
function cheapness(checker: Checker, { energy = {}, power = {} }: Site<Storage>, carrier: string): number {
  const { planning } = checker;
  const perMwh = costOf(checker, energy);
  // Energy that is free but capped says nothing about its use.
  if (!isBuildable(energy) || (perMwh === 0 && isLimited(energy))) return 0;
  const makers = [
    ...(planning.generators ?? []).filter((generator) => (generator.carrier ?? mainCarrier(planning)) === carrier),
    ...(planning.converters ?? []).filter(({ output }) => output === carrier),
  ];
  const costs = makers
    .map((maker) => Math.max(0, ...sitesOf(maker, planning).map((site) => costOf(checker, site))))
    .filter((cost) => cost > 0)
    .sort((a, b) => a - b);
  return perMwh === 0 ? Infinity : (costOf(checker, power) + (costs[costs.length >> 1] ?? 0)) / perMwh;
}

/** A store that could carry summer into winter, but starts each season afresh, makes the plan far too dear. */
export function warnOfSeasonalStores(checker: Checker, { case: planning, shortTerm }: ResolvedCase): void {
  if (shortTerm.flat().every(({ seasons }) => seasons.length === 1)) return;
  // On representative days, even a store for a few days cannot be used.
  const longest = shortTerm
    .flat()
    .flatMap(({ seasons }) => seasons)
    .reduce((most, { hours }) => Math.max(most, hours), 24);
  const lasting = Math.min(SEASONAL_HOURS, 2 * longest);
  for (const store of planning.storage ?? []) {
    const { carrier = mainCarrier(planning) } = store;
    const isSeasonal = (site: Site<Storage>): boolean =>
      site.linkSeasons === undefined &&
      !linksSeasons(site) &&
      (site.retention ?? 1) ** SEASONAL_HOURS > 0.9 &&
      (duration(checker, site, carrier) >= lasting || cheapness(checker, site, carrier) >= SEASONAL_HOURS);
    if (!sitesOf(store, planning).some(isSeasonal)) continue;
    checker.warn(
      `storage.${store.name}`,
      'This looks like a seasonal store, but it carries nothing from one season to the next, which can make the plan far too dear: add linkSeasons: true. If that is meant, write linkSeasons: false.',
    );
  }
}
