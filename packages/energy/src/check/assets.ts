import type { Change, Field, GeneratorTerms, Link, Site, Sizing, StorageTerms, Technology } from '../case/assets.ts';
import { mainCarrier, sitesOf } from '../case/defaults.ts';
import { covers } from '../model/capacity-limits.ts';
import { effectiveYear } from '../model/timeline.ts';
import { ANY, EFFICIENCY, NOT_NEGATIVE, POSITIVE, SHARE, YEAR, type Checker } from './checker.ts';

/** How to check one kind of technology. */
interface Rules<Terms> {
  /** What is written, on the technology or on one of its sites. */
  written: (checker: Checker, path: string, terms: Terms) => void;
  /** What a site comes to, with all that it takes from its technology. */
  whole: (checker: Checker, path: string, site: Site<Terms & { name: string }>) => void;
}

function checkSizing(checker: Checker, path: string, sizing: Sizing): void {
  checker.values(path, sizing, {
    existing: NOT_NEGATIVE,
    retires: YEAR,
    capitalCost: NOT_NEGATIVE,
    upkeep: NOT_NEGATIVE,
    lifetime: POSITIVE,
    leadTime: NOT_NEGATIVE,
    maxBuild: NOT_NEGATIVE,
    maxCapacity: NOT_NEGATIVE,
    unitSize: POSITIVE,
    fixedCost: NOT_NEGATIVE,
  });
  const { hub } = sizing;
  if (!checker.refers(`${path}.hub`, 'field', hub)) return;
  if (checker.planning.fields?.some(({ name, retrofit }) => name === hub && retrofit)) return;
  checker.problem(`${path}.hub`, `The field ${JSON.stringify(hub)} can never become a hub: give it a retrofit.`);
}

function isLimited({ maxBuild, maxCapacity }: Sizing): boolean {
  return maxBuild !== undefined || maxCapacity !== undefined;
}

/** A yes/no decision can only switch a build on if there is a most that it allows. */
function checkSwitches(
  checker: Checker,
  path: string,
  sizing: Sizing,
  { limited = false, buildable = false } = {},
): void {
  for (const key of ['fixedCost', 'hub'] as const) {
    if (sizing[key] === undefined) continue;
    if (sizing.capitalCost === undefined && !buildable) {
      checker.problem(`${path}.${key}`, `${key} applies to builds, and nothing can be built: add capitalCost, even 0.`);
    } else if (!limited && !isLimited(sizing)) {
      checker.problem(`${path}.${key}`, `${key} needs a limit on the build: add maxBuild or maxCapacity.`);
    }
  }
}

const PLANT: Rules<GeneratorTerms> = {
  written(checker, path, terms) {
    checkSizing(checker, path, terms);
    checker.values(path, terms, {
      efficiency: POSITIVE,
      variableCost: ANY,
      availability: NOT_NEGATIVE,
      rampUp: NOT_NEGATIVE,
      rampDown: NOT_NEGATIVE,
      emissions: ANY,
      captureRate: SHARE,
      inflowScale: NOT_NEGATIVE,
    });
    checker.valuesBy(`${path}.otherFlows`, 'carrier', terms.otherFlows, ANY);
    checker.refers(`${path}.fuel`, 'fuel', terms.fuel);
    checker.refers(`${path}.profile`, 'series', terms.profile);
    checker.refers(`${path}.inflow`, 'series', terms.inflow);
  },
  whole(checker, path, site) {
    const limited = checker.planning.capacityLimits?.some((limit) => isLimited(limit) && covers(limit, site));
    checkSwitches(checker, path, site, { limited });
    if (checker.greatest(site.availability ?? 1) === 0) return;
    for (const key of ['profile', 'inflow'] as const) {
      checker.column(`${path}.${key}`, site[key], site.profileColumn ?? site.region);
    }
  },
};

const STORE: Rules<StorageTerms> = {
  written(checker, path, terms) {
    for (const side of ['energy', 'power'] as const) checkSizing(checker, `${path}.${side}`, terms[side] ?? {});
    checker.values(path, terms, {
      powerRatio: NOT_NEGATIVE,
      chargeEfficiency: EFFICIENCY,
      dischargeEfficiency: EFFICIENCY,
      retention: SHARE,
    });
    if (terms.level !== 'cyclic') checker.value(`${path}.level`, terms.level, SHARE);
  },
  whole(checker, path, site) {
    if (!site.energy) checker.problem(path, 'A store needs energy: say what exists of it, or what it costs to build.');
    for (const side of ['energy', 'power'] as const) checkSwitches(checker, `${path}.${side}`, site[side] ?? {});
  },
};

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
  const unknown = new Set(
    sites?.filter(({ region }) => !checker.refers(pathOf(region), 'region', region)).map(({ region }) => region),
  );
  for (const site of sites ?? []) rules.written(checker, pathOf(site.region), site);
  for (const site of sitesOf(technology, checker.planning)) {
    if (!unknown.has(site.region)) rules.whole(checker, pathOf(site.region), site);
  }
}

function checkChange(checker: Checker, path: string, change?: Change): void {
  if (change) checker.values(path, change, { cost: ANY, leadTime: NOT_NEGATIVE, earliest: YEAR });
}

function checkLink(checker: Checker, path: string, link: Link): void {
  const { retrofit, capitalCost, capitalCostPerKm } = link;
  for (const end of ['from', 'to'] as const) checker.refers(`${path}.${end}`, 'region', link[end]);
  if (link.from === link.to) checker.problem(`${path}.to`, 'A link must join two different regions.');
  checker.refers(`${path}.carrier`, 'carrier', link.carrier);
  checkSizing(checker, path, link);
  checkSwitches(checker, path, link, { buildable: capitalCostPerKm !== undefined });
  checker.values(path, link, {
    efficiency: EFFICIENCY,
    reverseEfficiency: EFFICIENCY,
    variableCost: NOT_NEGATIVE,
    length: NOT_NEGATIVE,
    capitalCostPerKm: NOT_NEGATIVE,
  });
  if (capitalCostPerKm !== undefined && link.length === undefined) {
    checker.problem(`${path}.capitalCostPerKm`, 'A cost per km needs the length: add it.');
  }
  for (const end of link.limitedByGenerationIn ?? []) checker.refers(`${path}.limitedByGenerationIn`, 'region', end);
  if (!retrofit) return;

  const at = `${path}.retrofit`;
  checkChange(checker, at, retrofit);
  checker.values(at, retrofit, { capacity: NOT_NEGATIVE, efficiency: EFFICIENCY, upkeep: NOT_NEGATIVE });
  checker.refers(`${at}.carrier`, 'carrier', retrofit.carrier);
  for (const field of retrofit.afterFields ?? []) checker.refers(`${at}.afterFields`, 'field', field);
  if (retrofit.carrier === (link.carrier ?? mainCarrier(checker.planning))) {
    checker.problem(
      `${at}.carrier`,
      `The link carries ${retrofit.carrier} already: name the carrier that it changes to.`,
    );
  }
  if (capitalCost !== undefined || capitalCostPerKm !== undefined || link.limitedByGenerationIn?.length) {
    checker.problem(
      at,
      'A link with a retrofit keeps its size: put capital costs and limits on a second link beside it.',
    );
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
  for (const link of links) checkLink(checker, `links.${link.name}`, link);
  for (const field of fields) checkField(checker, `fields.${field.name}`, field);
}
