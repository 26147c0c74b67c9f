import type { TargetRow } from '@centrecut/energy';
import type { Table } from '../content.ts';
import { formatNumber, sum } from '../numbers.ts';
import { inUnits, money, POWER, scaleFor, YEARLY_ENERGY } from '../units.ts';
import { expected } from './futures.ts';
import type { Plan } from './plan.ts';

/** A shortfall that costs less than this share of the total is the solver's rounding. */
const NOTABLE = 1e-6;
/** MWh a year. */
const NOTABLE_SHORTFALL = 1;

const NAMES: Record<TargetRow['kind'], string> = {
  'min share': 'Least share',
  'max share': 'Greatest share',
  'reserve margin': 'Firm capacity',
};

function targetsOf({ summary: { targets = [] } }: Plan): TargetRow[][] {
  const byKey = new Map<string, TargetRow[]>();
  const seen = new Map<string, number>();
  for (const row of targets) {
    // Margins of several regions can have one name.
    const place = JSON.stringify([row.node, row.kind, row.name]);
    seen.set(place, (seen.get(place) ?? 0) + 1);
    const key = JSON.stringify([row.kind, row.name, seen.get(place)]);
    if (!byKey.get(key)?.push(row)) byKey.set(key, [row]);
  }
  return [...byKey.values()];
}

export function targetTables(plan: Plan): Table[] {
  const { summary, futures } = plan;
  const years = futures.operatingYears;
  const rows = targetsOf(plan).flatMap((own) => {
    const [{ kind, name, of: base }] = own;
    const isMargin = kind === 'reserve margin';
    const scale = isMargin
      ? scaleFor(
          POWER,
          own.map(({ required }) => required),
        )
      : { unit: `% of ${base ?? 'demand'}`, of: (share: number) => 100 * share };
    const cells = (field: 'required' | 'reached' | 'price', of: (value: number) => number): string[] =>
      years.map((year) => {
        const value = expected(
          own.filter((row) => row.year === year),
          (row) => row[field],
        );
        return value === null ? '' : formatNumber(Number(of(value).toFixed(4)), 3);
      });
    const price = isMargin
      ? [`${summary.currency}/kW/year`, ...cells('price', (perMw) => perMw / 1000)]
      : [`${summary.currency}/MWh`, ...cells('price', Number)];
    return [
      [name, `${NAMES[kind]} required`, scale.unit, ...cells('required', scale.of)],
      ['', 'Reached', scale.unit, ...cells('reached', scale.of)],
      ['', 'Shadow price', ...price],
    ];
  });
  const note =
    'A shadow price is what the last unit of a target costs, and what a plant is paid for helping to meet it.';
  const headings = ['Target', 'Figure', 'Unit', ...years.map(String)];
  return rows.length > 0
    ? [{ title: 'Targets and margins', note, headings, numeric: years.map((_, k) => k + 3), rows }]
    : [];
}

export function shortfallCautions(plan: Plan): string[] {
  const { costs, objective, currency } = plan.summary;
  const missed = targetsOf(plan).flatMap((own) => {
    const { name, year, shortfall } = own.reduce((most, row) => (row.shortfall > most.shortfall ? row : most));
    return shortfall > NOTABLE_SHORTFALL
      ? `The target ${name} is missed, most in ${year}: by ${inUnits(YEARLY_ENERGY, shortfall, 3)}.`
      : [];
  });
  const strays = costs.filter(({ part, name }) => part === 'shortfall' && name !== '');
  const cost = sum(strays.map((row) => row.cost));
  if (cost <= NOTABLE * Math.abs(objective)) return missed;
  const names = [...new Set(strays.map(({ name }) => name))].join(', ');
  return [
    ...missed,
    `The levels of ${names} do not quite join up between seasons. The total holds a penalty of ${inUnits(money(currency), cost, 3)} for that.`,
  ];
}
