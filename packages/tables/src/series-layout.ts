import { InputError } from '@centrecut/program';
import type { Cell, Grid, Row } from './grid.ts';
import { nameKey } from './names.ts';
import { numberedSteps } from './numbered-steps.ts';
import { type DecimalMark, looksNumeric } from './numbers.ts';
import { joinedHeader } from './stacked-header.ts';
import { Table, type TableOptions } from './table.ts';
import { zoneNamedIn } from './time-zones.ts';
import { parseStamp } from './timestamps.ts';

const MAX_TITLE_ROWS = 500;
const MAX_TIME_COLUMNS = 6;

const isTimeHeading = (cell: Cell): boolean =>
  /^(time|timestamp|datetime|date|snapshot|utctimestamp)$/.test(nameKey(String(cell)));
const isStamp = (cell: Cell): boolean => typeof cell === 'string' && parseStamp(cell) !== undefined;
const isClock = (cell: Cell): boolean =>
  /^(\d\d?:\d\d(:\d\d)?( ?[ap]m)?( ?[-–] ?\d\d?:\d\d.*)?|[012]\d\s[-–]\s[012]\d)$/i.test(String(cell));
const isProse = ({ cells }: Row): boolean => !cells.some((cell) => isStamp(cell) || looksNumeric(cell));
const isHourCount = (cell: Cell): boolean => /^\d{1,4}$/.test(String(cell));
const isComment = ({ cells: [first] }: Row): boolean =>
  typeof first === 'string' && /^(#(?![A-Z/0]+[!?]?$)|\{|\/\/)./.test(first);

/** A grid of hours, with its header found. */
export function tableOfHours(
  grid: Grid,
  options: Pick<TableOptions, 'expect' | 'problems' | 'decimalMark' | 'markFix'> = {},
): Table {
  const { rows, file, sheet } = grid;
  const top = rows.slice(0, MAX_TITLE_ROWS);
  const startOf = (isHour: (row: Row) => boolean): number =>
    top.findIndex((row, at) => at + 1 < rows.length && isHour(row) && isHour(rows[at + 1]));
  let first = startOf(({ cells }) => cells.some(isStamp) && cells.some(looksNumeric));
  // A record may begin with months of blanks.
  if (first < 0 && rows.length > MAX_TITLE_ROWS) first = startOf(({ cells }) => cells.some(isStamp));
  if (first === 0) throw new InputError('has no header. Add a row that names each column', { file, sheet });
  const header = headerRowOf(rows, first, options.expect);
  const above = top.slice(0, Math.max(0, first)).filter((row) => isProse(row) && !isComment(row));
  return new Table(header ? { ...grid, rows: rows.with(rows.indexOf(header), joinedHeader(header, above)) } : grid, {
    ...options,
    headerRow: header?.number,
    likelyMark: markOfDates(grid, first),
  });
}

/** The fullest row above the first hour. Undefined if there are no times to go by. */
function headerRowOf(rows: Row[], first: number, expect: readonly string[] = []): Row | undefined {
  const expected = new Set(expect.map(nameKey));
  const above = rows.slice(0, Math.max(0, first)).filter(({ cells }) => !cells.some(isStamp));
  const width = rows[first]?.cells.length;
  const score = (row: Row): number =>
    new Set(row.cells.filter((cell) => cell !== '')).size +
    (row.cells.some(isTimeHeading) ? 0.5 : 0) +
    (row.cells.some((cell) => expected.has(nameKey(String(cell)))) ? 0.25 : 0) +
    (row.cells.length === width ? 1000 : 0) -
    (isComment(row) && row !== above.at(-1) ? 2000 : 0);
  return above.reduce<Row | undefined>((best, row) => (best && score(best) >= score(row) ? best : row), undefined);
}

/** Who writes 1:00 PM groups thousands by commas; who writes 01.02.2024 between semicolons groups them by points. */
function markOfDates({ rows, separator }: Grid, first: number): DecimalMark | undefined {
  const times = (rows[first]?.cells ?? []).filter((cell) => isStamp(cell) || isClock(cell)).map(String);
  if (times.some((text) => /\d ?[ap]\.?m\b/i.test(text))) return '.';
  return separator === ';' && times.some((text) => /^\d\d?\.\d\d?\.\d\d/.test(text)) ? ',' : undefined;
}

/** Without comments, notes above and below the times, and the header again where downloads were joined. */
export function rowsOfHours({ rows, header }: Table): Row[] {
  const isHeader = ({ cells }: Row): boolean =>
    cells.length > 1 && typeof cells[0] === 'string' && header.cells.every((cell, column) => cell === cells[column]);
  const first = rows.findIndex((row) => !isProse(row));
  const body = rows[first]?.cells.some(isStamp)
    ? rows.slice(first, rows.findLastIndex((row) => !isProse(row)) + 1)
    : rows;
  return body.filter((row) => !isHeader(row) && !(isComment(row) && !row.cells.some(isStamp)));
}

/** One way to read the rows' times. */
export interface TimeColumn {
  index: number;
  /** A row's time of day, where that has a column of its own. */
  clockOf?: (row: Row) => string;
  /** The zone that the heading, the titles or the cells name in words. */
  zone?: string;
  /** Which end of its step a time marks, if the file says. */
  marks?: 'start' | 'end';
}

export interface ColumnRoles {
  /** The likeliest first. */
  times: TimeColumn[];
  values: number[];
}

const HOUR_HEADING = /^(hour|h|time|stunde|heure|ora|hora|uur)$/;
const HOUR_NUMBER_HEADING = /^(he|h(ou)?r(end|ending|number|beginning|ofday)|(settlement|trading)?period|sp)$/;

/** `date` is the column of times, where the user names it. */
export function rolesOfColumns(table: Table, rows: Row[], date = -1): ColumnRoles {
  const { headings } = table;
  const top = rows.slice(0, 100);
  const holds = (column: number, test: (cell: Cell) => boolean, within = top): boolean =>
    within.some((row) => test(row.cells[column] ?? ''));
  const stamped = date >= 0 ? [date] : [...headings.keys()].filter((column) => holds(column, isStamp));
  date = stamped[0] ?? headings.findIndex((heading, column) => isTimeHeading(heading) && !holds(column, isHourCount));
  const clock = headings.findIndex((_, column) => holds(column, isClock));
  const datesRepeat =
    date >= 0 && rows[0].cells[date] === rows[1]?.cells[date] && rows[0].cells[date] === rows[2]?.cells[date];
  const headed = (pattern: RegExp): number => headings.findIndex((heading) => pattern.test(nameKey(heading)));
  let hour = datesRepeat ? headed(HOUR_HEADING) : -1;
  // Numbered hours say less than another column's stamps on the days of a clock change.
  if (datesRepeat && hour < 0 && stamped.length < 2) hour = headed(HOUR_NUMBER_HEADING);
  const isNotes = (column: number): boolean =>
    holds(column, (cell) => cell !== '') && !holds(column, looksNumeric, rows);
  const values = headings.flatMap((heading, column) =>
    heading === '' || isTimeHeading(heading) || column === date || column === hour || isNotes(column) ? [] : column,
  );
  if (date < 0) return { times: [], values };
  const clockOf =
    clock >= 0 ? startOfClock(table, clock) : hour < 0 ? undefined : numberedSteps(table, rows, date, hour);
  const times = [date, ...stamped.slice(1, MAX_TIME_COLUMNS)].map((index) => {
    const heading = index === date && clock >= 0 ? `${headings[index]} ${headings[clock]}` : headings[index];
    const cell = table.text(rows[0], index);
    const isInterval = [cell, table.text(rows[0], clock)].some((text) => /\s[-–]\s/.test(text));
    const zone = zoneNamedIn(heading) ?? zoneNamedIn(/\(.*\)/.exec(cell)?.[0] ?? '') ?? zoneInTitles(table, index);
    return { index, clockOf, zone, marks: isInterval ? 'start' : endNamedIn(heading) };
  });
  return { times, values };
}

function endNamedIn(heading: string): TimeColumn['marks'] {
  const words = heading.replace(/_|(?<=[a-z])(?=[A-Z])/g, ' ');
  if (/\b(start\w*|begin\w*|from|von|anfang)\b/i.test(words)) return 'start';
  return /\b(end|ending|ende|bis|until)\b/i.test(words) ? 'end' : undefined;
}

/** "Units: time in UTC, local_time in Europe/Berlin", "Time zone: CET", or a row of units. */
function zoneInTitles(table: Table, column: number): string | undefined {
  const { grid, header, headings } = table;
  const titles = grid.rows.slice(0, grid.rows.indexOf(header)).map(({ cells }) => cells.join(' ').slice(0, 1000));
  const remarks = [...titles.join('\n').matchAll(/(\w+)(?: are)? in (\S+)|time ?zone\W+(\S+)/gi)];
  const isAbout = (word = 'time'): boolean => word === headings[column] || /^time(s|stamps?)?$/i.test(word);
  const named = remarks.filter(([, word]) => isAbout(word)).map(([, , zone, other]) => zone ?? other);
  return zoneNamedIn(table.unit(column)) ?? zoneNamedIn(named.join(' '));
}

function startOfClock(table: Table, column: number): TimeColumn['clockOf'] {
  return (row) => table.text(row, column).replace(/\s?[-–].*/, '');
}
