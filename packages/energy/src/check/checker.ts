import type { Problem } from '@centrecut/program';
import type { Tree } from '@centrecut/scenarios';
import { didYouMean } from '@centrecut/tables';
import type { Case } from '../case/case.ts';
import { technologiesOf } from '../case/coverage.ts';
import { carriersOf } from '../case/defaults.ts';
import { Profiles } from '../case/profiles.ts';
import { trajectoryAt, valueParts, type Value } from '../case/value.ts';

export interface Range {
  holds: (value: number) => boolean;
  /** Completes "It must be". */
  words: string;
}

/** HiGHS refuses larger coefficients. */
const LARGEST = 1e15;

export const ANY: Range = { holds: () => true, words: 'a number' };
export const NOT_NEGATIVE: Range = { holds: (value) => value >= 0, words: '0 or more' };
export const POSITIVE: Range = { holds: (value) => value > 0, words: 'above 0' };
export const SHARE: Range = { holds: (value) => value >= 0 && value <= 1, words: 'from 0 to 1, such as 0.9 for 90%' };
export const EFFICIENCY: Range = {
  holds: (value) => value > 0 && value <= 1,
  words: 'above 0 and at most 1, such as 0.9 for 90%',
};
export const BELOW_ONE: Range = {
  holds: (value) => value >= 0 && value < 1,
  words: 'from 0 to below 1, such as 0.05 for 5%',
};
export const YEAR: Range = { holds: (value) => Number.isInteger(value) && value >= 0 && value < 1e4, words: 'a year' };
export const COUNT: Range = { holds: (value) => Number.isInteger(value) && value > 0, words: 'a whole number above 0' };

export type Kind =
  | 'region'
  | 'carrier'
  | 'fuel'
  | 'field'
  | 'series'
  | 'parameter'
  | 'technology'
  | 'technology or group'
  | 'technology, group or link';

export function shown(value: number): string {
  return String(Number(value.toPrecision(6)));
}

/** Collects what is wrong with a case. A path is a key such as `generators.wind.sites.DE.lifetime`. */
export class Checker {
  readonly problems: Problem[] = [];
  readonly warnings: Problem[] = [];
  readonly profiles: Profiles;
  readonly usedParameters = new Set<string>();
  private readonly names: Record<Kind, Set<string>>;
  /** By parameter and period: its least and greatest value in any tree. */
  private readonly extremes = new Map<string, number[][]>();

  constructor(readonly planning: Case) {
    const { regions, fuels, fields, series, parameters = {}, links = [] } = planning;
    const technologies = technologiesOf(planning);
    const labelsOf = (items: { name: string; group?: string }[]): Set<string> =>
      new Set(items.flatMap(({ name, group = name }) => [name, group]));
    const namesOf = (items: { name: string }[] = []): Set<string> => new Set(items.map(({ name }) => name));
    this.profiles = new Profiles(planning);
    this.names = {
      region: namesOf(regions),
      carrier: namesOf(carriersOf(planning)),
      fuel: namesOf(fuels),
      field: namesOf(fields),
      series: namesOf(series),
      parameter: new Set(Object.keys(parameters)),
      technology: namesOf(technologies),
      'technology or group': labelsOf(technologies),
      'technology, group or link': labelsOf([...technologies, ...links]),
    };
  }

  problem(path: string, message: string): void {
    this.problems.push({ column: path, message });
  }

  warn(path: string, message: string): void {
    this.warnings.push({ column: path, message });
  }

  /** Whether the name is given and known. */
  refers(path: string, kind: Kind, name: string | undefined): boolean {
    if (name === undefined) return false;
    if (this.names[kind].has(name)) return true;
    this.problem(
      path,
      `There is no ${kind} ${JSON.stringify(name)}.${didYouMean(name, this.names[kind]) || ' Add it.'}`,
    );
    return false;
  }

  /** Reports names that are empty, or that `taken` or an earlier item has. */
  distinct(path: string, names: string[], taken = new Set<string>()): void {
    for (const name of names) {
      if (name.trim() === '') this.problem(path, 'A name is empty: give one.');
      else if (taken.has(name))
        this.problem(`${path}.${name}`, `The name ${JSON.stringify(name)} is used twice: rename or remove one.`);
      taken.add(name);
    }
  }

  /** Lets values be checked in every future of the tree. */
  learn({ parameters, nodes, years }: Tree): void {
    parameters.forEach((name, k) => {
      const extremes = years.map(() => [Infinity, -Infinity]);
      for (const { period, values } of nodes) {
        extremes[period] = [Math.min(extremes[period][0], values[k]), Math.max(extremes[period][1], values[k])];
      }
      this.extremes.set(name, extremes);
    });
  }

  /** The least and the greatest that a value can be in each period, or what it is there. */
  outcomes(value: Value = 0): { year: number; number: number }[] {
    const { periods, parameters = {} } = this.planning;
    const { value: trajectory, times } = valueParts(value);
    const factors = (year: number, period: number): number[] =>
      times === undefined || !this.names.parameter.has(times)
        ? [1]
        : (this.extremes.get(times)?.[period] ?? [trajectoryAt(parameters[times], year)]);
    return periods.flatMap((year, period) =>
      factors(year, period).map((factor) => ({ year, number: factor * trajectoryAt(trajectory, year) })),
    );
  }

  greatest(value?: Value): number {
    return typeof value === 'number' ? value : Math.max(...this.outcomes(value).map(({ number }) => number));
  }

  value(path: string, value: Value | undefined, range: Range): void {
    if (value === undefined) return;
    const { value: trajectory, times } = valueParts(value);
    if (times !== undefined && !this.refers(path, 'parameter', times)) return;
    if (times !== undefined) this.usedParameters.add(times);
    const years = typeof trajectory === 'number' ? undefined : Object.keys(trajectory).map(Number);
    if (years && !(years.length > 0 && years.every(YEAR.holds))) {
      this.problem(path, 'Give a number, or numbers by year such as {2030: 10, 2040: 12}.');
      return;
    }
    const wrong = this.outcomes(value).find(({ number }) => !(Math.abs(number) <= LARGEST && range.holds(number)));
    if (!wrong) return;
    const when = (typeof value === 'number' ? '' : ` in ${wrong.year}`) + (times === undefined ? '' : `, by ${times}`);
    const words = range.holds(wrong.number) ? `a number within ±${LARGEST.toExponential()}` : range.words;
    this.problem(path, `It is ${shown(wrong.number)}${when}, but must be ${words}.`);
  }

  values<Key extends string>(
    path: string,
    item: Partial<Record<NoInfer<Key>, Value>>,
    ranges: Record<Key, Range>,
  ): void {
    for (const key of Object.keys(ranges) as Key[]) this.value(path ? `${path}.${key}` : key, item[key], ranges[key]);
  }

  /** Values by carrier or by fuel. */
  valuesBy(path: string, kind: Kind, values: Record<string, Value> = {}, range: Range): void {
    for (const [name, value] of Object.entries(values)) {
      this.refers(`${path}.${name}`, kind, name);
      this.value(`${path}.${name}`, value, range);
    }
  }

  /** A series of prices or factors that `key` names, in the column that `columnKey` names or else in the region's. */
  factor<Key extends string>(
    path: string,
    item: Partial<Record<NoInfer<Key>, string>> & { region: string },
    [key, columnKey]: [Key, Key],
    range: Range,
  ): void {
    const [series, column]: (string | undefined)[] = [item[key], item[columnKey]];
    if (series === undefined || !this.names.series.has(series)) return;
    const profile = this.profiles.factor(series, column, item.region);
    const [what, wanted] = [`series ${JSON.stringify(series)}`, column ?? item.region];
    if (!profile) {
      const fix = `Add it, or name another as ${columnKey}.${didYouMean(wanted, this.columnsOf(series))}`;
      this.problem(`${path}.${key}`, `The ${what} has no column ${JSON.stringify(wanted)}. ${fix}`);
    } else if (!range.holds(profile.min)) {
      this.problem(
        `${path}.${key}`,
        `The ${what} falls to ${shown(profile.min)} for ${item.region}, but must be ${range.words}.`,
      );
    }
  }

  /** Warns of keys that do nothing without another. */
  needs<Key extends string>(path: string, item: Partial<Record<Key, unknown>>, needed: Key, keys: Key[]): void {
    if (item[needed] !== undefined) return;
    for (const key of keys) {
      if (item[key] !== undefined)
        this.warn(`${path}.${key}`, `${key} does nothing without ${needed}: add that, or leave it out.`);
    }
  }

  private columnsOf(series: string): string[] {
    return this.planning.series?.find(({ name }) => name === series)?.columns.map(({ name }) => name) ?? [];
  }

  /** A column of a series that something needs. */
  column(path: string, series: string | undefined, column: string, { signed = false } = {}): void {
    if (series === undefined || !this.names.series.has(series)) return;
    const profile = this.profiles.column(series, column);
    const what = `series ${JSON.stringify(series)}`;
    if (!profile) {
      const fix = `Add it, or name another as profileColumn.${didYouMean(column, this.columnsOf(series))}`;
      this.problem(path, `The ${what} has no column ${JSON.stringify(column)}. ${fix}`);
    } else if (profile.min < 0 && !signed) {
      this.problem(
        path,
        `The column ${JSON.stringify(column)} of the ${what} falls to ${shown(profile.min)}, but must be 0 or more.`,
      );
    }
  }
}
