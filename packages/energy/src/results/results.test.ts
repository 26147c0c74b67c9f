import { readFileSync } from 'node:fs';
import { unpack } from '@centrecut/program';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { expectNear, seriesOf, solveCase, tinyCase, total, YEAR } from '../../../../test/support/solve-case.ts';
import { summarise } from './summarise.ts';
import { resultTables } from './tables.ts';

// Coal (20 a MWh, 0.9 t) and gas (50, 0.4 t) share a load of 150, then 50. In 2035 the cap is 65 or 55 t an hour.
const planning = tinyCase({
  periods: [2030, 2035],
  series: seriesOf({ load: [150, 50] }),
  shortTerm: { method: 'full-year', seasons: 2 },
  demands: [{ region: 'A', profile: 'load' }],
  discountRate: 0.05,
  parameters: { cap: { 2030: 1000 * YEAR, 2035: 60 * YEAR } },
  co2: { cap: 'cap' },
  trees: [
    { name: 'cap', nodes: [65, 55].map((cap) => ({ name: `cap${cap}`, year: 2035, values: { cap: cap * YEAR } })) },
  ],
  generators: [
    { name: '=coal', group: 'fossil', existing: 100, variableCost: 20, emissions: 0.9 },
    {
      name: 'gas',
      group: 'fossil',
      capitalCost: 1000,
      maxBuild: { 2030: 200, 2035: 0 },
      existing: 20,
      variableCost: 50,
      emissions: 0.4,
    },
  ],
});

async function tablesOf(options) {
  const { legend, outcome, summary } = await solveCase(planning, options);
  const tables = resultTables(legend, outcome, summary);
  return { summary, tables, rows: (file) => parse([...tables.get(file)].join(''), { columns: true, cast: true }) };
}

test.each(['benders', 'monolithic'])('%s gives tidy tables whose costs add up', async (method) => {
  const { summary, tables, rows } = await tablesOf({ method });
  expect(JSON.parse(JSON.stringify(summary))).toEqual(summary);
  expectNear(total(rows('costs.csv'), 'expected_present_cost'), summary.objective);
  // The tighter cap leaves 30 MW of coal in the mean: at most 60 at the peak, beside 90 of gas.
  expect(rows('builds.csv')).toMatchObject([{ year: 2030, name: 'gas', amount: expect.closeTo(70, 0), unit: 'MW' }]);
  const co2 = rows('co2.csv');
  expect(co2.map((row) => Math.round(row.emitted_t_per_year / YEAR))).toEqual([78, 65, 55]);
  expect(co2.map((row) => Math.round(row.shadow_price_per_t))).toEqual([0, 60, 60]);
  expect(rows('energy.csv')[0]).toMatchObject({
    name: "'=coal",
    flow: 'production',
    mwh_per_year: expect.closeTo(75 * YEAR, 0),
  });
  expect(rows('shed-load.csv')).toEqual([]);
  expect([...tables.keys()].filter((file) => file.startsWith('hourly'))).toEqual([]);
});

test('the IAMC table has a scenario for each path and a column for each period', async () => {
  const { rows } = await tablesOf({ method: 'monolithic' });
  const find = (Variable) =>
    rows('iamc.csv').filter((row) => row.Variable === Variable && row.Region === 'All regions');
  expect(find('Emissions|CO2')).toEqual(
    [65, 55].map((cap) => ({
      Model: 'Centrecut',
      Scenario: `tiny cap${cap}`,
      Region: 'All regions',
      Variable: 'Emissions|CO2',
      Unit: 'Mt CO2/yr',
      2030: expect.closeTo((77.5 * YEAR) / 1e6, 6),
      2035: expect.closeTo((cap * YEAR) / 1e6, 6),
    })),
  );
  expect(find('Capacity|Electricity')[0]).toMatchObject({ Unit: 'GW', 2035: expect.closeTo(0.19, 6) });
});

test.each(['benders', 'monolithic'])("%s's hourly prices are those of the marginal plant", async (method) => {
  const { summary, rows } = await tablesOf({ method, hourly: true });
  const prices = rows('hourly-prices.csv').filter(({ year }) => year === 2030);
  expect(prices.map((row) => Math.round(row.price_per_mwh))).toEqual([50, 20]);
  expect(summary.dispatch[0]).toMatchObject({
    year: 2030,
    prices: [expect.closeTo(50)],
    series: [
      { flow: 'production', name: '=coal', group: 'fossil', values: [expect.closeTo(100)] },
      { flow: 'production', name: 'gas', group: 'fossil', values: [expect.closeTo(50)] },
      { flow: 'demand', values: [-150] },
    ],
  });
});

test("without hours, the dispatch sample holds each season's mean", async () => {
  const { summary } = await solveCase({ ...planning, shortTerm: undefined });
  expect(summary.dispatch[0].prices).toEqual([]);
  expect(summary.dispatch[0].series.map(({ values }) => values.map(Math.round))).toEqual([[75], [25], [-100]]);
});

test('risk aversion is a part of the cost by itself', async () => {
  // The two scenarios cost 7,500 and 2,500 an hour. Half of the weight moves from their mean to the dearer.
  const slices = ['cold', 'mild'].map((scenario, start) => ({ scenario, season: 'year', start, hours: 1 }));
  const { summary } = await solveCase(
    tinyCase({
      series: planning.series,
      demands: planning.demands,
      shortTerm: { method: 'slices', slices },
      generators: [{ name: 'gas', existing: 200, variableCost: 50 }],
      risk: { cvar: 0.5, weight: 0.5 },
    }),
  );
  expect(summary.costParts).toEqual([
    { part: 'variable', cost: expect.closeTo(5000 * YEAR, 1) },
    { part: 'risk', cost: expect.closeTo(1250 * YEAR, 1) },
  ]);
});

test('there is no summary without a plan', async () => {
  const { outcome, summary } = await solveCase({ ...planning, co2: { cap: -1 } }, {});
  expect(outcome.result).toMatchObject({ status: 'infeasible', diagnosis: expect.stringContaining('co2-limit') });
  expect(summary).toBeUndefined();
});

test('a stored legend of version 1 still gives its summary, and a newer one is refused', () => {
  const stored = (file) => readFileSync(new URL(`fixtures/${file}`, import.meta.url));
  const { legend, outcome } = unpack(stored('legend-1.pack'));
  expect(summarise(legend, outcome)).toMatchObject(JSON.parse(stored('summary-1.json').toString()));
  expect(() => summarise({ ...legend, formatVersion: 2 }, outcome)).toThrow(/format 2.*update/);
});
