import type { IndicatorRow, OutputRow } from '@centrecut/energy';
import type { Figure, View } from '../chart.ts';
import type { Caption, Section, Table, Tile } from '../content.ts';
import { formatNumber, formatPercent, largest } from '../numbers.ts';
import { scaleFor, YEARLY_ENERGY } from '../units.ts';
import { capitalised, inProse, technologyWords } from '../words.ts';
import { commitmentTables } from './commitment.ts';
import { expected } from './futures.ts';
import { periodFigure, type Plan } from './plan.ts';
import { targetTables } from './targets.ts';
import { Totals } from './totals.ts';

/** Plant under this share of its carrier's capacity is the residue of a gap, and its ratios mean nothing. */
const TRACE = 1e-4;

function ratio(part: number | null, base: number | null): number | null {
  return part !== null && base ? part / base : null;
}

function renewableShare(rows: IndicatorRow[]): number | null {
  return ratio(
    expected(rows, ({ renewable }) => renewable),
    expected(rows, ({ generation }) => generation),
  );
}

export function keyTiles({ summary, futures }: Plan): Tile[] {
  const { costPerMwh, currency, carriers, indicators = [], costParts } = summary;
  const tiles: Tile[] = [];
  if (typeof costPerMwh === 'number') {
    const served = carriers.filter((carrier) => indicators.some((row) => row.carrier === carrier && row.demand > 0));
    const net = costParts.some(({ part }) => part === 'revenue') ? ', net of oil and gas revenue' : '';
    const detail = `of all ${inProse(served)} served${net}`;
    tiles.push({ label: 'Cost per MWh', value: formatNumber(costPerMwh, 3), unit: currency, detail });
  }
  const years = futures.operatingYears;
  const [first, last] = [years[0], years.at(-1)].map((year) =>
    renewableShare(indicators.filter((row) => row.carrier === carriers[0] && row.year === year)),
  );
  if (last === null) return tiles;
  const trend = years.length > 1 && first !== null ? `; from ${formatPercent(first)} in ${years[0]}` : '';
  return [
    ...tiles,
    {
      label: `Renewable share in ${years.at(-1)}`,
      value: formatPercent(last),
      detail: `of ${carriers[0]} generated${trend}`,
    },
  ];
}

function carrierRows({ summary, futures }: Plan, carrier: string, main: boolean): string[][] {
  const inYears = <Row extends { carrier: string; year: number }>(rows: Row[] = []): Row[][] =>
    futures.operatingYears.map((year) => rows.filter((row) => row.carrier === carrier && row.year === year));
  const years = inYears(summary.indicators);
  const mean = (of: (row: IndicatorRow) => number | null): (number | null)[] => years.map((rows) => expected(rows, of));
  const line = (
    name: string,
    unit: string,
    values: (number | null)[],
    of = (value: number): number => value,
  ): string[][] => {
    if (largest(values) === 0 && (!main || values.every((value) => value === null))) return [];
    return [
      [name, unit, ...values.map((value) => (value === null ? '' : formatNumber(Number(of(value).toFixed(6)), 3)))],
    ];
  };
  const energy = (name: string, values: (number | null)[]): string[][] => {
    const { unit, of } = scaleFor(YEARLY_ENERGY, values);
    return line(name, unit, values, of);
  };
  const percent = (share: number): number => 100 * share;
  const [demand, curtailed] = [mean((row) => row.demand), mean((row) => row.curtailed)];
  const potential = inYears(summary.outputs).map((rows) =>
    expected(rows, (row) => (row.curtailed === null ? 0 : row.output + row.curtailed)),
  );
  const reservoirs = inYears(summary.reservoirs);
  const water = (field: 'inflow' | 'spilled'): (number | null)[] =>
    reservoirs.map((rows) => expected(rows, (row) => row[field]));
  const ifAny = (name: string, values: (number | null)[]): string[][] =>
    largest(values) > 0 ? energy(name, values) : [];
  const paid = mean((row) => (row.demand > 0 ? row.demand * (row.meanPrice ?? NaN) : 0));
  const rows = [
    ...energy('Demand', demand),
    ...line(
      'Mean price',
      `${summary.currency}/MWh`,
      paid.map((money, k) => ratio(money, demand[k])),
    ),
    ...line('Renewable share', '% of generation', years.map(renewableShare), percent),
    ...(largest(potential) > 0 ? energy('Curtailed', curtailed) : []),
    ...line(
      'Curtailed share',
      '% of what the weather allows',
      curtailed.map((lost, k) => ratio(lost, potential[k])),
      percent,
    ),
    ...(largest(water('inflow')) > 0
      ? [...energy('Inflow to reservoirs', water('inflow')), ...energy('Spilled from them', water('spilled'))]
      : []),
    ...ifAny(
      'Demand shifted',
      mean((row) => row.shifted),
    ),
    ...ifAny(
      'Demand given up',
      mean((row) => row.givenUp),
    ),
    ...energy(
      'Unserved demand',
      mean((row) => row.unserved),
    ),
    ...line(
      'Hours with unserved demand',
      'h/year',
      mean((row) => row.unservedHours),
    ),
  ];
  return rows.map((row, k) => [k === 0 ? capitalised(carrier) : '', ...row]);
}

function keyTable(plan: Plan): Table {
  const { summary, futures } = plan;
  const renewables = summary.assumptions?.renewables ?? [];
  const note = [
    futures.branches ? 'Expected values, in a mean weather year.' : 'In a mean weather year.',
    'The mean price is weighted by demand. An hour counts if any region sheds load in it.',
    renewables.length > 0
      ? `Counted as renewable: ${inProse(renewables.map(technologyWords))}.`
      : 'No generator is counted as renewable.',
  ].join(' ');
  return {
    title: 'Year by year',
    note,
    headings: ['Carrier', 'Figure', 'Unit', ...futures.operatingYears.map(String)],
    numeric: futures.operatingYears.map((_, k) => k + 3),
    rows: summary.carriers.flatMap((carrier, k) => carrierRows(plan, carrier, k === 0)),
  };
}

interface Ratio {
  quantity: string;
  unit: string;
  part: (row: OutputRow) => number | null;
  base: (row: OutputRow) => number;
}

/** A bar for each technology, by carrier and year: the ratio of two expected sums over its sites. */
export function ratioFigures(
  { summary, futures, palette, technologyOf }: Plan,
  caption: Caption,
  measure: Ratio,
): Figure[] {
  const { quantity, unit, part, base } = measure;
  const views = summary.carriers.flatMap((carrier) =>
    futures.operatingYears.toReversed().flatMap((year): View[] => {
      const rows = (summary.outputs ?? []).filter((row) => row.carrier === carrier && row.year === year);
      const floor = TRACE * (expected(rows, base) ?? 0);
      const bars = palette.ordered(rows.map(technologyOf)).flatMap((name) => {
        const own = rows.filter((row) => technologyOf(row) === name);
        const [above, below] = [expected(own, part), expected(own, base) ?? 0];
        return above === null || below <= floor
          ? []
          : { name, colour: palette.colour(name), value: Number(Number((above / below).toFixed(3)).toPrecision(3)) };
      });
      bars.sort((a, b) => b.value - a.value);
      const chart = { kind: 'bars' as const, axis: 'Technology', quantity, unit, bars };
      return bars.length > 0 ? [{ choice: [carrier, String(year)], chart }] : [];
    }),
  );
  return views.length > 0 ? [{ ...caption, selectors: ['Carrier', 'Year'], views }] : [];
}

export function keyFigureParts(plan: Plan): Section['parts'] {
  const { indicators, outputs = [] } = plan.summary;
  if (!indicators?.length) return [];
  const factors = ratioFigures(
    plan,
    {
      id: 'capacity-factors',
      title: 'Capacity factors',
      note: 'Output as a share of a year at full capacity.',
      half: true,
    },
    {
      quantity: 'Capacity factor',
      unit: '%',
      part: ({ capacity, capacityFactor }) => 100 * (capacity ?? 0) * (capacityFactor ?? 0),
      base: ({ capacity }) => capacity ?? 0,
    },
  );
  const curtailment = periodFigure(
    plan,
    { id: 'curtailment', title: 'Curtailment', note: 'What the weather allowed, and was not made.' },
    Totals.of(
      outputs.filter(({ curtailed }) => curtailed),
      plan.technologyOf,
      ({ curtailed }) => curtailed ?? 0,
    ),
    { quantity: 'Energy', ladder: YEARLY_ENERGY },
  );
  return [keyTable(plan), ...targetTables(plan), ...commitmentTables(plan), ...factors, ...curtailment];
}
