import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { seriesOf, solveCase, tinyCase, YEAR } from '../../../../test/support/solve-case.ts';
import { resultTables } from './tables.ts';

const HOUR = 3_600_000;
const QUARTER = YEAR / 4;

/*
 * Four hours stand for the year, with 100 MW of load. Wind can make 200, 100, 0 and 0 MW. The store takes 20 MW in the
 * first hour, so 80 are curtailed. Of the 200 MWh that then lack, gas makes 140, the store 20, and 40 are shed.
 */
const planning = tinyCase({
  series: seriesOf({ wind: [1, 0.5, 0, 0] }),
  time: Float64Array.from([0, 1, 2, 3], (hour) => Date.UTC(2019, 0, 14, 8) + hour * HOUR),
  shortTerm: { method: 'slices', slices: [{ scenario: 'one', season: 'day', start: 0, hours: 4 }] },
  carriers: [{ name: 'electricity', shedCost: 1000 }],
  fuels: [{ name: 'gas', price: 25 }],
  generators: [
    { name: 'turbines', existing: 200, profile: 'wind' },
    { name: 'ocgt', existing: 70, fuel: 'gas', efficiency: 0.5 },
  ],
  storage: [{ name: 'battery', energy: { capitalCost: 1000, maxCapacity: 20 }, powerRatio: 1 }],
});

async function solved(hourly) {
  const { legend, outcome, summary } = await solveCase(planning, { method: 'monolithic', hourly });
  const tables = resultTables(legend, outcome, summary);
  return { summary, tables, rows: (file) => parse([...tables.get(file)].join(''), { columns: true, cast: true }) };
}

const near = (value) => expect.closeTo(value, 4);

test('the figures that are asked for first are those worked out on paper', async () => {
  const { summary, rows } = await solved(true);
  expect(rows('indicators.csv')).toMatchObject([
    {
      demand_mwh_per_year: near(400 * QUARTER),
      renewable_share: near(220 / 360),
      curtailed_mwh_per_year: near(80 * QUARTER),
      unserved_mwh_per_year: near(40 * QUARTER),
      unserved_hours_per_year: near(2 * QUARTER),
    },
  ]);
  expect(rows('market-values.csv')).toMatchObject([
    { name: 'turbines', capacity_factor: near(220 / 800) },
    { name: 'ocgt', capacity_factor: near(0.5), curtailed_mwh_per_year: '', market_value_per_mwh: near(1000) },
    { name: 'battery', capacity_mw: near(20), capacity_factor: near(0.25) },
  ]);
  expect(summary.costPerMwh).toEqual(near((20_000 + (140 * 50 + 40 * 1000) * QUARTER) / (360 * QUARTER)));
  expect(summary.first.builds).toContainEqual(expect.objectContaining({ unit: 'MWh', cost: near(20_000) }));
  const [{ times, storage }] = summary.dispatch;
  expect(new Date(times[1]).toISOString()).toBe('2019-01-14T09:00:00.000Z');
  expect(storage.levels[0].values[1]).toEqual(near(20));
  expect(rows('assumptions.csv')).toContainEqual({
    topic: 'technology',
    name: 'ocgt',
    quantity: 'fuel cost',
    unit: 'EUR/MWh',
    year: 2030,
    lowest: 50,
    highest: 50,
  });
});

test('without the hours, what needs them is empty and not 0', async () => {
  const { summary, tables, rows } = await solved(false);
  expect(rows('indicators.csv')).toMatchObject([
    { curtailed_mwh_per_year: near(80 * QUARTER), unserved_hours_per_year: '', mean_price_per_mwh: '' },
  ]);
  expect(rows('market-values.csv').map((row) => row.revenue_per_year)).toEqual(['', '', '']);
  expect([summary.market, tables.get('revenues.csv')]).toEqual([undefined, undefined]);
});
