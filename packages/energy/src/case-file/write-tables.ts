import { isDeepStrictEqual } from 'node:util';
import { type CsvValue, decodeText, parseCsv, toCsv } from '@centrecut/tables';
import { isMapping, type Mapping } from './data.ts';
import { Layers } from './layers.ts';
import { pointOrigin } from './origins.ts';

/** A collection as CSV files by name, with sites in a file of their own; undefined if they would not read back the same. */
export function asTables(key: string, entries: Mapping[]): Map<string, string> | undefined {
  const stem = key.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
  const files = new Map([[`${stem}.csv`, csvOf(entries.map((entry) => ({ ...entry, sites: undefined })))]]);
  const sites = entries.flatMap(({ name, sites = [] }) =>
    (sites as Mapping[]).map((site) => ({ name, region: site.region, ...site })),
  );
  if (sites.length > 0) files.set(`${stem.replace(/s$/, '')}-sites.csv`, csvOf(sites));
  const read = new Layers({ tables: { [key]: [...files.keys()] } }, pointOrigin({}), (file) =>
    parseCsv(decodeText(Buffer.from(files.get(file) ?? ''), file), file),
  );
  return read.merger.problems.length === 0 && isDeepStrictEqual(read.document[key], entries) ? files : undefined;
}

function csvOf(entries: Mapping[]): string {
  const rows = entries.map((entry) => new Map(Object.entries(entry).flatMap(([key, value]) => cellsOf(key, value))));
  const headings = [...new Set(rows.flatMap((row) => [...row.keys()]))];
  // Each key's years side by side, and in order.
  const stems = [...new Set(headings.map(stemOf))];
  headings.sort((a, b) => stems.indexOf(stemOf(a)) - stems.indexOf(stemOf(b)) || (a < b ? -1 : 1));
  return toCsv(
    headings,
    rows.map((row) => headings.map((heading) => row.get(heading))),
  );
}

const stemOf = (heading: string): string => heading.replace(/ (\d+|times)$/, '');

function cellsOf(heading: string, value: unknown): [string, CsvValue][] {
  if (value === undefined) return [];
  if (Array.isArray(value)) return [[heading, value.join(';')]];
  if (!isMapping(value)) return [[heading, value as CsvValue]];
  return Object.entries(value).flatMap(([key, inner]) => {
    if (key === 'value' && 'times' in value) return cellsOf(heading, inner);
    return cellsOf(`${heading}${/^(\d+|times)$/.test(key) ? ' ' : '.'}${key}`, inner);
  });
}
