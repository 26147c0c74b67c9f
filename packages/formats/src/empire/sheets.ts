import type { Place, Problem } from '@centrecut/program';
import { collecting, nameKey, Table, type Row } from '@centrecut/tables';
import { type Book, type BookName, openBook } from './layouts.ts';
import { nameOf, type Domain } from './names.ts';
import { readTableSheet } from './table-sheet.ts';

export interface Findings {
  problems: Problem[];
  warnings: Problem[];
}

interface NumberOptions {
  /** @defaultValue 'non-negative' */
  range?: 'any' | 'non-negative' | 'positive';
  /** Columns between the keys and the value. */
  offset?: number;
  /** Why a row of known names can never be asked for. */
  unused?: (keys: string[]) => string | undefined;
}

/** A sheet's numbers by their keys. */
export interface Lookup {
  (...keys: (string | number)[]): number;
  /** The key's row, or else the sheet. */
  place(...keys: (string | number)[]): Place;
}

const MAX_LISTED = 5;

/** One of a dataset's workbooks. Whatever is wrong goes to the findings, and reading goes on. */
export class Sheets {
  private readonly workbook?: Book;

  constructor(
    folder: string,
    name: BookName,
    private readonly findings: Findings,
  ) {
    this.workbook = collecting(findings.problems, () => openBook(folder, name));
  }

  /** The names under a heading of a list sheet. */
  list(sheet: string, heading: string): Set<string> {
    const names = this.attempt((workbook) => {
      // In folders of CSV files each list has its own file, and one line of heading.
      if (workbook.isCsv)
        return workbook
          .sheet(heading)
          .rows.slice(1)
          .map(({ cells }) => nameOf(cells[0]));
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

  /** Where a list stands. */
  placeOfList(sheet: string, heading: string): Place {
    const { workbook } = this;
    return workbook?.isCsv ? workbook.place(heading) : { ...workbook?.place(sheet), column: heading };
  }

  /** The distinct rows of a sheet that has only keys. */
  tuples(sheet: string, domains: readonly Domain[]): string[][] {
    const tuples = new Map<string, string[]>();
    this.eachRow(sheet, domains, 0, (_table, _row, keys) => void tuples.set(keys.join(' '), keys));
    return [...tuples.values()];
  }

  numbers(sheet: string, domains: readonly Domain[], fallback: number, options: NumberOptions = {}): Lookup {
    const { range = 'non-negative', offset = 0, unused } = options;
    const column = domains.length + offset;
    const entries = new Map<string, { value: number; place: Place }>();
    this.eachRow(sheet, domains, offset + 1, (table, row, keys) => {
      const value = table.number(row, column);
      const reason = unused?.(keys);
      if (reason) return `${reason} The row is ignored`;
      if ((range !== 'any' && value < 0) || (range === 'positive' && value === 0)) {
        table.report(row, column, `must be ${range === 'positive' ? 'above 0' : '0 or more'}, not ${value}`);
      }
      const earlier = entries.get(keys.join(' '));
      entries.set(keys.join(' '), { value, place: table.place(row, column) });
      if (!earlier || !(Math.abs(earlier.value - value) > 0)) return undefined;
      return `${keys.join(', ')} is ${earlier.value} in row ${earlier.place.row}. The later ${value} is used`;
    });
    const sheetPlace = this.workbook?.place(sheet) ?? { sheet };
    return Object.assign((...keys: (string | number)[]) => entries.get(keys.join(' '))?.value ?? fallback, {
      place: (...keys: (string | number)[]) => entries.get(keys.join(' '))?.place ?? sheetPlace,
    });
  }

  private attempt<T>(read: (workbook: Book) => T): T | undefined {
    const { workbook } = this;
    return workbook && collecting(this.findings.problems, () => read(workbook));
  }

  /** Visits the rows whose names are known; `visit` may return a warning. A sheet gives its first few warnings. */
  private eachRow(
    sheet: string,
    domains: readonly Domain[],
    values: number,
    visit: (table: Table, row: Row, keys: string[]) => string | undefined,
  ): void {
    const { problems, warnings } = this.findings;
    const read = this.attempt((workbook) => readTableSheet(workbook.sheet(sheet), domains, values, problems));
    if (!read) return;
    const { table, complete, incomplete } = read;
    const doubts = incomplete.map((row) => ({ row, say: (): string => 'has a blank cell. The row is ignored' }));
    const unknown: typeof doubts = values > 0 ? doubts : [];
    for (const row of complete) {
      const keys = domains.flatMap((domain, column) => domain.find(row.cells[column]) ?? []);
      if (keys.length === domains.length) {
        const warning = visit(table, row, keys);
        if (warning) doubts.push({ row, say: () => warning });
      } else {
        const column = domains.findIndex((domain, at) => !domain.find(row.cells[at]));
        const outcome = values > 0 ? ' The row is ignored' : '';
        unknown.push({ row, say: () => domains[column].describeUnknown(row.cells[column]) + outcome });
      }
    }
    const listed = (rows: typeof doubts): Problem[] => [
      ...rows.slice(0, MAX_LISTED).map(({ row, say }) => ({ ...table.place(row), message: say() })),
      ...(rows.length > MAX_LISTED
        ? [{ ...table.place(), message: `has ${rows.length - MAX_LISTED} more such rows` }]
        : []),
    ];
    warnings.push(...listed(doubts));
    // A parameter for something that does not exist does no harm, but a set cannot do without its member.
    if (values === 0) problems.push(...listed(unknown));
  }
}
