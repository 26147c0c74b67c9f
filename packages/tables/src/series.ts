import { InputError } from '@centrecut/program';
import type { Row } from './grid.ts';
import { fileLimits } from './limits.ts';
import { nameKey } from './names.ts';
import { looksNumeric } from './numbers.ts';
import { throwProblems } from './problems.ts';
import { readGrid } from './read-grid.ts';
import { rolesOfColumns, rowsOfHours, tableOfHours, type TimeColumn } from './series-layout.ts';
import { checkHourly, checkRepeats } from './steps.ts';
import type { Table } from './table.ts';
import { type TimeAxis, timeAxis, type TimeOptions } from './time-axis.ts';
import { countSteps } from './timeline.ts';
import { hourMs } from './timestamps.ts';

export interface SeriesOptions extends TimeOptions {
  sheet?: string;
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

/** A file that has a row for each hour, and a number in each cell. */
export function readSeries(file: string, options: SeriesOptions = {}): Series {
  const table = tableOfHours(readGrid(file, options.sheet));
  const series = new SeriesTable(table, options);
  series.requireHourly();
  const ignored = new Set(options.ignore?.map(nameKey));
  const headings = series.headings.filter((heading) => !ignored.has(nameKey(heading)));
  const columns = new Map(headings.map((heading) => [heading, series.values(table.column(heading))]));
  throwProblems(table.problems);
  const { times, utcOffset } = series.axis ?? {};
  return { times, utcOffset, rows: Int32Array.from(series.rows, (row) => row.number), columns };
}

/** Rows in the order of time. A column is read when it is asked for; problems go to `table.problems`. */
export class SeriesTable {
  /** Oldest first. */
  readonly rows: Row[];
  /** Absent if there are no times, or they cannot be read. */
  readonly axis?: TimeAxis;
  /** Of the columns that hold values. */
  readonly headings: string[];

  constructor(
    readonly table: Table,
    private readonly options: TimeOptions & { timeColumn?: string } = {},
    rows = rowsOfHours(table),
  ) {
    if (rows.length === 0) throw new InputError('has no rows below its header', table.place());
    const { timeColumn } = options;
    const { times, values } = rolesOfColumns(table, rows, timeColumn ? table.require(timeColumn) : -1);
    this.headings = values.map((column) => table.headings[column]);
    const isEmpty = ({ cells }: Row): boolean => !values.some((column) => looksNumeric(cells[column] ?? ''));
    const axis = this.bestAxis(rows, times, isEmpty);
    for (const { row, message } of axis?.faults ?? []) table.report(row, axis?.column.index ?? -1, message);
    if (axis?.faults.length === 0) this.axis = axis;
    this.rows = this.axis?.rows ?? rows;
  }

  /** For a reader that neither resamples nor fills. */
  requireHourly(): void {
    const { axis, table, rows } = this;
    if (rows.length > fileLimits.hours)
      throw new InputError(`has ${rows.length} hours, and the limit is ${fileLimits.hours}`, table.place());
    if (!axis) return;
    for (const { row, message } of checkHourly(axis, this.options.allowGaps))
      table.report(row, axis.column.index, message);
  }

  values(column: number): Float64Array {
    const values = new Float64Array(this.rows.length);
    for (let hour = 0; hour < values.length; hour++) {
      const cell = this.rows[hour].cells[column];
      values[hour] = typeof cell === 'number' ? cell : this.table.number(this.rows[hour], column);
    }
    return values;
  }

  /** Of several columns of times, the first that runs without a flaw, or else the one with the fewest. */
  private bestAxis(rows: Row[], columns: TimeColumn[], isEmpty: (row: Row) => boolean): TimeAxis | undefined {
    let best: { axis: TimeAxis; flaws: number } | undefined;
    for (const column of columns) {
      const axis = timeAxis(rows, column, this.options, isEmpty);
      if (axis.faults.length === 0) axis.faults = checkRepeats(axis, this.table);
      const jumps = this.options.allowGaps
        ? 0
        : countSteps(axis.times, (step) => step > hourMs && step !== 25 * hourMs);
      const flaws = axis.times.length === 0 ? Infinity : axis.faults.length * rows.length + jumps;
      if (!best || flaws < best.flaws) best = { axis, flaws };
      if (flaws === 0) break;
    }
    return best?.axis;
  }
}
