import { InputError } from '@centrecut/program';
import {
  clusterYear,
  explicitSlices,
  fullYears,
  QUARTERS,
  sampleScenarios,
  type SamplingKey,
} from '@centrecut/scenarios';
import type { Case } from '../case/case.ts';
import { linksSeasons, sitesOf } from '../case/defaults.ts';
import { seriesColumns } from '../case/profiles.ts';
import type { Clustering, FullYear, OwnSlices, Sampling, Slice } from '../case/uncertainty.ts';
import { clusteredSeries } from './clustered-series.ts';

/** Consecutive hours with their data: what one block operates. */
export interface Season {
  name: string;
  /** The row of the series at which it was cut. */
  start: number;
  hours: number;
  /** How often it occurs in a year. */
  weight: number;
  peak: boolean;
  /** Its places in the order of the year, from 1. */
  order?: number[];
  /** How many times it runs in a linked store's year, where that is not its weight. */
  runs?: number;
  /** Only in a model with longer steps, whose seasons then count steps as `hours`, and have that many times the weight. */
  stepHours?: number;
  /** Its hours of every column of the case's series, series by series. */
  columns: Float64Array[];
}

export interface Scenario {
  name: string;
  probability: number;
  seasons: Season[];
}

/** Without series there is one hour, which stands for the year. */
export function seriesRows(planning: Case): number {
  return seriesColumns(planning)[0]?.length ?? 1;
}

function cut(planning: Case, key: SamplingKey, isPeak: (scenario: string, season: string) => boolean): Scenario[] {
  const columns = seriesColumns(planning);
  return key.map(({ name, probability, slices }) => ({
    name,
    probability,
    seasons: slices.map(({ season, start, hours, weight, order, runs }) => ({
      name: season,
      start,
      hours,
      weight,
      peak: isPeak(name, season),
      ...(order && { order }),
      ...(runs && { runs }),
      columns: columns.map((values) => values.subarray(start, start + hours)),
    })),
  }));
}

function sampled(planning: Case, sampling: Sampling): Scenario[] {
  const { time, series = [], demands = [] } = planning;
  if (!time) throw new InputError('Sampling needs series with a time column: add one, or give your own slices.');
  const load = sampling.loadSeries ?? demands.find(({ profile }) => profile !== undefined)?.profile;
  const loads = series.find(({ name }) => name === load)?.columns.map(({ values }) => values) ?? [];
  const regular = new Set((sampling.seasons ?? QUARTERS).map(({ name }) => name));
  return cut(planning, sampleScenarios({ times: time, loads }, sampling), (_, season) => !regular.has(season));
}

function yearsOf(planning: Case, years?: number[]): SamplingKey {
  const rows = seriesRows(planning);
  return planning.time
    ? fullYears({ times: planning.time }, years)
    : explicitSlices([{ slices: [{ season: 'year', start: 0, hours: rows }] }], rows);
}

function clustered(planning: Case, { days, weeks, extremes = true, years }: Clustering): Scenario[] {
  const count = days ?? weeks;
  if (count === undefined || (days !== undefined && weeks !== undefined)) {
    throw new InputError(
      'Clustering needs either days or weeks: how many are to stand for the year, such as days: 12.',
    );
  }
  const series = clusteredSeries(planning);
  const options = { unit: days === undefined ? 'week' : 'day', count, extremes } as const;
  const key = yearsOf(planning, years).map((year) => ({
    ...year,
    slices: clusterYear(series, year.slices[0], options),
  }));
  return cut(planning, key, (_, season) => season.startsWith('peak'));
}

function wholeYears(planning: Case, { years, seasons = 1 }: FullYear): Scenario[] {
  const key = yearsOf(planning, years);
  const isLinked = planning.storage?.some((store) => sitesOf(store, planning).some(linksSeasons));
  for (const scenario of seasons > 1 ? key : []) {
    const [{ start, hours, weight }] = scenario.slices;
    if (seasons > hours) throw new InputError(`${hours} hours cannot be cut into ${seasons} seasons: use fewer.`);
    const edge = (k: number): number => start + Math.round((k * hours) / seasons);
    scenario.slices = Array.from({ length: seasons }, (_, k) => ({
      season: `season${k + 1}`,
      start: edge(k),
      hours: edge(k + 1) - edge(k),
      weight,
      ...(isLinked && { order: [k + 1], runs: 1 }),
    }));
  }
  return cut(planning, key, () => false);
}

function fromSlices(planning: Case, slices: Slice[], { probabilities = {} }: OwnSlices): Scenario[] {
  const byScenario = new Map<string, Slice[]>();
  for (const slice of slices) byScenario.set(slice.scenario, [...(byScenario.get(slice.scenario) ?? []), slice]);
  const given = new Map(Object.entries(probabilities));
  const scenarios = [...byScenario].map(([name, own]) => ({ name, probability: given.get(name), slices: own }));
  return cut(planning, explicitSlices(scenarios, seriesRows(planning)), (scenario, season) =>
    Boolean(byScenario.get(scenario)?.find((slice) => slice.season === season)?.peak),
  );
}

function slicesFor(year: number, { slices }: OwnSlices): Slice[] {
  const own = slices.filter(({ period }) => period === year);
  const chosen = own.length > 0 ? own : slices.filter(({ period }) => period === undefined);
  if (chosen.length > 0) return chosen;
  throw new InputError(`The period ${year} has no slice of hours: give it some, or give slices without a period.`);
}

/** The short-term scenarios of each period; none for a period without operation. */
export function shortTermScenarios(planning: Case): Scenario[][] {
  const { shortTerm = { method: 'full-year' }, periods, operationFrom = -Infinity } = planning;
  const eachPeriod = (scenariosOf: (year: number) => Scenario[]): Scenario[][] =>
    periods.map((year) => (year < operationFrom ? [] : scenariosOf(year)));
  if (shortTerm.method === 'slices') {
    return eachPeriod((year) => fromSlices(planning, slicesFor(year, shortTerm), shortTerm));
  }
  let shared: Scenario[];
  if (shortTerm.method === 'full-year') shared = wholeYears(planning, shortTerm);
  else if (shortTerm.method === 'clustering') shared = clustered(planning, shortTerm);
  else shared = sampled(planning, shortTerm);
  return eachPeriod(() => shared);
}

/** The scenarios as slices that give them again: the key that is saved with a result. */
export function samplingKey(periods: number[], shortTerm: Scenario[][]): (Slice & { probability: number })[] {
  const slicesOf = (scenarios: Scenario[], when: Pick<Slice, 'period'>): (Slice & { probability: number })[] =>
    scenarios.flatMap(({ name: scenario, probability, seasons }) =>
      seasons.map(({ name, start, hours, weight, peak, order, runs }) => ({
        ...when,
        scenario,
        probability,
        season: name,
        start,
        hours,
        weight,
        peak,
        ...(order && { order }),
        ...(runs && { runs }),
      })),
    );
  const distinct = new Set(shortTerm.filter((scenarios) => scenarios.length > 0));
  if (distinct.size === 1) return slicesOf([...distinct][0], {});
  return shortTerm.flatMap((scenarios, period) => slicesOf(scenarios, { period: periods[period] }));
}
