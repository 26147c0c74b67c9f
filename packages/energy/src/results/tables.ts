import type { Outcome } from '@centrecut/program';
import { csvLine, type CsvValue } from '@centrecut/tables';
import { dispatchRows, hasHours, HOUR_HEADINGS, levelRows, priceRows } from './hourly.ts';
import { iamcRows } from './iamc.ts';
import type { CaseMetadata } from './metadata.ts';
import type { AtNode, Outline, Summary } from './summary.ts';

const CHUNK_CHARACTERS = 1 << 16;

/** CSV text in chunks, made while it is read: hourly tables can be larger than memory. */
function csv(rows: () => Iterable<CsvValue[]>, headings?: string[]): Iterable<string> {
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
function table<Row extends AtNode>(
  rows: Row[],
  ...columns: ((keyof Row & string) | [keyof Row, string])[]
): Iterable<string> {
  const all = (['node', 'year', 'probability'] as typeof columns).concat(columns);
  const keys = all.map((column) => (typeof column === 'string' ? column : column[0]));
  const headings = all.map((column) => (typeof column === 'string' ? column : column[1]));
  return csv(() => rows.map((row) => keys.map((key) => row[key] as CsvValue)), headings);
}

export function treeTable({ nodes }: Pick<Outline, 'nodes'>): Iterable<string> {
  return csv(
    () =>
      nodes.map(({ name, parent, year, probability, parameters }) => [
        name,
        parent,
        year,
        probability,
        ...parameters.map(({ value }) => value),
      ]),
    ['node', 'parent', 'year', 'probability', ...nodes[0].parameters.map(({ name }) => name)],
  );
}

/** A plan's tidy CSV tables by file name. The hourly ones are there if the outcome has its hours. */
export function resultTables(
  metadata: CaseMetadata,
  { plan, blocks }: Outcome,
  summary: Summary,
): Map<string, Iterable<string>> {
  const asset = ['kind', 'name', 'group', 'region', 'to', 'carrier'] as const;
  const tables = new Map([
    ['builds.csv', table(summary.builds, ...asset, 'amount', 'unit', ['effective', 'in_service_from'])],
    ['capacities.csv', table(summary.capacities, ...asset, 'amount', 'existing', 'unit')],
    ['retrofits.csv', table(summary.retrofits, 'kind', 'name', 'region', 'to', ['effective', 'effective_from'])],
    ['abandonments.csv', table(summary.abandonments, 'name', 'region', ['effective', 'effective_from'])],
    ['energy.csv', table(summary.energy, 'region', 'carrier', 'flow', 'name', 'group', ['energy', 'mwh_per_year'])],
    [
      'emissions.csv',
      table(
        summary.emissions,
        'region',
        'name',
        'group',
        ['emitted', 'emitted_t_per_year'],
        ['captured', 'captured_t_per_year'],
      ),
    ],
    [
      'shed-load.csv',
      table(summary.shed, 'region', 'carrier', ['energy', 'shed_mwh_per_year'], ['demand', 'demand_mwh_per_year']),
    ],
    [
      'co2.csv',
      table(
        summary.co2,
        ['emitted', 'emitted_t_per_year'],
        ['captured', 'captured_t_per_year'],
        ['cap', 'cap_t_per_year'],
        ['excess', 'excess_t_per_year'],
        ['price', 'price_per_t'],
        ['shadowPrice', 'shadow_price_per_t'],
      ),
    ],
    ['costs.csv', table(summary.costs, 'part', 'name', 'group', ['cost', 'expected_present_cost'])],
    ['tree.csv', treeTable(summary)],
    ['iamc.csv', csv(() => iamcRows(summary))],
  ]);
  const solved = plan && blocks && { plan, blocks };
  if (!solved || !hasHours(solved)) return tables;
  const where = [...HOUR_HEADINGS, 'region', 'carrier'];
  return tables
    .set(
      'hourly-dispatch.csv',
      csv(() => dispatchRows(metadata, solved), [...where, 'flow', 'name', 'mw']),
    )
    .set(
      'hourly-prices.csv',
      csv(() => priceRows(metadata, solved), [...where, 'price_per_mwh']),
    )
    .set(
      'hourly-storage.csv',
      csv(() => levelRows(metadata, solved), [...where, 'name', 'level_mwh']),
    );
}
