import { InputError } from '@centrecut/program';
import { formatTime, hourMs, quoted } from '@centrecut/tables';
import type { Merger } from './merger.ts';
import type { LoadedSeries } from './series-sources.ts';

type Timed = LoadedSeries & { times: Float64Array };

/**
 * Puts all series on one time axis, in place, and returns it. Where their spans differ, it keeps the hours that all
 * have, unless something counts on row numbers.
 */
export function alignSeries(all: LoadedSeries[], rowsMatter: boolean, merger: Merger): Float64Array | undefined {
  const timed = all.filter((series): series is Timed => series.times !== undefined);
  if (timed.length === 0) return undefined;
  const zoned = timed.find(({ utcOffset }) => utcOffset !== undefined);
  const clock = zoned?.utcOffset ?? 0;
  for (const series of timed) {
    const shift = (clock - (series.utcOffset ?? clock)) * hourMs;
    if (shift !== 0) series.times = series.times.map((time) => time + shift);
  }
  const [first] = timed;
  const other = timed.find(
    ({ times }) => times.length !== first.times.length || times.some((time, row) => time !== first.times[row]),
  );
  if (!other) return first.times;

  const difference = `covers ${span(other.times)}, but the series ${quoted(first.name)} covers ${span(first.times)}`;
  if (zoned && timed.some(({ utcOffset, times }) => utcOffset === undefined && times[0] !== zoned.times[0])) {
    throw new InputError(
      `${difference}, and only some series have a time zone. Give it to all or none`,
      other.origin.place,
    );
  }
  const counts = new Map<number, number>();
  for (const { times } of timed) for (const time of times) counts.set(time, (counts.get(time) ?? 0) + 1);
  const isCommon = (time: number): boolean => counts.get(time) === timed.length;
  const common = first.times.filter(isCommon);
  const sorted = timed.every(({ times }) => times.every((time, row) => row === 0 || time > times[row - 1]));
  const hasUntimed = all.some(({ times, columns }) => !times && columns.length > 0);
  if (common.length === 0 || rowsMatter || hasUntimed || !sorted) {
    throw new InputError(`${difference}. Give every series the same hours`, other.origin.place);
  }
  merger.warn(other.origin, `${difference}. Only the ${common.length} hours that all series have are used`);
  for (const series of timed) {
    const keep = (_: number, row: number): boolean => isCommon(series.times[row]);
    series.columns = series.columns.map(({ name, values }) => ({ name, values: values.filter(keep) }));
  }
  return common;
}

function span(times: Float64Array): string {
  return `${times.length} hours from ${formatTime(times[0])} to ${formatTime(times[times.length - 1])}`;
}
