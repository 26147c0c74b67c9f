import { Document, isCollection, isSeq, visit } from 'yaml';
import type { Case } from '../case/case.ts';
import { isMapping, type Mapping } from './data.ts';
import { caseJsonSchema, SCHEMA_FILE } from './json-schema.ts';
import { FORMAT_VERSION } from './schema/case.ts';
import { samplingKeyCsv } from './short-term.ts';
import { writeSeries } from './write-series.ts';
import { asTables } from './write-tables.ts';

/** Points editors at the schema beside the case. */
export const SCHEMA_LINE = `# yaml-language-server: $schema=${SCHEMA_FILE}\n`;

const listsOfRows = [
  'regions',
  'fuels',
  'demands',
  'generators',
  'converters',
  'storage',
  'units',
  'links',
  'fields',
  'capacityLimits',
  'energyLimits',
  'energyShares',
  'reserveMargins',
];
/** Longer lists are easier to edit in a spreadsheet. */
const maxInline = 5;

/** The files of a case, by relative name. `readCase` gives the same case back. */
export function writeCase({ name, series, time, ...keys }: Case): Map<string, string> {
  const files = new Map<string, string>();
  const document: Mapping = { formatVersion: FORMAT_VERSION, name, ...(defined(keys) as Mapping) };
  const tables: Record<string, string[]> = {};
  for (const key of listsOfRows) {
    const entries = (document[key] ?? []) as Mapping[];
    const rows = entries.length + entries.flatMap(({ sites = [] }) => sites).length;
    const written = rows > maxInline ? asTables(key, entries) : undefined;
    if (!written) continue;
    for (const [file, text] of written) files.set(file, text);
    tables[key] = [...written.keys()];
    delete document[key];
  }
  if (Object.keys(tables).length > 0) document.tables = tables;
  if (series) document.series = writeSeries(series, time, files);
  const { shortTerm } = keys;

  if (
    shortTerm?.method === 'slices' &&
    shortTerm.slices.length > maxInline &&
    shortTerm.slices.every(({ scenario, season }) => isPlain(scenario) && isPlain(season))
  ) {
    files.set('slices.csv', samplingKeyCsv({ slices: shortTerm.slices }));
    document.shortTerm = { ...shortTerm, slices: 'slices.csv' };
  }
  return new Map([['case.yaml', SCHEMA_LINE + yamlOf(document)], [SCHEMA_FILE, caseJsonSchema()], ...files]);
}

const isPlain = (name: string): boolean => name === name.normalize().trim() && !name.includes('\r');

/** A copy without the keys that are undefined. Adding 0 turns -0 into 0, which is how tables hold it. */
function defined(data: unknown): unknown {
  if (Array.isArray(data)) return data.map(defined);
  if (!isMapping(data)) return typeof data === 'number' ? data + 0 : data;
  return Object.fromEntries(
    Object.entries(data).flatMap(([key, value]) => (value === undefined ? [] : [[key, defined(value)]])),
  );
}

function yamlOf(data: Mapping): string {
  const document = new Document(data, { aliasDuplicateObjects: false });
  visit(document, {
    Collection(key, node) {
      node.flow =
        key !== null &&
        (isSeq(node) || node.items.length <= 5) &&
        !node.items.some((item) => isCollection(item) || isCollection((item as { value?: unknown }).value));
    },
    Scalar(key, node) {
      if (key === 'key' && typeof node.value === 'string' && /^[1-9]\d{3}$/.test(node.value))
        node.value = Number(node.value);
      if (typeof node.value === 'string' && /^<<$|[\n\u00a0\p{M}]/u.test(node.value)) node.type = 'QUOTE_DOUBLE';
    },
  });
  const text = document.toString({ lineWidth: 120, flowCollectionPadding: false, doubleQuotedAsJSON: true });
  // Unless they are escaped, the reader tidies no-break spaces and separate accents.
  return text.replace(/[\u00a0\p{M}]/gu, (sign) => `\\U${sign.codePointAt(0)?.toString(16).padStart(8, '0')}`);
}
