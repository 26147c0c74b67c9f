import { clockTime, type DateOrder, formatTime, hourMs, type Stamp } from './timestamps.ts';

/** Reports a problem with the stamp at this index. */
export type Report = (index: number, message: string) => void;

export interface TimeAxis {
  times: Float64Array;
  utcOffset?: number;
}

/** Turns stamps as written into hours of standard time. Undefined, after a report, if they cannot be read. */
export function timeAxis(stamps: Stamp[], given: DateOrder | undefined, report: Report): TimeAxis | undefined {
  const order = given ?? findOrder(stamps);
  if (!order) {
    report(0, 'the dates could have the day or the month first. Write them as 2024-02-01, or give the date order');
    return undefined;
  }
  const times = Float64Array.from(stamps, (stamp) => clockTime(stamp, order));
  const zoned = stamps[0].offset !== undefined;
  let readable = true;
  stamps.forEach((stamp, index) => {
    if (Number.isNaN(times[index])) report(index, `there is no such date${stamp.orderKnown ? '' : `, read ${order}`}`);
    else if (zoned !== (stamp.offset !== undefined)) report(index, 'some times have a time zone and some have none');
    else return;
    readable = false;
  });
  if (!readable) return undefined;
  if (!zoned) return { times };
  const utcOffset = stamps.reduce((least, { offset = 0 }) => Math.min(least, offset), Infinity);
  return { times: times.map((time, index) => time - ((stamps[index].offset ?? 0) - utcOffset) * hourMs), utcOffset };
}

/** The order under which more dates exist and follow each other. */
function findOrder(stamps: Stamp[]): DateOrder | undefined {
  if (stamps.every(({ orderKnown, first, second }) => orderKnown || first === second)) return 'day-first';
  const faults = (order: DateOrder): number => {
    const times = stamps.map((stamp) => clockTime(stamp, order));
    return times.filter((time, i) => !(Math.abs(time - (times[i - 1] ?? time)) <= 25 * hourMs)).length;
  };
  const lead = faults('month-first') - faults('day-first');
  return lead === 0 ? undefined : lead > 0 ? 'day-first' : 'month-first';
}

/**
 * Puts European local time back on standard time, in place: an hour skipped on the last Sunday of March,
 * and one repeated on the last Sunday of October.
 */
export function undoSummerTime(times: Float64Array, report: Report): void {
  const changes: { index: number; forward: boolean }[] = [];
  for (let index = 1; index < times.length; index++) {
    const step = times[index] - times[index - 1];
    if (step === 2 * hourMs && isChangeNight(times[index], 2)) changes.push({ index, forward: true });
    if (step === 0 && isChangeNight(times[index], 9)) changes.push({ index, forward: false });
  }
  changes.forEach(({ index, forward }, at) => {
    const next = changes[at + 1];
    const [from, to] = forward ? [index, next?.index ?? times.length] : [0, at === 0 ? index : 0];
    const year = new Date(times[index]).getUTCFullYear();
    const tooLong = forward ? times[to - 1] >= Date.UTC(year, 10, 1) : to > 0 && times[0] < Date.UTC(year, 2, 25);
    if (tooLong) {
      const seen = forward
        ? 'skips an hour here, but repeats none in October'
        : 'repeats an hour here, but skips none in March';
      report(index, `the clock ${seen}. With summer time a year needs both; or write the times in UTC`);
    }
    for (let i = from; i < to; i++) times[i] -= hourMs;
  });
}

function isChangeNight(time: number, month: number): boolean {
  const date = new Date(time);
  return date.getUTCMonth() === month && date.getUTCDate() >= 25 && date.getUTCDay() === 0 && date.getUTCHours() <= 4;
}

/** Each time must be an hour after the last. A whole 29 February may be left out, as many datasets do. */
export function checkHourly(times: Float64Array, allowGaps: boolean, report: Report): void {
  for (let index = 1; index < times.length; index++) {
    const [last, time] = [times[index - 1], times[index]];
    const hours = (time - last) / hourMs;
    if (hours === 1 || (hours === 25 && skipsLeapDay(last))) continue;
    if (allowGaps && hours !== 0 && Number.isInteger(hours)) continue;
    if (hours === 0) report(index, `${formatTime(time)} comes twice`);
    else if (hours < 0) report(index, `${formatTime(time)} comes after ${formatTime(last)}. Sort the rows by time`);
    else if (!Number.isInteger(hours)) {
      return report(index, `is ${Math.round(hours * 60)} minutes after the row above. A series needs one row an hour`);
    } else {
      const missing = hours === 2 ? 'an hour is' : `${hours - 1} hours are`;
      report(index, `${missing} missing between ${formatTime(last)} and ${formatTime(time)}. Fill the gap`);
    }
  }
}

function skipsLeapDay(last: number): boolean {
  const date = new Date(last + 12 * hourMs);
  return date.getUTCMonth() === 1 && date.getUTCDate() === 29;
}
