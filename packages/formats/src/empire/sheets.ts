import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, type Place, type Problem } from '@centrecut/program';
import {
  collecting,
  didYouMean,
  looksNumeric,
  nameKey,
  readWorkbook,
  Table,
  type Cell,
  type Row,
  type Workbook,
} from '@centrecut/tables';

export interface Findings {
  problems: Problem[];
  warnings: Problem[];
}

/** The names that a key column may hold. */
export interface Domain {
  /** Such as "node", for messages. */
  kind: string;
  names: ReadonlySet<string>;
}

export type Range = 'any' | 'non-negative' | 'positive';

/** A sheet's numbers by their keys. */
export interface Lookup {
  (...keys: (string | number)[]): number;
  /** The key's row, or else the sheet. */
  place(...keys: (string | number)[]): Place;
}

const FIRST_DATA_ROW = 4;

/** A file of the folder, in whatever letter case Windows has left it. */
export function fileIn(folder: string, name: string): string {
  let entries: string[] = [];
  try {
    entries = readdirSync(folder);
  } catch {
    // Reading the file then reports it by name.
  }
  const found = entries.includes(name) ? name : entries.find((entry) => entry.toLowerCase() === name.toLowerCase());
  return join(folder, found ?? name);
}

/** EMPIRE deletes all whitespace from names. */
export function nameOf(cell: Cell | undefined): string {
  const name = String(cell ?? '').replace(/[\s\u200b\ufeff]+/g, '');
  return /^\d+[.,]0+$/.test(name) ? String(parseInt(name)) : name.normalize();
}

/** Rows 1 to 3 are remarks and headings; but where someone has added or removed one, the names tell. */
function isData(row: Row, domains: readonly Domain[], hasValue: boolean): boolean {
  const known = domains.map(({ names }, column) => names.has(nameOf(row.cells[column])));
  const numeric = hasValue && looksNumeric(row.cells[domains.length] ?? '');
  if (row.number < FIRST_DATA_ROW) return known.every(Boolean) && (numeric || !hasValue);
  return numeric || known.includes(true);
}

/** One of a dataset's workbooks. Whatever is wrong goes to the findings, and reading goes on. */
export class Sheets {
  private readonly workbook?: Workbook;

  constructor(
    folder: string,
    name: string,
    private readonly findings: Findings,
  ) {
    this.workbook = collecting(findings.problems, () => readWorkbook(fileIn(folder, `${name}.xlsx`)));
  }

  /** The names under a heading of a list sheet. */
  list(sheet: string, heading: string): Set<string> {
    const names = this.attempt((workbook) => {
      const grid = workbook.sheet(sheet);
      const header = grid.rows.findLast(
        ({ cells }, at) => at < 10 && cells.some((cell) => nameKey(String(cell)) === nameKey(heading)),
      );
      const table = new Table(grid, { headerRow: header?.number ?? 1, problems: this.findings.problems });
      const column = table.require(heading);
      return grid.rows.filter(({ number }) => number > table.header.number).map(({ cells }) => nameOf(cells[column]));
    });
    return new Set(names?.filter(Boolean));
  }

  /** The distinct rows of a sheet that has only keys. */
  tuples(sheet: string, domains: readonly Domain[]): string[][] {
    const tuples = new Map<string, string[]>();
    this.eachRow(sheet, domains, 0, (table, row, keys, unknown) => {
      if (unknown) table.report(row, unknown.column, unknown.message);
      else tuples.set(keys.join(' '), keys);
    });
    return [...tuples.values()];
  }

  /** The column `offset` places after the keys. `unused` says why a row of known names can never be asked for. */
  numbers(
    sheet: string,
    domains: readonly Domain[],
    fallback: number,
    options: { range?: Range; offset?: number; unused?: (keys: string[]) => string | undefined } = {},
  ): Lookup {
    const { range = 'non-negative', offset = 0, unused } = options;
    const column = domains.length + offset;
    const entries = new Map<string, { value: number; place: Place }>();
    const ignored: Problem[] = [];
    this.eachRow(sheet, domains, offset + 1, (table, row, keys, unknown) => {
      const value = table.number(row, column);
      const place = table.place(row, column);
      const reason = unknown?.message ?? unused?.(keys);
      if (reason !== undefined) {
        ignored.push({ ...table.place(row, unknown?.column), message: `${reason} The row is ignored` });
        return;
      }
      if ((range !== 'any' && value < 0) || (range === 'positive' && value === 0)) {
        table.report(row, column, `must be ${range === 'positive' ? 'above 0' : '0 or more'}, not ${value}`);
      }
      const earlier = entries.get(keys.join(' '));
      if (earlier && Math.abs(earlier.value - value) > 0) {
        const message = `${keys.join(', ')} is ${earlier.value} in row ${earlier.place.row}. The later ${value} is used`;
        ignored.push({ ...place, message });
      }
      entries.set(keys.join(' '), { value, place });
    });
    if (ignored.length > 1) ignored[0].message += ` (${ignored.length - 1} more rows of this sheet are not used)`;
    this.findings.warnings.push(...ignored.slice(0, 1));
    const sheetPlace = { file: this.workbook?.file, sheet };
    return Object.assign((...keys: (string | number)[]) => entries.get(keys.join(' '))?.value ?? fallback, {
      place: (...keys: (string | number)[]) => entries.get(keys.join(' '))?.place ?? sheetPlace,
    });
  }

  private attempt<T>(read: (workbook: Workbook) => T): T | undefined {
    const { workbook } = this;
    return workbook && collecting(this.findings.problems, () => read(workbook));
  }

  /** Columns go by position: the keys, then the values. A row with a blank among them is dropped. */
  private eachRow(
    sheet: string,
    domains: readonly Domain[],
    values: number,
    visit: (table: Table, row: Row, keys: string[], unknown?: { column: number; message: string }) => void,
  ): void {
    this.attempt((workbook) => {
      const grid = workbook.sheet(sheet);
      const first = grid.rows.findIndex((row) => isData(row, domains, values > 0));
      const [above, rows] = first < 0 ? [grid.rows, []] : [grid.rows.slice(0, first), grid.rows.slice(first)];
      const header = above.findLast(({ cells }) => cells.length > 1) ?? above.at(-1) ?? { number: 0, cells: [] };
      const table = new Table({ ...grid, rows: [header, ...rows] }, { headerRow: 0, problems: this.findings.problems });
      const columns = Array.from({ length: domains.length + values }, (_, column) => column);
      const isBlank = (row: Row, column: number): boolean => nameOf(row.cells[column]) === '';
      const complete = rows.filter((row) => !columns.some((column) => isBlank(row, column)));
      if (complete.length === 0 && rows.length > 0 && columns.some((column) => isBlank(header, column))) {
        const need = [...domains.map(({ kind }) => kind), ...(values > 0 ? ['value'] : [])].join(', ');
        throw new InputError(`a column is missing: from column A on, the sheet needs ${need}`, table.place(rows[0]));
      }
      if (first < 0) checkNoData(table, above, columns.length);
      for (const row of complete) {
        const keys = domains.map((_, column) => nameOf(row.cells[column]));
        const column = keys.findIndex((key, at) => !domains[at].names.has(key));
        visit(
          table,
          row,
          keys,
          column < 0 ? undefined : { column, message: unknownName(keys[column], domains[column]) },
        );
      }
    });
  }
}

function unknownName(name: string, { kind, names }: Domain): string {
  return `"${name}" is no ${kind} of Sets.xlsx.${names.size <= 1000 ? didYouMean(name, names) : ''}`;
}

/** A sheet may be empty; but rows of which none is recognised have lost or gained a column. */
function checkNoData(table: Table, rows: readonly Row[], width: number): void {
  const stray = rows.filter(({ number }) => number >= FIRST_DATA_ROW).at(1);
  if (stray) table.report(stray, -1, `no row has known names: the sheet needs ${width} columns, starting in column A`);
}
