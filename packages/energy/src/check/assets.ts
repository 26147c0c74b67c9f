import type { Field, Technology } from '../case/assets.ts';
import { sitesOf } from '../case/defaults.ts';
import { effectiveYear } from '../model/timeline.ts';
import { ANY, NOT_NEGATIVE, YEAR, type Checker } from './checker.ts';
import { checkLink } from './links.ts';
import { PLANT } from './plants.ts';
import { checkChange, type Rules } from './sizing.ts';
import { STORE } from './stores.ts';
import { checkUnits } from './units.ts';

function checkTechnology<Terms extends object>(
  checker: Checker,
  path: string,
  technology: Technology<Terms> & Terms,
  rules: Rules<Terms>,
): void {
  const { sites } = technology;
  const pathOf = (region: string): string => (sites ? `${path}.sites.${region}` : path);
  rules.written(checker, path, technology);
  checker.distinct(`${path}.sites`, sites?.map(({ region }) => region) ?? []);
  for (const { region } of sites ?? []) checker.refers(pathOf(region), 'region', region);
  const known = new Set(checker.planning.regions.map(({ name }) => name));
  for (const site of sites ?? []) rules.written(checker, pathOf(site.region), site);
  for (const site of sitesOf(technology, checker.planning)) {
    if (known.has(site.region)) rules.whole(checker, pathOf(site.region), site);
  }
}

/** A field that must close, and that has a way to, needs the time for it. */
function checkClosing(checker: Checker, path: string, { closeBy = Infinity, abandonment, retrofit }: Field): void {
  const { periods, leadTime = 0, operationFrom = -Infinity } = checker.planning;
  const due = periods.find((year) => year >= Math.max(closeBy, operationFrom));
  const soonest = [abandonment, retrofit].flatMap((change) =>
    change
      ? effectiveYear(periods, effectiveYear(periods, change.earliest ?? periods[0], 0), change.leadTime ?? leadTime)
      : [],
  );
  if (due === undefined || soonest.length === 0 || Math.min(...soonest) <= due) return;
  checker.problem(
    `${path}.closeBy`,
    `No abandonment or retrofit can take effect by ${due}: allow one sooner, or close later.`,
  );
}

function checkField(checker: Checker, path: string, field: Field): void {
  checker.values(path, field, { upkeep: NOT_NEGATIVE, emissions: NOT_NEGATIVE, closeBy: YEAR });
  checker.valuesBy(`${path}.production`, 'fuel', field.production, NOT_NEGATIVE);
  for (const key of ['draws', 'supplies'] as const)
    checker.valuesBy(`${path}.${key}`, 'carrier', field[key], NOT_NEGATIVE);
  checker.refers(`${path}.profile`, 'series', field.profile);
  if (checker.refers(`${path}.region`, 'region', field.region)) {
    checker.column(`${path}.profile`, field.profile, field.profileColumn ?? field.region);
  }
  for (const fuel of checker.planning.fuels?.filter(({ name }) => Object.hasOwn(field.production ?? {}, name)) ?? []) {
    checker.factor(`fuels.${fuel.name}`, { ...fuel, region: field.region }, ['priceProfile', 'priceColumn'], ANY);
  }
  for (const key of ['abandonment', 'retrofit'] as const) checkChange(checker, `${path}.${key}`, field[key]);
  checker.value(`${path}.retrofit.upkeep`, field.retrofit?.upkeep, NOT_NEGATIVE);
  checkClosing(checker, path, field);
}

export function checkAssets(checker: Checker): void {
  const { generators = [], converters = [], storage = [], links = [], fields = [] } = checker.planning;
  for (const generator of generators) {
    const path = `generators.${generator.name}`;
    checker.refers(`${path}.carrier`, 'carrier', generator.carrier);
    checkTechnology(checker, path, generator, PLANT);
  }
  for (const converter of converters) {
    const path = `converters.${converter.name}`;
    for (const side of ['input', 'output'] as const) checker.refers(`${path}.${side}`, 'carrier', converter[side]);
    if (converter.input === converter.output)
      checker.problem(`${path}.output`, 'Input and output must be different carriers.');
    checkTechnology(checker, path, converter, PLANT);
  }
  for (const store of storage) {
    checker.refers(`storage.${store.name}.carrier`, 'carrier', store.carrier);
    checkTechnology(checker, `storage.${store.name}`, store, STORE);
  }
  checkUnits(checker);
  for (const link of links) checkLink(checker, `links.${link.name}`, link);
  for (const field of fields) checkField(checker, `fields.${field.name}`, field);
}
