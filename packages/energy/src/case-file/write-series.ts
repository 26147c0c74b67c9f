import { formatTime, hourMs, nameKey, toCsv } from '@centrecut/tables';
import type { Series } from '../case/series.ts';
import type { Mapping } from './data.ts';

/** Adds a CSV file for each series to `files`, and returns the entries of the case's `series` key. */
export function writeSeries(all: Series[], time: Float64Array | undefined, files: Map<string, string>): Mapping[] {
  // With a zone, no hour is taken for a change to summer time.
  const hasGaps = time?.some((at, row) => row > 0 && at - time[row - 1] !== hourMs) ?? false;
  const stamps = time && Array.from(time, (at) => formatTime(at) + (hasGaps ? 'Z' : ''));
  return all.map(({ name, columns }) => {
    if (columns.length === 0) return { name, values: {} };
    const file = freeName(name, files);
    const headings = headingsOf(columns.map((column) => column.name));
    const cells = columns.map(withBlanks);
    const rows = Array.from(columns[0].values, (_, row) => [
      stamps?.[row] ?? row,
      ...cells.map((column) => column[row]),
    ]);
    files.set(file, toCsv([time ? 'time' : 'hour', ...headings], rows));
    return {
      name,
      file,
      ...(hasGaps && { allowGaps: true }),
      columns: new Map(columns.map((column, at) => [column.name, headings[at]])),
    };
  });
}

/** The numbers that stand in for a gap must not come back as data. */
function withBlanks({ values, gaps }: Series['columns'][number]): ArrayLike<number | undefined> {
  if (!gaps) return values;
  const cells: (number | undefined)[] = [...values];
  for (const { start, hours } of gaps) cells.fill(undefined, start, start + hours);
  return cells;
}

function freeName(name: string, files: Map<string, string>): string {
  const stem =
    name
      .toLowerCase()
      .replace(/[^a-z\d]+/g, '-')
      .slice(0, 60)
      .replace(/^-|-$/g, '') || 'series';
  let file = `series/${stem}.csv`;
  for (let copy = 2; files.has(file); copy++) file = `series/${stem}-${copy}.csv`;
  return file;
}

/** A column's own name, unless a reader could take it for something else. */
function headingsOf(names: string[]): string[] {
  const isPlain = (name: string): boolean =>
    /^\p{L}[\p{L}\d ._-]*$/u.test(name) &&
    name === name.normalize().trim() &&
    !/^(time|hour|column\d+)$/.test(nameKey(name));
  return names.map((name, at) => (isPlain(name) ? name : `column ${at + 1}`));
}
