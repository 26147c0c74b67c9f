import { type Grid, looksNumeric, type Row, Table } from '@centrecut/tables';
import { z } from 'zod';
import { type Mapping, Part } from './data.ts';
import { collectionOf, type Merger } from './merger.ts';
import { percentOfNothing } from './misreadings.ts';
import { type Origin, pointOrigin } from './origins.ts';
import { entryOf, fieldOf, kindOf, name, whole } from './schema/kinds.ts';
import { type Column, readColumns } from './table-columns.ts';

/** What two units would add up, were they not taken for one. */
const SIZES = /(^|\.)(existing|maxCapacity|maxBuild|production)(\.|$)/;

interface Given {
  row: number;
  year?: number;
  value: unknown;
}

/**
 * Adds a table's rows to a collection. Rows with the same name make one entry. A row with a `region` is a site of
 * its technology, and one with a `year` gives that year's numbers.
 */
export class TableRows {
  private readonly table: Table;
  private readonly columns: Column[];
  private readonly entry: z.ZodObject;
  private readonly sites?: z.ZodType;
  /** The keys that say which entry a row is about. */
  private readonly identity: Column[];
  private readonly year?: Column;
  private readonly region?: Column;
  private readonly given = new Map<Mapping, Map<string, Given>>();
  /** Columns that have had their warning of a percentage. */
  private readonly doubted = new Set<Column>();

  constructor(
    private readonly merger: Merger,
    private readonly list: z.ZodType,
    grid: Grid,
  ) {
    this.entry = entryOf(list);
    this.sites = 'sites' in this.entry.shape ? fieldOf(this.entry, 'sites') : undefined;
    const hasYears =
      !('year' in this.entry.shape) && !('period' in this.entry.shape) && !('commissioned' in this.entry.shape);
    const headings = this.entry.extend({ ...(hasYears && { year: whole }), ...(this.sites && { region: name }) });
    this.table = new Table(grid, { expect: Object.keys(headings.shape), problems: merger.problems });
    const all = readColumns(this.table, headings, merger.warnings);
    const column = (key: string): Column | undefined => all.find(({ path }) => path[0] === key);
    const { label, identity = [label, 'carrier', 'profile', 'profileColumn'] } = collectionOf(list);
    if (!column(label)) this.table.require(label);
    this.identity = identity.flatMap((key) => column(key) ?? []);
    this.year = hasYears ? column('year') : undefined;
    this.region = this.sites && column('region');
    this.columns = all.filter((other) => other !== this.year && other !== this.region);
  }

  addTo(entries: Mapping[]): void {
    const { table } = this;
    if (table.rows.length === 0) this.merger.warn(this.origin(), 'has no rows below its header');
    const firstRows = new Map<string, number>();
    for (const row of table.rows) {
      const cells = JSON.stringify(row.cells);
      // Units often come in equal pairs.
      const addsUp = !collectionOf(this.list).identity && !this.year && !('commissioned' in this.entry.shape);
      if (addsUp && firstRows.has(cells))
        this.merger.warn(this.origin(row), `repeats row ${firstRows.get(cells)}, and both count`);
      else if (addsUp) firstRows.set(cells, row.number);
      if (row === table.rows.at(-1) && isTotal(row))
        this.merger.warn(this.origin(row), 'is taken for a row of totals, and is not read');
      else this.addRow(row, entries);
    }
  }

  private addRow(row: Row, entries: Mapping[]): void {
    const { table, merger, list } = this;
    const { label, identity } = collectionOf(list);
    const keys: Mapping = {};
    for (const column of this.identity) {
      if (table.text(row, column.index) !== '') keys[column.path[0]] = this.cell(row, column);
    }
    if (keys[label] === undefined)
      return table.report(row, table.column(label), `is empty, and every row needs its ${label}`);
    const year = this.year && table.optionalNumber(row, this.year.index);
    if (Number.isNaN(year)) return;
    const entry =
      identity || year !== undefined
        ? merger.entry(list, entries, keys, this.origin(row))
        : merger.add(list, entries, keys, this.origin(row));
    const site = this.siteOf(row, entry);
    for (const column of this.columns) {
      const value = table.text(row, column.index) === '' ? undefined : this.cell(row, column);
      if (value === undefined) continue;
      const byYear =
        year !== undefined &&
        typeof value === 'number' &&
        kindOf(column.schema).varies &&
        !/^\d+$/.test(String(column.path.at(-1)));
      const path = byYear ? [...column.path, year] : column.path;
      const [schema, target] = site && path[0] in site.schema.shape ? [site.schema, site.entry] : [this.entry, entry];
      this.checkPercent(row, column);
      if (this.isNew(target, path.join('.'), { row: row.number, year, value }, row, column))
        merger.mergeKeys(schema, target, Part.along(path, value), this.origin(row, column.index));
    }
  }

  private checkPercent(row: Row, column: Column): void {
    const text = this.table.text(row, column.index);
    if (!text.endsWith('%') || this.doubted.has(column)) return;
    const key = String(column.path.findLast((step) => !/^(\d+|value)$/.test(String(step))));
    const isFactor = this.columns.some(({ path }) => path.at(-1) === 'times' && path.at(-2) === key);
    const doubt = isFactor ? undefined : percentOfNothing(key, text);
    if (doubt) this.merger.warn(this.origin(row, column.index), doubt);
    this.doubted.add(column);
  }

  private siteOf(row: Row, technology: Mapping): { schema: z.ZodObject; entry: Mapping } | undefined {
    const region = this.table.text(row, this.region?.index ?? -1);
    if (!this.sites || region === '') return undefined;
    const sites = this.merger.sitesOf(technology);
    return { schema: entryOf(this.sites), entry: this.merger.entry(this.sites, sites, { region }, this.origin(row)) };
  }

  /** Rows may repeat a value, but not contradict one. */
  private isNew(target: Mapping, key: string, now: Given, row: Row, column: Column): boolean {
    const { value } = now;
    const asUnits = `If they are two units, add them up, give them two names, or list them under \`units\``;
    const given = this.given.get(target) ?? new Map<string, Given>();
    this.given.set(target, given);
    const earlier = given.get(key) ?? (typeof value === 'number' ? given.get(`${key}.year`) : undefined);
    if (!earlier) {
      given.set(key, now);
      if (/\.\d+$/.test(key)) given.set(key.replace(/\d+$/, 'year'), { row: row.number, value: 'numbers by year' });
    } else if (String(earlier.value) !== String(value)) {
      this.table.report(
        row,
        column.index,
        `is ${String(value)} here, but ${String(earlier.value)} in row ${earlier.row}. Keep one${SIZES.test(key) ? `. ${asUnits}` : ''}`,
      );
    } else if (SIZES.test(key) && value !== 0 && earlier.year === now.year) {
      const message = `repeats row ${earlier.row}, which has the same name, so the ${String(value)} counts only once. ${asUnits}`;
      this.merger.warn(this.origin(row, column.index), message);
    }
    return !earlier;
  }

  /** Undefined, after a report, for a number that is none. */
  private cell(row: Row, { index, schema }: Column): unknown {
    const text = this.table.text(row, index);
    if (schema instanceof z.ZodArray || kindOf(schema).collection)
      return text
        .split(text.includes(';') ? ';' : ',')
        .map((item) => item.trim())
        .filter(Boolean);
    const isName = /^[\p{L}_]/u.test(text) && !/^(nan|n\/?a|inf|infinity)$/i.test(text);
    const { varies } = kindOf(schema);
    const numeric =
      schema instanceof z.ZodUnion && !varies
        ? looksNumeric(text)
        : schema instanceof z.ZodNumber || (varies && !isName);
    if (!numeric) return text;
    const number = this.table.number(row, index);
    return Number.isNaN(number) ? undefined : number;
  }

  private origin(row?: Row, column?: number): Origin {
    return pointOrigin(this.table.place(row, column));
  }
}

/** The word "Total", and nothing else but numbers. */
function isTotal({ cells }: Row): boolean {
  const words = cells.filter((cell) => cell !== '' && !looksNumeric(cell));
  return words.length === 1 && /^(grand )?(total[st]?|sum|summe|gesamt):?$/i.test(String(words[0]));
}
