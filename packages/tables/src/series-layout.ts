import { InputError } from '@centrecut/program';
import type { Cell, Grid, Row } from './grid.ts';
import { nameKey } from './names.ts';
import { looksNumeric } from './numbers.ts';
import type { Table } from './table.ts';
import { parseStamp } from './timestamps.ts';

const isTimeHeading = (cell: Cell): boolean =>
  /^(time|timestamp|datetime|date|snapshot|utctimestamp)$/.test(nameKey(String(cell)));
const isStamp = (cell: Cell): boolean => typeof cell === 'string' && parseStamp(cell) !== undefined;
const isClock = (cell: Cell): boolean => /^\d\d?:\d\d(:\d\d)?( ?[ap]m)?$/i.test(String(cell));
const isHourCount = (cell: Cell): boolean => /^\d{1,4}$/.test(String(cell));

/** The fullest row above the first hour. Undefined if there are no times to go by. */
export function headerRowOf({ rows, file, sheet }: Grid): number | undefined {
  const isHour = (row?: Row): boolean => row !== undefined && row.cells.some(isStamp) && row.cells.some(looksNumeric);
  const first = rows.slice(0, 50).findIndex((row, at) => isHour(row) && isHour(rows[at + 1]));
  if (first === 0) throw new InputError('has no header. Add a row that names each column', { file, sheet });
  const above = rows.slice(0, Math.max(0, first)).filter(({ cells }) => !cells.some(isStamp));
  const width = rows[first]?.cells.length;
  const score = ({ cells }: Row): number =>
    new Set(cells.filter((cell) => cell !== '')).size +
    (cells.some(isTimeHeading) ? 0.5 : 0) +
    (cells.length === width ? 1000 : 0);
  return above.reduce<Row | undefined>((best, row) => (best && score(best) >= score(row) ? best : row), undefined)
    ?.number;
}

/** Columns, or -1. The time of day may stand beside the date, as a `clock` time or as the number of the `hour`. */
export interface ColumnRoles {
  date: number;
  clock: number;
  hour: number;
  values: number[];
}

export function rolesOfColumns({ headings, rows }: Table): ColumnRoles {
  const holds = (column: number, test: (cell: Cell) => boolean, within = rows.slice(0, 100)): boolean =>
    within.some((row) => test(row.cells[column] ?? ''));
  let date = headings.findIndex((_, column) => holds(column, isStamp));
  if (date < 0) date = headings.findIndex((heading, column) => isTimeHeading(heading) && !holds(column, isHourCount));
  const clock = headings.findIndex((_, column) => holds(column, isClock));
  const datesRepeat =
    date >= 0 && rows[0].cells[date] === rows[1]?.cells[date] && rows[0].cells[date] === rows[2]?.cells[date];
  const hour = datesRepeat
    ? headings.findIndex((heading) => /^(hour|h|time|stunde|heure|ora|hora|uur)$/.test(nameKey(heading)))
    : -1;
  const isNotes = (column: number): boolean =>
    holds(column, (cell) => cell !== '') && !holds(column, looksNumeric, rows);
  const values = headings.flatMap((heading, column) =>
    heading === '' || isTimeHeading(heading) || column === date || column === hour || isNotes(column) ? [] : column,
  );
  return { date, clock, hour, values };
}

/** A row's time of day, where that has a column of its own. */
export function clockReader(table: Table, clock: number, hour: number): (row: Row) => string | undefined {
  if (clock >= 0) return (row) => table.text(row, clock);
  if (hour < 0) return () => undefined;
  const first = table.rows.some((row) => table.text(row, hour) === '0') ? 0 : 1;
  return (row) => `${Number(table.text(row, hour)) - first}:00`;
}
