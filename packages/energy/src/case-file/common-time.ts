import { InputError } from '@centrecut/program';
import { formatTime, quoted, type TimeZone } from '@centrecut/tables';
import { clockName, shiftToOneClock, type Timed, warnOfMixedZones } from './common-clock.ts';
import type { LoadedSeries } from './loaded-series.ts';
import type { Merger } from './merger.ts';

export interface CommonTime {
  time?: Float64Array;
  /** The standard time that it is on, where that is known. */
  clock?: string;
}

export interface Alignment {
  /** The case's `timeZone`. */
  zone?: TimeZone;
  /** How many rows from the top must be the same hours in every file, since slices count them. */
  countedRows: number;
}

/** Puts all series on one time axis, in place. Where their spans differ, it keeps the hours that all have. */
export function alignSeries(all: LoadedSeries[], { zone, countedRows }: Alignment, merger: Merger): CommonTime {
  const timed = all.filter((series): series is Timed => series.times !== undefined);
  if (timed.length === 0) return {};
  const offset = shiftToOneClock(timed, zone);
  const clock = offset === undefined ? undefined : clockName(offset);
  if (!zone) warnOfMixedZones(timed, offset, merger);
  const [first] = timed;
  const differsWithin = (rows: number): Timed | undefined =>
    timed.find(({ times }) => times.subarray(0, rows).some((time, row) => time !== first.times[row]));
  const other = timed.find(({ times }) => times.length !== first.times.length) ?? differsWithin(Infinity);
  if (!other) return { time: first.times, clock };

  const difference = `covers ${span(other.times)}, but the series ${quoted(first.name)} covers ${span(first.times)}`;
  const ending = timed.find(({ claims }) => claims?.stampedAtEnd);
  const refuse = (message: string): never => {
    const hint = ending ? `. If the times of ${quoted(ending.name)} end each hour, give it \`stamps: end\`` : '';
    throw new InputError(difference + message + hint, other.origin.place);
  };
  const zoned = zone ? undefined : timed.find(({ utcOffset }) => utcOffset !== undefined);
  if (zoned && timed.some(({ utcOffset, times }) => utcOffset === undefined && times[0] !== zoned.times[0]))
    refuse(
      ', and only some series have a time zone. Give the case the `timeZone` of the others, such as Europe/Berlin',
    );
  const common = commonHours(timed);
  const sorted = timed.every(({ times }) => times.every((time, row) => row === 0 || time > times[row - 1]));
  const hasUntimed = all.some(({ times, columns }) => !times && columns.length > 0);
  if (common.length === 0 || hasUntimed || !sorted) refuse('. Give every series the same hours');
  if (differsWithin(countedRows))
    refuse(`. Give every series the same hours, or start each slice at a time, such as ${formatTime(common[0])}`);
  merger.warn(other.origin, `${difference}. Only the ${common.length} hours that all series have are used`);
  const isCommon = new Set(common);
  for (const series of timed.filter(({ times }) => times.length > common.length)) {
    const kept = [...series.times.keys()].filter((row) => isCommon.has(series.times[row]));
    series.changes.push(`Only the ${common.length} hours that all series have are used, of ${series.times.length}.`);
    series.columns = series.columns.map(({ name, values, whyBlank }) => ({
      name,
      values: Float64Array.from(kept, (row) => values[row]),
      whyBlank: whyBlank && ((hour) => whyBlank(kept[hour])),
    }));
  }
  return { time: common, clock };
}

function commonHours(timed: Timed[]): Float64Array {
  const counts = new Map<number, number>();
  for (const { times } of timed) for (const time of times) counts.set(time, (counts.get(time) ?? 0) + 1);
  return timed[0].times.filter((time) => counts.get(time) === timed.length);
}

function span(times: Float64Array): string {
  return `${times.length} hours from ${formatTime(times[0])} to ${formatTime(times[times.length - 1])}`;
}
