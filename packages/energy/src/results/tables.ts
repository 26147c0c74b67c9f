import type { Outcome } from '@centrecut/program';
import { csv, table } from './csv-table.ts';
import { dispatchRows, hasHours, HOUR_HEADINGS, levelRows, priceRows } from './hourly.ts';
import { iamcRows } from './iamc.ts';
import type { CaseMetadata } from './metadata.ts';
import { assumptionTables, featureTables, marketTables, performanceTables } from './performance-tables.ts';
import type { Outline, Summary } from './summary.ts';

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
    ...performanceTables(summary),
    ...featureTables(metadata, summary, plan),
    ...marketTables(summary),
    ...assumptionTables(summary),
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
