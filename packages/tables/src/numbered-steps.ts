import type { Row } from './grid.ts';
import { isSundayNight } from './summer-time.ts';
import type { Table } from './table.ts';
import { clockTime, parseStamp } from './timestamps.ts';

const DAY_MINUTES = 24 * 60;

function isSunday(date: string): boolean {
  const stamp = parseStamp(date);
  return (['day-first', 'month-first'] as const).some((order) => stamp && isSundayNight(clockTime(stamp, order)));
}

/**
 * The time of day of steps that are numbered through each day: 1 to 24, or Britain's settlement periods, 1 to 48. Where
 * the count runs on through a change of the clocks, that day ends an hour sooner or later.
 */
export function numberedSteps(table: Table, rows: Row[], date: number, column: number): (row: Row) => string {
  const first = rows.some((row) => table.text(row, column) === '0') ? 0 : 1;
  const stepOf = (row: Row): number => Number(table.text(row, column)) - first;
  const lengths = new Map<string, number>();
  for (const row of rows) {
    const day = table.text(row, date);
    lengths.set(day, Math.max(lengths.get(day) ?? 0, stepOf(row) + 1));
  }
  const usual = [...lengths.values()].sort((a, b) => a - b)[lengths.size >> 1];
  const minutes = usual === 48 || usual === 96 ? DAY_MINUTES / usual : 60;
  // A file may just stop an hour before midnight.
  const edges = [rows[0], rows[rows.length - 1]].map((row) => table.text(row, date));
  const changeAt = /settlement/i.test(table.headings[column]) ? 60 : 120;
  return (row) => {
    const day = table.text(row, date);
    const extra = (lengths.get(day) ?? 0) * minutes - DAY_MINUTES;
    const isChange = (extra === 60 || (extra === -60 && !edges.includes(day))) && isSunday(day);
    const elapsed = stepOf(row) * minutes;
    const clock = isChange && elapsed >= changeAt + Math.max(0, extra) ? elapsed - extra : elapsed;
    return `${Math.floor(clock / 60)}:${String(clock % 60).padStart(2, '0')}`;
  };
}
