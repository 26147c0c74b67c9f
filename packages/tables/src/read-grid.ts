import { InputError } from '@centrecut/program';
import { parseCsv } from './csv-in.ts';
import type { Grid } from './grid.ts';
import { decodeText, readBytes } from './text.ts';
import { isWorkbook, Workbook } from './workbook.ts';

/** A CSV file or a workbook's sheet, told apart by content. */
export function readGrid(file: string, sheet?: string): Grid {
  return gridOf(readTableFile(file), sheet);
}

/** For a caller that takes several sheets from one file. */
export function readTableFile(file: string): Grid | Workbook {
  const bytes = readBytes(file);
  return isWorkbook(bytes) ? new Workbook(bytes, file) : parseCsv(decodeText(bytes, file), file);
}

/** With no sheet named, the only one that holds a table. */
export function gridOf(source: Grid | Workbook, sheet?: string): Grid {
  if (!(source instanceof Workbook)) return source;
  if (sheet !== undefined) return source.sheet(sheet);
  const grids = source.sheetNames.map((name) => source.sheet(name));
  const filled = grids.filter(({ rows }) => rows.length > 0);
  const tables = filled.length > 1 ? filled.filter(({ rows }) => rows.some(({ cells }) => cells.length > 1)) : filled;
  if (filled.length === 0) return grids[0];
  if (tables.length === 1) return tables[0];
  const names = filled.map((grid) => grid.sheet).join(', ');
  throw new InputError(`has several sheets (${names}). Say which one to read`, { file: source.file });
}
