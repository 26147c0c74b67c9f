import { test } from 'vitest';
import { expectOptimum } from '../../../../test/support/solve-case.ts';

const withPlant = (terms, keys = {}) => ({ generators: [{ name: 'plant', ...terms }], ...keys });
const decade = { horizon: 2040, discountRate: 0.05 };
/** 1 at the start of each of these years. */
const yearly = (years, from = 0) =>
  Array.from({ length: years }, (_, k) => 1.05 ** -(from + k)).reduce((a, b) => a + b);

test('an annuity is paid in each year of service before the horizon, whatever the salvage', async () => {
  for (const terms of [{ lifetime: 25 }, {}]) {
    await expectOptimum(withPlant({ annuity: 1000, ...terms }, { ...decade, salvage: 'none' }), 1e5 * yearly(10));
  }
});

test('a build keeps the annuity of its decision, from when it serves until it is worn out', async () => {
  const plant = { annuity: { 2025: 1000, 2030: 900, 2035: 400 }, lifetime: 10 };
  const keys = { periods: [2025, 2030, 2035, 2040], operationFrom: 2030, leadTime: 5, discountRate: 0.05 };
  await expectOptimum(withPlant(plant, keys), 100 * (1000 * yearly(10, 5) + 400 * yearly(5, 15)));
});

test("a cost of capital at the case's discount rate changes nothing", async () => {
  const plant = { capitalCost: 1e6, lifetime: 25, costOfCapital: 0.05 };
  await expectOptimum(withPlant(plant, decade), (1e8 * yearly(10)) / yearly(25));
});

test('a higher one is repaid at the end of each year, on the fixed cost too', async () => {
  const plant = { capitalCost: 1e6, fixedCost: 2e7, maxBuild: 500, lifetime: 25, costOfCapital: 0.1 };
  await expectOptimum(withPlant(plant, decade), 1.2e8 * (0.1 / (1 - 1.1 ** -25)) * yearly(10, 1));
});
