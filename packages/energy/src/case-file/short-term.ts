import { InputError } from '@centrecut/program';
import { formatTime, parseTime, quoted, toCsv } from '@centrecut/tables';
import type { OwnSlices, ShortTerm, Slice } from '../case/uncertainty.ts';
import type { Merger } from './merger.ts';
import { type Origin, pointOrigin } from './origins.ts';
import type { CaseDocument } from './schema/case.ts';
import { calendarKeys, clusteringKeys, samplingKeys, sliceKeys } from './schema/uncertainty.ts';

type Written = NonNullable<CaseDocument['shortTerm']>;
type WrittenSlice = NonNullable<Written['slices']>[number];

/** The table that `shortTerm.slices` reads back, to cut the same scenarios again. */
export function samplingKeyCsv({ slices, probabilities = {} }: Omit<OwnSlices, 'method'>): string {
  const known = new Map(Object.entries(probabilities));
  const ordered = slices.some(({ order, runs }) => order ?? runs);
  return toCsv(
    [
      'period',
      'scenario',
      'season',
      'start',
      'hours',
      'weight',
      'peak',
      'probability',
      ...(ordered ? ['order', 'runs'] : []),
    ],
    slices.map(({ period, scenario, season, start, hours, weight, peak, order, runs }) => [
      period,
      scenario,
      season,
      start,
      hours,
      weight,
      peak,
      known.get(scenario),
      ...(ordered ? [order?.join(';'), runs] : []),
    ]),
  );
}

function methodOf({ method, slices, scenarios, days, weeks }: Written): ShortTerm['method'] {
  if (method) return method;
  if (slices) return 'slices';
  if ((days ?? weeks) !== undefined) return 'clustering';
  return scenarios === undefined ? 'full-year' : 'random';
}

/** The rows that all series share. */
export interface Hours {
  count: number;
  time?: Float64Array;
}

export function readShortTerm(written: Written, hours: Hours, merger: Merger): ShortTerm {
  const method = methodOf(written);
  const samples = method === 'random' || method === 'moment-matching';
  const own = method === 'slices' ? sliceKeys : method === 'clustering' ? clusteringKeys : calendarKeys;
  const used = { method, ...own, ...(samples && samplingKeys) };
  for (const key of Object.keys(written).filter((other) => !(other in used))) {
    merger.warn(pointOrigin(merger.origins.placeOf(written, [key]) ?? {}), `is not used by the method ${method}`);
  }
  const missing = (method === 'slices' ? ['slices'] : samples ? ['scenarios', 'seasonHours'] : []).filter(
    (key) => !(key in written),
  );
  if (missing.length > 0) throw new InputError(`the method ${method} needs ${missing.join(' and ')}`);
  if (method === 'slices') return readSlices(written, hours, merger);
  if ('seasons' in used && written.seasons !== undefined && Array.isArray(written.seasons) !== samples) {
    throw new InputError(`the method ${method} takes \`seasons\` as ${samples ? 'months by season' : 'a number'}`);
  }
  return { ...Object.fromEntries(Object.entries(written).filter(([key]) => key in used)), method } as ShortTerm;
}

function readSlices(
  { slices: written = [], probabilities: given }: Written,
  { count, time }: Hours,
  merger: Merger,
): OwnSlices {
  const probabilities = new Map(Object.entries(given ?? {}));
  const originOf = (slice: WrittenSlice): Origin => merger.origins.ofEntry(slice) ?? pointOrigin({});
  const rowOf = rowFinder(time);
  const slices = written.map((slice): Slice => {
    const { scenario = '1', start, probability, ...rest } = slice;
    if (probability !== undefined && (probabilities.get(scenario) ?? probability) !== probability) {
      merger.report(
        originOf(slice),
        `the scenario ${quoted(scenario)} already has the probability ${probabilities.get(scenario)}`,
      );
    } else if (probability !== undefined) probabilities.set(scenario, probability);
    const row = merger.attempt(originOf(slice), () => rowOf(start)) ?? 0;
    if (row < 0 || slice.hours < 1 || row + slice.hours > count) {
      merger.report(
        originOf(slice),
        `${slice.hours} hours from row ${row} do not lie within the series' rows, 0 to ${count - 1}`,
      );
    }
    return { ...rest, scenario, start: row };
  });
  return {
    method: 'slices',
    slices,
    ...((given || probabilities.size > 0) && { probabilities: Object.fromEntries(probabilities) }),
  };
}

function rowFinder(time: Float64Array | undefined): (start: number | string) => number {
  let rows: Map<number, number> | undefined;
  return (start) => {
    if (typeof start === 'number') return start;
    const ms = parseTime(start);
    if (Number.isNaN(ms))
      throw new InputError(`the start ${quoted(start)} is neither a row nor a time such as 2015-01-12 00:00`);
    if (!time) throw new InputError('the series have no times, so the start must be a row, counted from 0');
    rows ??= new Map(Array.from(time, (at, row) => [at, row]));
    const row = rows.get(ms);
    if (row !== undefined) return row;
    throw new InputError(
      `the series run from ${formatTime(time[0])} to ${formatTime(time[time.length - 1])}, and lack ${formatTime(ms)}`,
    );
  };
}
