import { InputError } from '@centrecut/program';
import {
  didYouMean,
  type Grid,
  hourMs,
  Hours,
  LOCAL,
  quoted,
  type Row,
  rowsOfHours,
  SeriesTable,
  type Table,
  tableOfHours,
  type TimeAxis,
  type TimeOptions,
} from '@centrecut/tables';
import { countOf, type LoadedColumn, type LoadedSeries, type Source } from './loaded-series.ts';
import type { Merger } from './merger.ts';
import { pointOrigin } from './origins.ts';
import { type Match, matchNames, nearMisses, rowsBy, rowsNamed } from './series-columns.ts';
import { fillGaps } from './series-gaps.ts';
import { SCALING_KEYS } from './series-scaling.ts';
import { foreignUnitIn } from './table-columns.ts';

/** Energy in each step, as against power, or a price for each MWh. */
const ENERGY = /(?<!\/ ?|per[ _])(?<![a-z])[kMGT]?Wh(?![a-z]| ?\/)/i;
const PRICE = /price|preis|cost|eur|usd|gbp|[€$£]/i;

type Zones = Pick<TimeOptions, 'timeZone' | 'localZone' | 'trustZone'>;

/** Reads the table of one series, and makes the changes that its keys ask for. */
export class SeriesFile {
  private readonly table: Table;
  private readonly changes = new Set<string>();
  private readonly warned = new Set<string>();

  constructor(
    grid: Grid,
    private readonly source: Source,
    /** The columns that the case can use. */
    private readonly wanted: Set<string>,
    private readonly zones: Zones,
    private readonly merger: Merger,
  ) {
    const decimalMark = source.decimalMark && (source.decimalMark === 'point' ? '.' : ',');
    this.table = tableOfHours(grid, {
      expect: source.columns ? Object.values(source.columns) : [...wanted],
      problems: merger.problems,
      decimalMark,
      markFix: ', or give the series `decimalMark`',
    });
  }

  read(): LoadedSeries[] {
    const { table, source } = this;
    let rows = rowsOfHours(table);
    for (const [heading, name] of Object.entries(source.where ?? {})) {
      rows = rowsNamed(rowsBy(table, rows, heading), name, table, heading);
      this.changes.add(`Only the rows whose ${heading} is ${name} are read (where).`);
    }
    if (source.valueColumn && !source.regionColumn)
      throw new InputError('`valueColumn` goes with `regionColumn`. Give both, or name the heading under `columns`');
    const parts = source.regionColumn ? this.long(rows, source.regionColumn) : [this.wide(rows)];
    if (table.guessedThousands !== undefined) {
      const reading = `Numbers such as ${table.guessedThousands} are read as thousands, going by how the dates are written`;
      this.changes.add(`${reading} (decimalMark).`);
      this.warn(-1, `${reading}. Give the series \`decimalMark\`, point or comma, to settle it`);
    }
    parts[0].changes = [...this.changes];
    return parts;
  }

  private wide(rows: Row[]): LoadedSeries {
    const { table, source, wanted } = this;
    const series = this.inOrder(rows);
    const { headings } = series;
    let matches = source.columns ? Object.entries(source.columns) : matchNames(wanted, table.headings);
    if (!source.columns && matches.length === 0) {
      if (headings.length === 0) throw new InputError('has no column of numbers', table.place(table.header));
      // With no match, all of them: the message about the missing column then lists what there is.
      matches = headings.map((heading) => [heading, heading]);
    }
    return { ...this.hourly(series, matches), nearMisses: nearMisses(wanted, table, headings, matches) };
  }

  /** A row for each hour and place. */
  private long(rows: Row[], heading: string): LoadedSeries[] {
    const { table, source, wanted } = this;
    const groups = rowsBy(table, rows, heading);
    const names = [...groups.keys()];
    const matches = source.columns ? Object.entries(source.columns) : matchNames(wanted, names);
    if (matches.length === 0) {
      const fix = `Say which is which, as in \`columns: {${[...wanted][0]}: ${quoted(names[0] ?? '')}}\``;
      throw new InputError(`names none of the regions. ${fix}`, table.place(undefined, table.column(heading)));
    }
    return matches.map(([name, written]) => {
      const series = this.inOrder(rowsNamed(groups, written, table, heading));
      const numbers = series.headings.filter((other) => other !== table.headings[table.column(heading)]);
      if (!source.valueColumn && numbers.length !== 1)
        throw new InputError(`needs \`valueColumn\`, the heading of the numbers to read.${didYouMean('', numbers)}`);
      return this.hourly(series, [[name, source.valueColumn ?? numbers[0]]]);
    });
  }

  private inOrder(rows: Row[]): SeriesTable {
    return new SeriesTable(this.table, { ...this.source, ...this.zones, timeZone: this.zones.timeZone }, rows);
  }

  private hourly(series: SeriesTable, matches: Match[]): LoadedSeries {
    const { table, source } = this;
    const { axis } = series;
    const hours = new Hours(series, source);
    if (axis) this.noteTimes(axis);
    const own: string[] = [];
    const columns = matches.map(([name, heading]): LoadedColumn => {
      const column = table.require(heading);
      const read = hours.read(column, hours.step < hourMs ? this.resampling(column, hours.step) : undefined);
      const filled = source.fillGaps ? fillGaps(read, source.fillGaps, hours.times) : 0;
      if (filled > 0) own.push(`${countOf(filled, 'hour')} of ${name}`);
      const unit = SCALING_KEYS.every((key) => source[key] === undefined) && foreignUnitIn(table, column, true);
      if (unit)
        this.warn(column, `is in ${unit}, but is read as it stands: as MW, or as shares of 1. \`scale\` converts it`);
      return { name, values: read.values, whyBlank: (hour) => hours.whyBlank(hour, column) };
    });
    if (own.length > 0) this.changes.add(`Gaps are filled from the numbers beside them: ${own.join(', ')} (fillGaps).`);
    return {
      name: source.name,
      origin: pointOrigin(table.place()),
      columns,
      changes: [],
      times: hours.times,
      utcOffset: axis?.utcOffset,
      claims: axis && {
        zone: axis.column.zone ?? (axis.summerTimeUndone ? LOCAL : undefined),
        stampedAtEnd: axis.column.marks === 'end' && !axis.stampedAtEnd && !source.stamps,
      },
    };
  }

  private noteTimes({ column, zone, summerTimeUndone, stampedAtEnd }: TimeAxis): void {
    const { timeZone, stamps } = this.source;
    if (timeZone && zone !== timeZone)
      this.warn(column.index, `gives its own zone, so \`timeZone: ${timeZone}\` is not used. Leave it out`);
    if (zone && zone !== 'UTC') this.changes.add(`Times are read as those of ${zone} (timeZone).`);
    if (summerTimeUndone) this.changes.add('Summer time is put back on standard time (timeZone).');
    if (stampedAtEnd) this.changes.add('Each time is taken for the end of its step (stamps).');
    else if (column.marks === 'end' && !stamps)
      this.warn(column.index, 'seems to end each hour, but is read as its start. Give the series `stamps: end`');
  }

  private resampling(column: number, step: number): 'mean' | 'sum' {
    const { table, source } = this;
    const words = `${table.headings[column]} ${table.unit(column)}`;
    const method = source.resample ?? (ENERGY.test(words) && !PRICE.test(words) ? 'sum' : 'mean');
    const change = `Steps of ${countOf(step / 60_000, 'minute')} are ${method === 'sum' ? 'added up' : 'averaged'} to hours`;
    this.changes.add(`${change} (resample).`);
    const why = method === 'sum' ? ', as the heading gives energy' : '';
    const fix =
      'Give the series `resample: mean` for power, prices and shares, or `resample: sum` for energy in each step';
    if (!source.resample) this.warn(-1, `${change}${why}. ${fix}`);
    return method;
  }

  private warn(column: number, message: string): void {
    const { table, warned } = this;
    if (warned.has(`${column} ${message}`)) return;
    warned.add(`${column} ${message}`);
    this.merger.warn(pointOrigin(table.place(column < 0 ? undefined : table.header, column)), message);
  }
}
