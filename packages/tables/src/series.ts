import { InputError, type Problem } from '@centrecut/program';
import type { Grid, Row } from './grid.ts';
import { fileLimits } from './limits.ts';
import { nameKey } from './names.ts';
import { throwProblems } from './problems.ts';
import { readGrid } from './read-grid.ts';
import { clockReader, headerRowOf, rolesOfColumns } from './series-layout.ts';
import { Table } from './table.ts';
import { quoted } from './text.ts';
import { checkHourly, type TimeAxis, timeAxis, undoSummerTime } from './time-axis.ts';
import { type DateOrder, fromSerial, type Stamp, stampReader } from './timestamps.ts';

export interface SeriesOptions {
  sheet?: string;
  /** Of dates like 01/02/2024. By default, the only order that makes the hours follow each other. */
  dateOrder?: DateOrder;
  /** The times may jump by whole hours, forwards or back; the rows keep their order. */
  allowGaps?: boolean;
  /** Headings of columns that are not to be read. */
  ignore?: readonly string[];
}

export interface Series {
  /** Milliseconds, to be read with `getUTC*`, on the file's standard time. Absent if the file has no times. */
  times?: Float64Array;
  /** The hours by which `times` are ahead of UTC, if the file says. */
  utcOffset?: number;
  /** Each hour's row in the file. */
  rows: Int32Array;
  /** By heading. Columns of notes are left out. */
  columns: Map<string, Float64Array>;
}

export function readSeries(file: string, options: SeriesOptions = {}): Series {
  const series = new SeriesTable(readGrid(file, options.sheet), options);
  const { table } = series;
  const ignored = new Set(options.ignore?.map(nameKey));
  const headings = series.headings.filter((heading) => !ignored.has(nameKey(heading)));
  const columns = new Map(headings.map((heading) => [heading, series.values(table.column(heading))]));
  throwProblems(table.problems);
  return { ...series.axis, rows: Int32Array.from(series.rows, (row) => row.number), columns };
}

/** A table with a row for each hour. A column is read when it is asked for; problems go to `table.problems`. */
export class SeriesTable {
  readonly table: Table;
  /** Oldest first. */
  readonly rows: Row[];
  readonly axis?: TimeAxis;
  /** Of the columns that hold values. */
  readonly headings: string[];

  constructor(grid: Grid, options: SeriesOptions & { problems?: Problem[] } = {}) {
    const table = (this.table = new Table(grid, { headerRow: headerRowOf(grid), problems: options.problems }));
    const rows = (this.rows = [...table.rows]);
    if (rows.length === 0) throw new InputError('has no rows below its header', table.place());
    if (rows.length > fileLimits.hours) {
      throw new InputError(`has ${rows.length} hours, and the limit is ${fileLimits.hours}`, table.place());
    }
    const { date, clock, hour, values } = rolesOfColumns(table);
    this.headings = values.map((column) => table.headings[column]);
    if (date >= 0) this.axis = this.readTimes(date, clockReader(table, clock, hour), options);
  }

  values(column: number): Float64Array {
    const values = new Float64Array(this.rows.length);
    for (let hour = 0; hour < values.length; hour++) {
      const cell = this.rows[hour].cells[column];
      values[hour] = typeof cell === 'number' ? cell : this.table.number(this.rows[hour], column);
    }
    return values;
  }

  private readTimes(
    date: number,
    clockOf: (row: Row) => string | undefined,
    { dateOrder, allowGaps = false }: SeriesOptions,
  ): TimeAxis | undefined {
    const { table, rows } = this;
    const report = (index: number, message: string): void => table.report(rows[index], date, message);
    const stamps: Stamp[] = [];
    const stampOf = stampReader();
    rows.forEach((row, index) => {
      const text = table.text(row, date);
      const day = (/^\d{5}(?:[.,]\d+|\d*)$/.test(text) && fromSerial(Number(text.replace(',', '.')))) || text;
      const clock = clockOf(row);
      const stamp = (clock !== undefined && stampOf(`${day.replace(/ 00:00:00$/, '')} ${clock}`)) || stampOf(day);
      if (stamp) stamps.push(stamp);
      else report(index, `${quoted(day)} is not a date and time such as 2024-02-01 13:00`);
    });
    const axis = stamps.length === rows.length ? timeAxis(stamps, dateOrder, report) : undefined;
    if (!axis) return undefined;
    if (axis.times.every((time, index) => index === 0 || time <= axis.times[index - 1])) {
      axis.times.reverse();
      rows.reverse();
    }
    if (axis.utcOffset === undefined) undoSummerTime(axis.times, report);
    checkHourly(axis.times, allowGaps, report);
    return axis;
  }
}
