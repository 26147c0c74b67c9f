import type { Row } from './grid.ts';
import type { TimeColumn } from './series-layout.ts';
import { quoted } from './text.ts';
import type { Fault } from './timeline.ts';
import { clockTime, type DateOrder, fromSerial, hourMs, type Stamp, stampReader } from './timestamps.ts';

export interface WrittenTimes {
  /** One for each row, unless there are faults. Times with offsets are put on the least of them. */
  times: Float64Array;
  utcOffset?: number;
  faults: Fault[];
}

export function writtenTimes(
  rows: Row[],
  column: TimeColumn,
  dateOrder: DateOrder | undefined,
  keepOrder: boolean,
): WrittenTimes {
  const faults: Fault[] = [];
  const unread = { times: new Float64Array(), faults };
  const stamps = readStamps(rows, column, faults);
  if (faults.length > 0) return unread;
  const order = dateOrder ?? findOrder(stamps, keepOrder);
  if (!order) {
    const fix = 'Write them as 2024-02-01, or give `dateOrder`: day-first or month-first';
    faults.push({ row: rows[0], message: `the dates could have the day or the month first. ${fix}` });
    return unread;
  }
  const times = Float64Array.from(stamps, (stamp) => clockTime(stamp, order));
  const zoned = stamps[0].offset !== undefined;
  stamps.forEach((stamp, index) => {
    if (Number.isNaN(times[index]))
      faults.push({ row: rows[index], message: `there is no such date${stamp.orderKnown ? '' : `, read ${order}`}` });
    else if (zoned !== (stamp.offset !== undefined))
      faults.push({ row: rows[index], message: 'some times have a time zone and some have none' });
  });
  if (faults.length > 0 || !zoned) return { times, faults };
  const utcOffset = stamps.reduce((least, { offset = 0 }) => Math.min(least, offset), Infinity);
  const shifted = times.map((time, index) => time - ((stamps[index].offset ?? 0) - utcOffset) * hourMs);
  return { times: shifted, utcOffset, faults };
}

function readStamps(rows: Row[], { index, clockOf }: TimeColumn, faults: Fault[]): Stamp[] {
  const stamps: Stamp[] = [];
  const stampOf = stampReader();
  for (const row of rows) {
    const text = String(row.cells[index] ?? '');
    const day = (/^\d{5}(?:[.,]\d+|\d*)$/.test(text) && fromSerial(Number(text.replace(',', '.')))) || text;
    const clock = clockOf?.(row);
    const stamp = (clock !== undefined && stampOf(`${day.replace(/ 00:00:00$/, '')} ${clock}`)) || stampOf(day);
    if (stamp) stamps.push(stamp);
    else faults.push({ row, message: `${quoted(day)} is not a date and time such as 2024-02-01 13:00` });
  }
  return stamps;
}

/** The order under which more dates exist and follow each other. */
function findOrder(stamps: Stamp[], keepOrder: boolean): DateOrder | undefined {
  if (stamps.every(({ orderKnown, first, second }) => orderKnown || first === second)) return 'day-first';
  const jumps = (times: Float64Array): number =>
    times.filter((time, i) => !(Math.abs(time - (times[i - 1] ?? time)) <= 25 * hourMs)).length;
  const [month, day] = (['month-first', 'day-first'] as const).map((order) =>
    Float64Array.from(stamps, (stamp) => clockTime(stamp, order)),
  );
  const lead = (keepOrder ? 0 : jumps(month.toSorted()) - jumps(day.toSorted())) || jumps(month) - jumps(day);
  return lead === 0 ? undefined : lead > 0 ? 'day-first' : 'month-first';
}
