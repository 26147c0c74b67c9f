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
  expect(summary.first.builds).toContainEqual(expect.objectContaining({ unit: 'MWh', capitalCost: near(20_000) }));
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

test('a reservoir counts as renewable generation, and its true level is shown through the year', async () => {
  // Four seasons of one step of two hours. Of 400 MW that flow in at first, 100 are used, 200 kept and 100 spilled.
  const { summary, legend, outcome } = await solveCase(
    tinyCase({
      series: seriesOf({ rain: [400, 400, 0, 0, 0, 0, 0, 0] }),
      shortTerm: { method: 'full-year', seasons: 4 },
      stepHours: 2,
      demands: [{ region: 'A', load: 100, curtail: { share: 0.1, price: 20 } }],
      generators: [{ name: 'gas', existing: 100, variableCost: 50 }],
      storage: [{ name: 'lake', energy: { existing: 400 }, power: { existing: 100 }, inflow: 'rain' }],
    }),
    { method: 'monolithic', hourly: true },
  );
  const rows = (file) =>
    parse([...resultTables(legend, outcome, summary).get(file)].join(''), { columns: true, cast: true });
  expect(summary.reservoirs).toMatchObject([
    { inflow: near(400 * QUARTER), spilled: near(100 * QUARTER), output: near(300 * QUARTER) },
  ]);
  expect(summary.indicators).toMatchObject([
    { renewable: near(300 * QUARTER), generation: near(370 * QUARTER), givenUp: near(30 * QUARTER) },
  ]);
  expect(rows('storage-year.csv').slice(0, 2)).toMatchObject([
    { hours_passed: 0, level_mwh: near(0) },
    { hours_passed: 2, level_mwh: near(400) },
  ]);
  expect(summary.storageYears[0].levels[73]).toEqual(near(0.8 * 400));
  expect(rows('hourly-storage.csv')[0].level_mwh).toEqual(near(400));
});

test("a representative season's level stands on what earlier ones left", async () => {
  // Sun fills the store for two days, and the dark season empties it in two more. It holds 20 MWh at the second dusk.
  const slices = [
    { scenario: 'one', season: 'bright', start: 0, hours: 1, weight: 2, order: [1, 2] },
    { scenario: 'one', season: 'dark', start: 1, hours: 1, weight: 2, order: [3, 4] },
  ];
  const { summary } = await solveCase(
    tinyCase({
      series: seriesOf({ sun: [1, 0] }),
      shortTerm: { method: 'slices', slices },
      demands: [{ region: 'A', load: 10 }],
      generators: [{ name: 'solar', existing: 20, profile: 'sun' }],
      storage: [{ name: 'cavern', energy: { capitalCost: 1 }, linkSeasons: true }],
    }),
    { method: 'monolithic', hourly: true },
  );
  expect(summary.dispatch.map(({ storage }) => storage.levels[0].values)).toEqual([[near(10)], [near(10)]]);
});

test('a committed fleet is shown with what is online and what is started', async () => {
  // At a minimum load of half, no more than 40 MW can be online for the 20 MW of the night. So 60 MW start each day.
  const { summary } = await solveCase(
    tinyCase({
      series: seriesOf({ load: [100, 100, 20, 20] }),
      stepHours: 2,
      demands: [{ region: 'A', profile: 'load' }],
      generators: [{ name: 'steam', existing: 100, minLoad: 0.5, startCost: 10 }],
    }),
  );
  expect(summary.commitment).toMatchObject([{ name: 'steam', online: near(70), started: near(60 * QUARTER) }]);
});
