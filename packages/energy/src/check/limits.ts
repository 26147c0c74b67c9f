import { covers, inScope, isNamed, technologiesOf } from '../case/coverage.ts';
import { mainCarrier, sitesOf } from '../case/defaults.ts';
import type { EnergyShare, ReserveMargin, Scope } from '../case/targets.ts';
import { joinNames } from '../model/asset.ts';
import { BELOW_ONE, NOT_NEGATIVE, POSITIVE, SHARE, type Checker } from './checker.ts';

type Limit = Scope & { name: string; technologies?: string[]; carrier?: string };

/** What all limits and targets share. `more` checks the rest of each. */
function checkEach<T extends Limit>(
  checker: Checker,
  key: string,
  limits: T[] = [],
  more: (path: string, limit: T) => void,
): void {
  const taken = new Set<string>();
  limits.forEach((limit, index) => {
    const { name, region, regions, technologies } = limit;
    const path = `${key}.${index}`;
    const id = joinNames(name, region ?? '');
    if (taken.has(id))
      checker.problem(`${path}.name`, `Two limits in one place are named ${JSON.stringify(name)}: rename one.`);
    taken.add(id);
    checker.refers(`${path}.region`, 'region', region);
    checker.refers(`${path}.carrier`, 'carrier', limit.carrier);
    for (const one of regions ?? []) checker.refers(`${path}.regions`, 'region', one);
    if (regions && region !== undefined) checker.problem(`${path}.regions`, 'Give region or regions, not both.');
    if (regions?.length === 0) checker.problem(`${path}.regions`, 'Name the regions, or leave the key out for all.');
    if (technologies?.length === 0) checker.problem(`${path}.technologies`, 'Name the technologies that it limits.');
    for (const technology of technologies ?? [])
      checker.refers(`${path}.technologies`, 'technology or group', technology);
    more(path, limit);
  });
}

/** Stores count by their MW. */
function checkPower(checker: Checker, path: string, limit: Scope & { technologies: string[] }): void {
  const { planning } = checker;
  const named = planning.storage?.filter((store) => isNamed(planning, limit.technologies, store)) ?? [];
  for (const site of named.flatMap((store) => sitesOf(store, planning))) {
    if (site.power || site.powerRatio !== undefined || !covers(planning, limit, site)) continue;
    checker.problem(path, `The store ${JSON.stringify(site.name)} has no MW to count: give it power or a powerRatio.`);
  }
}

function warnOfHiddenGroups(checker: Checker, path: string, names: string[]): void {
  for (const technology of technologiesOf(checker.planning)) {
    const { name, group = name } = technology;
    if (!names.includes(group) || isNamed(checker.planning, names, technology)) continue;
    const [own, other] = [group, name].map((text) => JSON.stringify(text));
    checker.warn(path, `${own} is a technology, so its group does not count: name ${other} too, or rename the group.`);
  }
}

function warnOfNoDemand(checker: Checker, path: string, { carrier, ...scope }: Limit, fix: string): void {
  const { planning } = checker;
  const wanted = carrier ?? mainCarrier(planning);
  const isThere = planning.demands?.some(
    (demand) => (demand.carrier ?? mainCarrier(planning)) === wanted && inScope(scope, demand.region),
  );
  if (!isThere)
    checker.warn(path, `There is no demand for ${wanted} there: check the carrier and the regions, or ${fix}.`);
}

function checkShare(checker: Checker, path: string, share: EnergyShare): void {
  const { planning } = checker;
  const { min, max, of = 'demand', technologies } = share;
  // A region that exports can make more than its demand, but 80 is meant as a percentage.
  const range =
    of === 'demand'
      ? { holds: (value: number) => value >= 0 && value <= 3, words: 'from 0 to 3, such as 0.8 for 80%' }
      : SHARE;
  checker.values(path, share, { min: range, max: range, shortfallCost: POSITIVE });
  if ((min ?? max) === undefined) checker.problem(path, 'Say what share they are to have: give min, max or both.');
  const crossed = checker.planning.periods.find((year) => {
    const [lows, highs] = [min, max].map((value) =>
      checker.outcomes(value).flatMap((at) => (at.year === year ? at.number : [])),
    );
    return max !== undefined && Math.min(...lows) > Math.max(...highs);
  });
  if (crossed !== undefined) checker.problem(`${path}.min`, `It is above max in ${crossed}: lower it, or raise max.`);
  for (const store of planning.storage?.filter(({ name }) => technologies.includes(name)) ?? []) {
    if (sitesOf(store, planning).some(({ inflow }) => inflow !== undefined)) continue;
    checker.problem(
      `${path}.technologies`,
      `The store ${JSON.stringify(store.name)} has no inflow, and so makes no energy: leave it out.`,
    );
  }
  warnOfHiddenGroups(checker, `${path}.technologies`, technologies);
  if (of === 'demand') warnOfNoDemand(checker, path, share, 'write of: generation');
}

function checkMargin(checker: Checker, path: string, margin: ReserveMargin): void {
  const technologies = Object.keys(margin.derating);
  checker.values(path, margin, { margin: BELOW_ONE, peak: NOT_NEGATIVE });
  checker.valuesBy(`${path}.derating`, 'technology, group or link', margin.derating, SHARE);
  if (technologies.length === 0)
    checker.problem(`${path}.derating`, 'Say what counts as firm, as in {gas: 0.9, wind: 0.1}.');
  checkPower(checker, `${path}.derating`, { ...margin, technologies });
  warnOfHiddenGroups(checker, `${path}.derating`, technologies);
  if (margin.peak === undefined) warnOfNoDemand(checker, path, margin, 'give peak');
}

export function checkLimits(checker: Checker): void {
  const { capacityLimits, energyLimits, energyShares, reserveMargins } = checker.planning;
  checkEach(checker, 'capacityLimits', capacityLimits, (path, limit) => {
    checker.values(path, limit, { maxBuild: NOT_NEGATIVE, maxCapacity: NOT_NEGATIVE, minCapacity: NOT_NEGATIVE });
    checkPower(checker, `${path}.technologies`, limit);
  });
  checkEach(checker, 'energyLimits', energyLimits, (path, { max }) => checker.value(`${path}.max`, max, NOT_NEGATIVE));
  checkEach(checker, 'energyShares', energyShares, (path, share) => checkShare(checker, path, share));
  checkEach(checker, 'reserveMargins', reserveMargins, (path, margin) => checkMargin(checker, path, margin));
}
