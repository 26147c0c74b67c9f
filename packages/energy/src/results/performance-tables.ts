import type { CsvValue } from '@centrecut/tables';
import { csv, table, type Tables } from './csv-table.ts';
import { costOf, revenueOf, type Account } from './market/accounts.ts';
import type { CaseMetadata } from './metadata.ts';
import { storageYearRows } from './storage-rows.ts';
import type { Summary } from './summary.ts';

function ratio(part: number | null, base: number): number | null {
  return part !== null && base > 0 ? part / base : null;
}

export function performanceTables({ indicators, outputs, congestion }: Summary): Tables {
  if (!indicators || !outputs || !congestion) return [];
  const shares = indicators.map((row) => ({ ...row, share: ratio(row.renewable, row.generation) }));
  const values = outputs.map((row) => ({ ...row, value: ratio(row.revenue, row.output) }));
  return [
    [
      'indicators.csv',
      table(
        shares,
        'carrier',
        ['demand', 'demand_mwh_per_year'],
        ['generation', 'generation_mwh_per_year'],
        ['share', 'renewable_share'],
        ['curtailed', 'curtailed_mwh_per_year'],
        ['unserved', 'unserved_mwh_per_year'],
        ['unservedHours', 'unserved_hours_per_year'],
        ['givenUp', 'given_up_mwh_per_year'],
        ['shifted', 'shifted_mwh_per_year'],
        ['meanPrice', 'mean_price_per_mwh'],
      ),
    ],
    [
      'market-values.csv',
      table(
        values,
        'kind',
        'name',
        'group',
        'region',
        'carrier',
        ['capacity', 'capacity_mw'],
        ['output', 'output_mwh_per_year'],
        ['capacityFactor', 'capacity_factor'],
        ['curtailed', 'curtailed_mwh_per_year'],
        ['revenue', 'revenue_per_year'],
        ['value', 'market_value_per_mwh'],
      ),
    ],
    [
      'congestion-rents.csv',
      table(
        congestion,
        'name',
        'group',
        'region',
        'to',
        'carrier',
        ['capacity', 'capacity_mw'],
        ['sent', 'sent_mwh_per_year'],
        ['rent', 'congestion_rent_per_year'],
      ),
    ],
  ];
}

/** Those that only some cases have. */
export function featureTables(
  metadata: CaseMetadata,
  { reservoirs = [], commitment = [], targets = [] }: Summary,
  plan?: Float64Array,
): Tables {
  const tables: Tables = [];
  if (reservoirs.length > 0) {
    const amounts = (['inflow', 'spilled', 'output'] as const).map((key): [typeof key, string] => [
      key,
      `${key}_mwh_per_year`,
    ]);
    tables.push(['reservoirs.csv', table(reservoirs, 'name', 'group', 'region', 'carrier', ...amounts)]);
  }
  if (commitment.length > 0) {
    const fleet = ['name', 'group', 'region', 'carrier'] as const;
    tables.push([
      'commitment.csv',
      table(commitment, ...fleet, ['online', 'mean_online_mw'], ['started', 'started_mw_per_year']),
    ]);
  }
  if (targets.length > 0) {
    tables.push([
      'targets.csv',
      table(
        targets,
        'kind',
        'name',
        'required',
        'reached',
        ['shortfall', 'shortfall_mwh_per_year'],
        ['price', 'shadow_price'],
      ),
    ]);
  }
  if (plan && metadata.operations.some(({ storeYears }) => storeYears?.length)) {
    const headings = [
      'node',
      'year',
      'probability',
      'scenario',
      'region',
      'carrier',
      'name',
      'season',
      'hours_passed',
      'level_mwh',
    ];
    tables.push(['storage-year.csv', csv(() => storageYearRows(metadata, plan), headings)]);
  }
  return tables;
}

const ACCOUNT_COLUMNS: Record<string, (account: Account) => CsvValue> = {
  kind: ({ kind }) => kind,
  name: ({ name }) => name,
  group: ({ group }) => group,
  region: ({ region }) => region,
  to: ({ to }) => to,
  carrier: ({ carrier }) => carrier,
  sales: ({ sales }) => sales,
  margin_payments: ({ marginPayments }) => marginPayments,
  target_payments: ({ targetPayments }) => targetPayments,
  revenue: revenueOf,
  purchases: ({ purchases }) => purchases,
  operating_cost: ({ operatingCost }) => operatingCost,
  co2_permits: ({ co2Permits }) => co2Permits,
  fixed_cost: ({ fixedCost }) => fixedCost,
  cost: costOf,
  rent: ({ rent }) => rent,
  market_value_per_mwh: ({ kind, outputValue, output }) => (kind === 'link' ? null : ratio(outputValue, output)),
  rent_from: ({ causes }) => causes.join('; '),
};

export function marketTables({ market }: Summary): Tables {
  if (!market) return [];
  const { accounts, payments } = market;
  const columns = Object.values(ACCOUNT_COLUMNS);
  const lines = [
    ['paid by consumers', 'energy', payments.energy],
    ['paid by consumers', 'capacity margins', payments.margins],
    ['paid by consumers', 'targets', payments.targets],
    ['goes to', 'cost', payments.cost],
    ['goes to', 'CO2 permits', payments.co2Rent],
    ['goes to', 'rents of links', payments.linkRents],
    ['goes to', 'rents of other assets', payments.plantRents],
    ['goes to', 'unexplained', payments.unexplained],
  ];
  return [
    [
      'revenues.csv',
      csv(() => accounts.map((account) => columns.map((of) => of(account))), Object.keys(ACCOUNT_COLUMNS)),
    ],
    ['payments.csv', csv(() => lines, ['side', 'item', 'expected_present_value'])],
  ];
}

export function assumptionTables({ assumptions }: Summary): Tables {
  if (!assumptions) return [];
  const rows = (): CsvValue[][] =>
    assumptions.values.flatMap(({ topic, name, quantity, unit, low, high }) =>
      assumptions.periods.map((year, k) => [topic, name, quantity, unit, year, low[k], high[k]]),
    );
  return [['assumptions.csv', csv(rows, ['topic', 'name', 'quantity', 'unit', 'year', 'lowest', 'highest'])]];
}
