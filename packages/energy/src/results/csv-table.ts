import { csvLine, type CsvValue } from '@centrecut/tables';
import type { AtNode } from './summary.ts';

const CHUNK_CHARACTERS = 1 << 16;

/** CSV text by file name. */
export type Tables = [name: string, text: Iterable<string>][];

/** CSV text in chunks, made while it is read: hourly tables can be larger than memory. */
export function csv(rows: () => Iterable<CsvValue[]>, headings?: string[]): Iterable<string> {
  return {
    *[Symbol.iterator]() {
      let chunk = headings ? csvLine(headings) : '';
      for (const row of rows()) {
        chunk += csvLine(row);
        if (chunk.length < CHUNK_CHARACTERS) continue;
        yield chunk;
        chunk = '';
      }
      yield chunk;
    },
  };
}

/** A column is a key of the row, with a heading where that differs. */
export function table<Row extends AtNode>(
  rows: Row[],
  ...columns: ((keyof Row & string) | [keyof Row, string])[]
): Iterable<string> {
  const all = (['node', 'year', 'probability'] as typeof columns).concat(columns);
  const keys = all.map((column) => (typeof column === 'string' ? column : column[0]));
  const headings = all.map((column) => (typeof column === 'string' ? column : column[1]));
  return csv(() => rows.map((row) => keys.map((key) => row[key] as CsvValue)), headings);
}
