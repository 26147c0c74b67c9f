import type { Row } from './grid.ts';
import type { TimeColumn } from './series-layout.ts';
import { EUROPE, NORTH_AMERICA, onStandardTime, type StandardTime, undoSummerTime } from './summer-time.ts';
import { LOCAL, TimeZone } from './time-zones.ts';
import { countSteps, type Fault, reversed, sorted, type Timeline, usualStep } from './timeline.ts';
import { type DateOrder, hourMs } from './timestamps.ts';
import { writtenTimes } from './written-times.ts';

export interface TimeOptions {
  /** Of dates like 01/02/2024. By default, the only order that makes the hours follow each other. */
  dateOrder?: DateOrder;
  /** The times may jump by whole hours, forwards or back; the rows keep their order. */
  allowGaps?: boolean;
  /** Of times that have no offset and are not headed UTC. */
  timeZone?: TimeZone;
  /** The zone that the file names in words counts as if it were given. */
  trustZone?: boolean;
  /** Of times that are headed as local, with no place named. */
  localZone?: TimeZone;
  /** By default `start`, unless steps shorter than an hour are plainly stamped with their `end`. */
  stamps?: 'start' | 'end';
}

/** Rows with the times at which their steps start, oldest first and on standard time. */
export interface TimeAxis extends Timeline {
  column: TimeColumn;
  faults: Fault[];
  /** The hours by which `times` are ahead of UTC, if that is settled. */
  utcOffset?: number;
  /** The zone that was applied. */
  zone?: string;
  summerTimeUndone: boolean;
  /** The times were moved from the end of each step to its start. */
  stampedAtEnd: boolean;
}

type IsEmpty = (row: Row) => boolean;

export function timeAxis(rows: Row[], column: TimeColumn, options: TimeOptions, isEmpty: IsEmpty): TimeAxis {
  const { allowGaps = false } = options;
  const { times, utcOffset, faults } = writtenTimes(rows, column, options.dateOrder, allowGaps);
  const plain = { column, utcOffset, summerTimeUndone: false, stampedAtEnd: false };
  if (faults.length > 0) return { ...plain, rows, times: new Float64Array(), faults };
  const rising = countSteps(times, (step) => step > 0);
  const newestFirst = allowGaps ? rising === 0 : countSteps(times, (step) => step < 0) > rising;
  const inOrder = (line: Timeline): Timeline => (allowGaps ? line : sorted(line));
  const line = inOrder(newestFirst ? reversed({ rows, times }) : { rows, times });

  const step = usualStep(line.times);
  const stampedAtEnd = options.stamps ? options.stamps === 'end' : step < hourMs && endsSteps(line, column, step);
  const back = <T extends Timeline>(from: T): T =>
    stampedAtEnd ? { ...from, times: from.times.map((time) => time - step) } : from;
  if (utcOffset !== undefined) return { ...plain, ...back(line), faults, stampedAtEnd };
  const zone = zoneOf(column, options);
  const local = zone ? inZone(line, zone, isEmpty, back) : back(byChangesSeen(line, column, allowGaps, isEmpty));
  return {
    ...plain,
    ...(zone ? inOrder(local) : local),
    faults: local.faults,
    stampedAtEnd,
    summerTimeUndone: local.changed,
    ...(zone && { zone: zone.name, utcOffset: zone.standardOffset(line.times[0]) / hourMs }),
  };
}

/** Quarter hours from 00:15 to midnight are those of whole days. */
function endsSteps({ times }: Timeline, { marks }: TimeColumn, step: number): boolean {
  if (marks) return marks === 'end';
  return times[0] % (24 * hourMs) === step && times[times.length - 1] % (24 * hourMs) === 0;
}

function zoneOf({ zone }: TimeColumn, { timeZone, trustZone, localZone }: TimeOptions): TimeZone | undefined {
  // A file with columns of UTC and of local time may be read by either.
  if (timeZone && zone !== 'UTC') return timeZone;
  if (zone === LOCAL) return localZone;
  return zone && (trustZone || timeZone) ? TimeZone.named(zone) : undefined;
}

function inZone(
  line: Timeline,
  zone: TimeZone,
  isEmpty: IsEmpty,
  back: <T extends Timeline>(from: T) => T,
): StandardTime {
  const flaws = (reading: StandardTime): number =>
    reading.faults.length + countSteps(sorted(reading).times, (step) => step === 0);
  const first = onStandardTime(back(line), zone, isEmpty);
  if (flaws(first) === 0) return first;
  // The hour before a change ends at the old clock's time in some files, and at the new one's in others.
  const second = back(onStandardTime(line, zone, isEmpty));
  return flaws(second) < flaws(first) ? second : first;
}

function byChangesSeen(line: Timeline, { zone = '' }: TimeColumn, allowGaps: boolean, isEmpty: IsEmpty): StandardTime {
  const asWritten = { ...line, faults: [], changed: false };
  if (zone === 'UTC' && countSteps(line.times, (step) => step === 0) === 0) return asWritten;
  const european = undoSummerTime(line, EUROPE, isEmpty);
  if (allowGaps || /^([CEW]ET|Europe)/.test(zone) || (european.changed && european.faults.length === 0))
    return european;
  const american = undoSummerTime(line, NORTH_AMERICA, isEmpty);
  if (american.changed && american.faults.length === 0) return american;
  return european.changed ? european : asWritten;
}
