import { InputError, type Place, type Problem } from '@centrecut/program';
import { unguarded } from './csv-out.ts';
import { columnLetters, type Grid, type Row } from './grid.ts';
import { closestName, nameKey } from './names.ts';
import { type DecimalMark, looksNumeric, NumberReader } from './numbers.ts';
import { quoted } from './text.ts';

export interface TableOptions {
  /** Headings that the table is likely to have. They tell the header from the titles above it. */
  expect?: readonly string[];
  /** The header's row number, where the caller knows it. */
  headerRow?: number;
  /** The list that problems are added to. */
  problems?: Problem[];
  /** Of numbers such as 1.234. By default the table's other numbers decide, and then `likelyMark`. */
  decimalMark?: DecimalMark;
  likelyMark?: DecimalMark;
  /** How else to settle the mark, for the end of a message. */
  markFix?: string;
}

const maxTitleRows = 50;
const maxProblemsListed = 50;

/** A grid with a header. Bad cells are added to `problems`, so that one reading finds them all. */
export class Table {
  readonly headings: string[];
  readonly header: Row;
  /** The rows below the header, less a row of units. */
  readonly rows: Row[];
  readonly problems: Problem[];
  private readonly numbers: NumberReader;
  private readonly columns = new Map<string, number[]>();
  private readonly units?: Row;
  private reported = 0;

  constructor(
    readonly grid: Grid,
    { expect = [], headerRow, problems = [], decimalMark, likelyMark, markFix }: TableOptions = {},
  ) {
    const at =
      headerRow === undefined ? findHeader(grid.rows, expect) : grid.rows.findIndex((row) => row.number >= headerRow);
    if (!grid.rows[at]) throw new InputError('is empty', { file: grid.file, sheet: grid.sheet });
    this.problems = problems;
    this.header = grid.rows[at];
    this.headings = this.header.cells.map((cell) => unguarded(String(cell)));
    this.units = isUnitsRow(grid.rows[at + 1], grid.rows[at + 2]) ? grid.rows[at + 1] : undefined;
    this.rows = grid.rows.slice(at + (this.units ? 2 : 1));
    this.numbers = new NumberReader({ ...grid, rows: this.rows }, decimalMark, likelyMark, markFix);
    this.headings.forEach((heading, column) => {
      for (const key of new Set([nameKey(heading), nameKey(withoutUnit(heading))])) {
        const columns = this.columns.get(key) ?? [];
        columns.push(column);
        if (key !== '') this.columns.set(key, columns);
      }
    });
    if (grid.separator === ',') this.checkWidths();
  }

  /** The column with this heading, whatever its letter case, spaces or "(unit)"; -1 if there is none. */
  column(name: string): number {
    const all = this.columns.get(nameKey(name)) ?? [];
    const exact = all.filter((column) => this.headings[column] === name);
    const found = exact.length > 0 ? exact : all;
    if (found.length > 1) {
      this.report(
        this.header,
        -1,
        `columns ${found.slice(0, 5).map(columnLetters).join(' and ')} are both headed ${quoted(name)}`,
      );
    }
    return found[0] ?? -1;
  }

  /** As `column`, but throws if there is none. */
  require(name: string): number {
    const column = this.column(name);
    if (column >= 0) return column;
    const closest = closestName(name, this.headings);
    const hint = closest
      ? `Is it ${quoted(closest)}?`
      : `The header has ${this.headings.slice(0, 30).map(quoted).join(', ')}.`;
    throw new InputError(`the column ${quoted(name)} is missing. ${hint}`, this.place(this.header));
  }

  /** What the heading's brackets or the row of units say. */
  unit(column: number): string {
    const heading = this.headings[column];
    return `${heading.slice(withoutUnit(heading).length)} ${this.units?.cells[column] ?? ''}`.trim();
  }

  /** `''` for a blank cell, and for column -1. */
  text(row: Row, column: number): string {
    return unguarded(String(row.cells[column] ?? ''));
  }

  /** A finite number. Anything else is reported, and gives NaN. */
  number(row: Row, column: number): number {
    const value = this.numbers.read(row.cells[column] ?? '');
    if (typeof value === 'number') return value;
    this.report(row, column, value);
    return NaN;
  }

  /** A cell whose mark was taken to group thousands, on no more evidence than `likelyMark`. */
  get guessedThousands(): string | undefined {
    return this.numbers.guessed;
  }

  /** As `number`, but a blank cell or column -1 gives undefined. */
  optionalNumber(row: Row, column: number): number | undefined {
    return (row.cells[column] ?? '') === '' ? undefined : this.number(row, column);
  }

  place(row?: Row, column = -1): Place {
    const heading = column < 0 ? undefined : this.headings[column] || `column ${columnLetters(column)}`;
    return { file: this.grid.file, sheet: this.grid.sheet, row: row?.number, column: heading };
  }

  report(row: Row | undefined, column: number, message: string): void {
    if (++this.reported <= maxProblemsListed) this.problems.push({ ...this.place(row, column), message });
    if (this.reported === maxProblemsListed + 1) {
      this.problems.push({ ...this.place(), message: `has more problems than the ${maxProblemsListed} listed` });
    }
  }

  /** An unquoted 1,5 shifts every cell after it, and each would still be a number. */
  private checkWidths(): void {
    const width = this.headings.length;
    for (const row of this.rows) {
      if (row.cells.length <= width || !row.cells.slice(width).every(looksNumeric)) continue;
      const fix = 'Put quotes round numbers and text that hold a comma, or separate the cells by semicolons';
      this.report(row, -1, `has ${row.cells.length} cells under a header of ${width}. ${fix}`);
    }
  }
}

/** `Capacity (MW)` and `Capacity [MW]` without the unit. */
export function withoutUnit(heading: string): string {
  return heading.replace(/[([][^()[\]]*[)\]]$/, '').trimEnd();
}

/** The row with the most expected headings; failing that, the first that is as full as any. */
function findHeader(rows: Row[], expect: readonly string[]): number {
  const keys = new Set(expect.map(nameKey));
  const top = rows.slice(0, maxTitleRows).map(({ cells }) => cells.filter((cell) => cell !== ''));
  const matches = top.map(
    (cells) => new Set(cells.map((cell) => nameKey(withoutUnit(String(cell)))).filter((key) => keys.has(key))).size,
  );
  const most = Math.max(0, ...matches);
  const candidates = top.map((cells, at) => (matches[at] === most ? cells.length : 0));
  if (most > 0) return candidates.indexOf(Math.max(...candidates));
  const firstData = top.findIndex(
    (cells) =>
      cells.length > 0 &&
      cells.filter(looksNumeric).length * 2 >= cells.length &&
      cells.length >= (top.at(-1)?.length ?? 0),
  );
  const above = firstData > 0 ? candidates.slice(0, firstData) : candidates;
  // Just above numbers stands the header, not a title that is as full.
  const onlyNumbers =
    firstData > 0 && top[firstData].every(looksNumeric) && above[firstData - 1] === Math.max(...above);
  return onlyNumbers && !isUnitsRow(rows[firstData - 1], rows[firstData])
    ? firstData - 1
    : above.indexOf(Math.max(...above));
}

const unit =
  /^(?:[([].*[)\]]|-|%|p\.?u\.?|units?|utc|[kMGT]Wh?(?:_?\w{1,2})?|[kM]?t(?:CO2)?|km|h|hours?|years?|kg|EUR|€|\$|[^/\d]+\/[^\d].*)$/i;

/** Nothing but units, one of them above a number. */
function isUnitsRow(row: Row | undefined, next: Row | undefined): boolean {
  if (!row || !next) return false;
  const isUnit = (cell: string | number): boolean =>
    typeof cell === 'string' && cell.length < 40 && !/^#|^n\/a$/i.test(cell) && unit.test(cell);
  return (
    row.cells.every((cell) => cell === '' || isUnit(cell)) &&
    row.cells.some((cell, column) => cell !== '' && looksNumeric(next.cells[column] ?? ''))
  );
}
