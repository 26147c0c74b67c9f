import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { centrecut } from '../support/centrecut.ts';
import { folderWith } from '../support/folder-with.ts';
import { expectNear, total } from '../support/solve-case.ts';

/** Nothing stands and nothing is limited, so every plant is built freely. */
const GREEN_FIELD = {
  formatVersion: 1,
  name: 'green-field',
  periods: [2030],
  regions: [
    { name: 'A', latitude: 57, longitude: 8 },
    { name: 'B', latitude: 45, longitude: 5 },
  ],
  weather: { years: 1 },
  series: { load: { weather: 'load' }, wind: { weather: 'wind' }, sun: { weather: 'solar' } },
  shortTerm: { method: 'random', scenarios: 2, seasonHours: 24, peakSeasons: 0 },
  demands: [
    { region: 'A', annual: 30e6, profile: 'load' },
    { region: 'B', annual: 60e6, profile: 'load' },
  ],
  generators: [
    { name: 'base', annuity: 250e3, variableCost: 25 },
    { name: 'peaker', annuity: 45e3, variableCost: 110 },
    { name: 'wind', annuity: 110e3, profile: 'wind' },
    { name: 'solar', annuity: 40e3, profile: 'sun' },
  ],
  storage: [{ name: 'battery', energy: { annuity: 12e3 }, powerRatio: 0.25, chargeEfficiency: 0.9 }],
  links: [{ name: 'cable', from: 'A', to: 'B', annuity: 20e3, efficiency: 0.97 }],
};

async function solved(planning: object, ...flags: string[]) {
  const folder = folderWith([['case.yaml', JSON.stringify(planning)]]);
  const out = join(folder, 'out');
  const ended = await centrecut(['solve', folder, '--out', out, '--threads', '1', '--json', ...flags], folder);
  expect(ended.status, ended.stderr).toBe(0);
  const rows = (file: string) => parse(readFileSync(join(out, file), 'utf8'), { columns: true, cast: true });
  return { ...JSON.parse(ended.stdout), rows };
}

test('at the default gap, consumers pay the cost of a green field, and each plant earns its own', async () => {
  const { objective, bound, rows } = await solved(GREEN_FIELD);
  const rounding = 1e-6 * objective;
  const paid = total(rows('payments.csv'), 'expected_present_value', { side: 'paid by consumers' });
  expect(paid).toBeGreaterThan(bound - rounding);
  expect(paid).toBeLessThan(objective + rounding);

  const accounts = rows('revenues.csv');
  expect(accounts.filter(({ fixed_cost }) => fixed_cost > 0.01 * objective).length).toBeGreaterThan(3);
  expect(accounts.filter(({ rent, rent_from }) => rent > rounding || rent_from !== '')).toEqual([]);
  expect(-total(accounts, 'rent')).toBeLessThan(objective - bound + rounding);
});

test('hourly prices are those of the undecomposed program', async () => {
  const pricesBy = async (...flags: string[]) =>
    (await solved(GREEN_FIELD, '--hourly', ...flags)).rows('hourly-prices.csv').map((row) => row.price_per_mwh);
  const [prices, reference] = [await pricesBy('--gap', '1e-9'), await pricesBy('--method', 'monolithic')];
  expect(prices).toHaveLength(2 * 2 * 4 * 24);
  expect(new Set(reference.map(Math.round)).size).toBeGreaterThan(5);
  reference.forEach((price, k) => expectNear(prices[k], price, 1e-3));
});
