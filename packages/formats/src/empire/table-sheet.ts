import { InputError, type Problem } from '@centrecut/program';
import { looksNumeric, Table, type Grid, type Row } from '@centrecut/tables';
import { nameOf, type Domain } from './names.ts';

const firstDataRow = ({ separator }: Grid): number => (separator ? 2 : 4);

/** A sheet whose columns go by position: the keys, then the values, then remarks. */
export interface TableSheet {
  table: Table;
  complete: Row[];
  /** They have a known name and a blank. EMPIRE drops them. */
  incomplete: Row[];
}

/** A sheet's rows 1 to 3 are remarks and headings; but where someone has added or removed one, the names tell. */
function isData(row: Row, domains: readonly Domain[], hasValue: boolean, grid: Grid): boolean {
  const known = domains.map((domain, column) => domain.find(row.cells[column]) !== undefined);
  const numeric = hasValue && looksNumeric(row.cells[domains.length] ?? '');
  if (row.number < firstDataRow(grid)) return known.every(Boolean) && (numeric || !hasValue);
  return numeric || known.includes(true);
}

function withoutEmptyLeftColumns(rows: Row[]): Row[] {
  const empty = rows.reduce(
    (least, { cells }) =>
      Math.min(
        least,
        cells.findIndex((cell) => cell !== ''),
      ),
    Infinity,
  );
  return empty > 0 ? rows.map(({ number, cells }) => ({ number, cells: cells.slice(empty) })) : rows;
}

export function readTableSheet(
  grid: Grid,
  domains: readonly Domain[],
  values: number,
  problems: Problem[],
): TableSheet {
  const all = withoutEmptyLeftColumns(grid.rows);
  const first = all.findIndex((row) => isData(row, domains, values > 0, grid));
  const [above, rows] = first < 0 ? [all, []] : [all.slice(0, first), all.slice(first)];
  const header = above.findLast(({ cells }) => cells.length > 1) ?? above.at(-1) ?? { number: 0, cells: [] };
  const table = new Table({ ...grid, rows: [header, ...rows] }, { headerRow: 0, problems });
  const columns = Array.from({ length: domains.length + values }, (_, column) => column);
  const hasBlank = ({ cells }: Row): boolean => columns.some((column) => nameOf(cells[column]) === '');
  const complete = rows.filter((row) => !hasBlank(row));
  // A sheet may be empty; but if it has rows and none is of use, it has lost or gained a column.
  const stray =
    first < 0 ? all.filter(({ number }) => number >= firstDataRow(grid)).at(1) : hasBlank(header) && rows[0];
  if (complete.length === 0 && stray) {
    const need = [...domains.map(({ kind }) => kind), ...(values > 0 ? ['value'] : [])].join(', ');
    throw new InputError(`a column is missing or out of place: the sheet needs ${need}`, table.place(stray));
  }
  const isNamed = ({ cells }: Row): boolean => domains.some((domain, column) => domain.find(cells[column]));
  return { table, complete, incomplete: rows.filter((row) => hasBlank(row) && isNamed(row)) };
}
