import { expect, test } from 'vitest';
import {
  expectNear,
  expectOptimum,
  seriesOf,
  solveCase,
  tinyCase,
  total,
  YEAR,
} from '../../../../test/support/solve-case.ts';

const MWH = 100 * YEAR;
const generators = [
  { name: 'gas', existing: 500, variableCost: 50 },
  { name: 'bio', group: 'green', existing: 60, variableCost: 80 },
];
const green = (keys) => [{ name: 'green', technologies: ['green'], ...keys }];

test('a share that cannot be met, or costs more than its shortfall, is missed at that price', async () => {
  await expectOptimum({ generators, energyShares: green({ min: 0.5, shortfallCost: 31 }) }, 65 * MWH);
  await expectOptimum({ generators, energyShares: green({ min: 0.5, shortfallCost: 29 }) }, 64.5 * MWH);
  const { costs } = await expectOptimum({ generators, energyShares: green({ min: 0.7 }) }, (68 + 0.1 * 1e5) * MWH);
  expectNear(total(costs, 'cost', { part: 'shortfall' }), 0.1 * 1e5 * MWH);
});

test('a greatest share holds too', () =>
  expectOptimum({ generators, energyShares: [{ name: 'less', technologies: ['gas'], max: 0.6 }] }, 62 * MWH));

test('a share holds in each scenario, of its own demand, or on average', async () => {
  // Demand is 100 or 50, and wind gives 0 or 40. Half of each needs 50 of bio and none; half of both needs 35.
  const slices = [0, 1].flatMap((start) =>
    ['a', 'b'].map((season) => ({ scenario: `${start}`, season, start, hours: 1 })),
  );
  const keys = (onAverage) => ({
    series: seriesOf({ load: [100, 50], wind: [0, 1] }),
    shortTerm: { method: 'slices', slices },
    demands: [{ region: 'A', profile: 'load' }],
    generators: [...generators, { name: 'wind', group: 'green', existing: 40, profile: 'wind' }],
    energyShares: green({ min: 0.5, onAverage }),
  });
  await expectOptimum(keys(false), ((50 * 80 + 60 * 50) * YEAR) / 2);
  await expectOptimum(keys(true), ((35 * 80 + 75 * 50) * YEAR) / 2);
});

test('a reservoir counts towards a share, less what it pumps', async () => {
  const lake = { name: 'lake', group: 'green', energy: { existing: 1e3 }, inflow: 'rain', chargeRatio: 1 };
  await expectOptimum(
    { series: seriesOf({ rain: [20, 20] }), generators, storage: [lake], energyShares: green({ min: 0.5 }) },
    (0.3 * 80 + 0.5 * 50) * MWH,
  );
});

test("an energy limit holds for a store's discharge", async () => {
  const lake = { name: 'lake', energy: { existing: 1e3 }, inflow: 'rain', dischargeEfficiency: 0.5 };
  const energyLimits = [{ name: 'water', technologies: ['lake'], max: 0.1 * MWH }];
  await expectOptimum({ series: seriesOf({ rain: [80, 80] }), generators, storage: [lake], energyLimits }, 45 * MWH);
});

const peaker = { name: 'peaker', annuity: 1000, variableCost: 500 };
const margin = (keys = {}) => [{ name: 'firm', margin: 0.2, derating: { gas: 0.1, peaker: 0.5 }, ...keys }];

test('a margin stands on the highest hour of the series, though no slice or step shows it', async () => {
  const keys = {
    series: seriesOf({ load: [90, 110, 200] }),
    shortTerm: { method: 'slices', slices: [{ scenario: '1', season: 'mild', start: 0, hours: 2 }] },
    stepHours: 2,
    demands: [{ region: 'A', profile: 'load' }],
    generators: [...generators, peaker],
  };
  await expectOptimum({ ...keys, reserveMargins: margin() }, 50 * MWH + (240 - 50) * 2000);
  await expectOptimum({ ...keys, reserveMargins: margin({ peak: 100 }) }, 50 * MWH + (120 - 50) * 2000);
});

test('a margin that no plan can meet makes the case infeasible, and is named', async () => {
  const reserveMargins = margin({ derating: { gas: 0.1 } });
  const { result } = (await solveCase(tinyCase({ generators, reserveMargins }), { method: 'benders' })).outcome;
  expect(result.status).toBe('infeasible');
  expect(JSON.stringify(result)).toContain('reserve-margin[firm');
});

test('a name that is a technology means only that one, as a group of that name would not', async () => {
  const plants = ['wind', 'offshore'].map((name, k) => ({ name, group: 'wind', capitalCost: 1000 * (k + 1) }));
  const capacityLimits = [{ name: 'land', technologies: ['wind'], maxCapacity: 30 }];
  await expectOptimum({ generators: plants, capacityLimits }, 30 * 1000 + 70 * 2000);
});
