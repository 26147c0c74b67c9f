import { InputError } from '@centrecut/program';
import { hourMs, LOCAL, quoted, TimeZone } from '@centrecut/tables';
import { countOf, type LoadedSeries } from './loaded-series.ts';
import type { Merger } from './merger.ts';

export type Timed = LoadedSeries & { times: Float64Array };

export function zoneNamed(name: string | undefined): TimeZone | undefined {
  const zone = name === undefined ? undefined : TimeZone.named(name);
  if (zone || name === undefined) return zone;
  const fix = 'Give a place such as Europe/Berlin or America/New_York, or an offset such as UTC or UTC+1';
  throw new InputError(`\`timeZone\` cannot be ${quoted(name)}. ${fix}`);
}

/** `UTC`, `UTC+1` or `UTC+5:30`. */
export function clockName(offset: number): string {
  const minutes = Math.round(Math.abs(offset) * 60);
  const rest = minutes % 60 === 0 ? '' : `:${String(minutes % 60).padStart(2, '0')}`;
  return offset === 0 ? 'UTC' : `UTC${offset < 0 ? '-' : '+'}${Math.floor(minutes / 60)}${rest}`;
}

/**
 * Shifts the series whose zone is settled to one standard time, in place: the case's, or else that of the first of
 * them. Returns the hours by which that is ahead of UTC.
 */
export function shiftToOneClock(timed: Timed[], zone: TimeZone | undefined): number | undefined {
  const clock = zone
    ? zone.standardOffset(timed[0].times[0]) / hourMs
    : timed.find(({ utcOffset }) => utcOffset !== undefined)?.utcOffset;
  for (const series of timed) {
    const { utcOffset } = series;
    if (clock === undefined || utcOffset === undefined || utcOffset === clock) continue;
    series.times = series.times.map((time) => time + (clock - utcOffset) * hourMs);
    const by = countOf(Math.abs(clock - utcOffset), 'hour');
    series.changes.push(`Times are shifted by ${by}, from ${clockName(utcOffset)} to ${clockName(clock)} (timeZone).`);
  }
  return clock;
}

/** Series are paired by clock face where a zone is unsettled. That is wrong if the files say different zones. */
export function warnOfMixedZones(timed: Timed[], clock: number | undefined, merger: Merger): void {
  const files = timed
    .filter(({ claims }) => claims)
    .map((series) => {
      if (series.utcOffset !== undefined) return { series, offset: clock, zone: clockName(clock ?? 0) };
      const { zone } = series.claims ?? {};
      const named = zone === undefined || zone === LOCAL ? undefined : TimeZone.named(zone);
      return { series, offset: named && named.standardOffset(series.times[0]) / hourMs, zone };
    });
  const known = files.find(({ offset }) => offset !== undefined);
  const utc = files.find(({ offset }) => offset === 0);
  const differing = files.find(({ offset }) => offset !== undefined && offset !== known?.offset);
  const [one, other] = differing ? [known, differing] : [utc, files.find(({ offset }) => offset === undefined)];
  if (!one || !other) return;
  const local = [one, other].find(({ offset }) => offset)?.zone ?? 'Europe/Berlin';
  const example = `${differing ? '' : 'its zone, such as '}\`timeZone: ${local}\``;
  merger.warn(
    other.series.origin,
    `${other.zone ? `is in ${other.zone}` : 'names no time zone'}, and the series ${quoted(one.series.name)} is in ` +
      `${one.zone}, but they are paired by clock face. To put them on one clock, give the case ${example}`,
  );
}
