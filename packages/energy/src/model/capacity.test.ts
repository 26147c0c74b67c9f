import { expect, test } from 'vitest';
import { expectNear, expectOptimum, seriesOf, total, YEAR } from '../../../../test/support/solve-case.ts';

// Each MW of wind, up to the load of 100, saves this in a year.
const SAVED = 50 * YEAR;
const gas = { name: 'gas', existing: 1000, variableCost: 50 };
const wind = (terms, keys) => ({ generators: [gas, { name: 'wind', ...terms }], ...keys });
const amounts = (rows) =>
  rows.filter(({ name }) => name === 'wind').map(({ year, amount }) => [year, Math.round(amount)]);

test('a fixed cost is paid when the whole build saves more', async () => {
  const keys = (fixedCost) => wind({ capitalCost: SAVED - 1e5, maxBuild: 500, fixedCost });
  expect(amounts((await expectOptimum(keys(9.9e6), 100 * SAVED - 1e5)).builds)).toEqual([[2030, 100]]);
  expect((await expectOptimum(keys(10.1e6), 100 * SAVED)).builds).toEqual([]);
});

test('a last unit is built when the half of it that is used pays for all of it', async () => {
  const keys = (capitalCost) => wind({ capitalCost, unitSize: 40 });
  expect(amounts((await expectOptimum(keys(218e3), 120 * 218e3)).builds)).toEqual([[2030, 120]]);
  expect(amounts((await expectOptimum(keys(220e3), 80 * 220e3 + 20 * SAVED)).builds)).toEqual([[2030, 80]]);
});

test('a build serves the whole periods within its lifetime, and is then built again', async () => {
  const keys = wind({ capitalCost: 1e6, lifetime: 12 }, { periods: [2030, 2035, 2040, 2045], salvage: 'none' });
  expect(amounts((await expectOptimum(keys, 200e6)).builds)).toEqual([
    [2030, 100],
    [2040, 100],
  ]);
});

test('existing capacity costs upkeep until it retires, and lead time brings its successor forward', async () => {
  const terms = { existing: 100, retires: 2040, upkeep: 1000, capitalCost: { 2030: 2e6, 2040: 1e6 }, leadTime: 3 };
  const summary = await expectOptimum(wind(terms, { periods: [2030, 2035, 2040] }), 15 * 100 * 1000 + 100 * 1.5e6);
  expect(summary.builds).toMatchObject([{ year: 2035, effective: 2040 }]);
  expect(summary.capacities.filter(({ name }) => name === 'wind').map(({ existing }) => existing)).toEqual([
    100, 100, 0,
  ]);
});

test('later years are discounted', async () => {
  // At 25%, two years' savings are worth 1.8 × 438,000 = 788,400 now, and the second year's alone 0.8 × 438,000.
  const keys = (capitalCost) => wind({ capitalCost }, { periods: [2030, 2031], discountRate: 0.25 });
  await expectOptimum(keys({ 2030: 788e3, 2031: 1e6 }), 100 * 788e3);
  await expectOptimum(keys({ 2030: 789e3, 2031: 1e6 }), 100 * 1.8 * SAVED);
  await expectOptimum(keys({ 2030: 789e3, 2031: 4e5 }), 100 * (SAVED + 0.8 * 4e5));
});

test.each([
  // One of two years is used. At 25% its annuity is 1 / 1.8 of the cost; half of the cost a year later is worth 0.4.
  ['annuity', 1 / 1.8],
  ['linear', 0.6],
  ['none', 1],
])('with salvage %s a build bears %f of its cost', async (salvage, share) => {
  const keys = (factor) =>
    wind({ capitalCost: (factor * SAVED) / share, lifetime: 2 }, { discountRate: 0.25, salvage });
  await expectOptimum(keys(0.99), 99 * SAVED);
  expect((await expectOptimum(keys(1.01), 100 * SAVED)).builds).toEqual([]);
});

test('builds keep to their limits, and existing capacity may exceed them', async () => {
  const periods = [2030, 2031, 2032];
  const limited = await expectOptimum(
    wind({ capitalCost: 0, maxBuild: 30, maxCapacity: 70 }, { periods }),
    (70 + 40 + 30) * SAVED,
  );
  expect(amounts(limited.capacities)).toEqual([
    [2030, 30],
    [2031, 60],
    [2032, 70],
  ]);
  await expectOptimum(wind({ capitalCost: 0, existing: 80, maxCapacity: 70 }), 20 * SAVED);
});

test('a shared limit goes to the better technology, and a least capacity is built at a loss', async () => {
  const generators = [gas, { name: 'wind', capitalCost: 1e5, existing: 10 }, { name: 'solar', capitalCost: 2e5 }];
  const limit = (terms, technologies = ['wind', 'solar']) => ({ name: technologies.join(), technologies, ...terms });
  await expectOptimum({ generators, capacityLimits: [limit({ maxCapacity: 60 })] }, 50 * 1e5 + 40 * SAVED);
  const capacityLimits = [limit({ maxBuild: 60 }), limit({ minCapacity: 25 }, ['solar'])];
  await expectOptimum({ generators, capacityLimits }, 35 * 1e5 + 25 * 2e5 + 30 * SAVED);
});

test('a decision knows only what its node knows', async () => {
  // The load will be 150 or 50. Decided beforehand, the upper 100 MW save only half of 438,000.
  const keys = (capitalCost, leadTime) =>
    wind(
      { capitalCost },
      {
        periods: [2030, 2031],
        operationFrom: 2031,
        leadTime,
        demands: [{ region: 'A', load: { value: 100, times: 'growth' } }],
        parameters: { growth: 1 },
        trees: [
          {
            name: 'load',
            nodes: [
              { name: 'boom', year: 2031, values: { growth: 1.5 } },
              { name: 'bust', year: 2031, values: { growth: 0.5 } },
            ],
          },
        ],
      },
    );
  expect(amounts((await expectOptimum(keys(218e3, 1), 150 * 218e3)).builds)).toEqual([[2030, 150]]);
  expect(amounts((await expectOptimum(keys(220e3, 1), 50 * 220e3 + 50 * SAVED)).builds)).toEqual([[2030, 50]]);
  await expectOptimum(keys(220e3, 0), 100 * 220e3);
});

test.each([
  // The series' mean is 2; the slices add up to 1 × 8000 + 4 × 760 = 11,040, or to 8,000 without the peak.
  ['series', 11_040 / (2 * YEAR)],
  ['scenarios', 1],
  ['regular-seasons', 11_040 / 8000],
])('annual demand scaled by %s', async (demandScaling, factor) => {
  const slices = [
    { scenario: '1', season: 'usual', start: 0, hours: 1, weight: 8000 },
    { scenario: '1', season: 'peak', start: 2, hours: 1, peak: true },
  ];
  const { energy } = await expectOptimum(
    {
      demandScaling,
      generators: [gas],
      series: seriesOf({ load: [1, 1, 4] }),
      shortTerm: { method: 'slices', slices },
      demands: [{ region: 'A', annual: 1e6, profile: 'load' }],
    },
    factor * 1e6 * 50,
  );
  expectNear(total(energy, 'energy', { flow: 'demand' }), -factor * 1e6);
});
