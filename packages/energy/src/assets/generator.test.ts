import { expect, test } from 'vitest';
import { expectNear, expectOptimum, seriesOf, YEAR } from '../../../../test/support/solve-case.ts';

const gas = { name: 'gas', existing: 200, variableCost: 50 };

test('a plant is built when it costs less than the load that it saves from shedding', async () => {
  // Each MW saves (300 − 50) × 8760 = 2,190,000.
  const keys = (capitalCost) => ({
    carriers: [{ name: 'power', shedCost: 300 }],
    generators: [{ name: 'gas', capitalCost, variableCost: 50 }],
  });
  const built = await expectOptimum(keys(2.18e6), 100 * (2.18e6 + 50 * YEAR));
  expectNear(built.first.builds[0].amount, 100);
  expect(built.shed).toEqual([]);
  const shed = await expectOptimum(keys(2.2e6), 100 * 300 * YEAR);
  expect(shed.builds).toEqual([]);
  expect(shed.shed).toMatchObject([{ region: 'A', energy: expect.closeTo(100 * YEAR), demand: 100 * YEAR }]);
});

const fossil = {
  fuels: [
    { name: 'coal', price: 8, emissions: 0.36 },
    { name: 'gas', price: 25, emissions: 0.2 },
  ],
  // Coal: 20 a MWh and 0.9 t. Gas: 50 a MWh and 0.4 t. They cost the same at 60 a tonne.
  generators: [
    { name: 'coal', existing: 200, fuel: 'coal', efficiency: 0.4 },
    { name: 'gas', existing: 200, fuel: 'gas', efficiency: 0.5 },
  ],
};

test('a CO2 price turns the merit order at its threshold', async () => {
  const cheap = await expectOptimum({ ...fossil, co2: { price: 59 } }, 100 * YEAR * (20 + 0.9 * 59));
  expectNear(cheap.co2[0].emitted, 90 * YEAR);
  const dear = await expectOptimum({ ...fossil, co2: { price: 61 } }, 100 * YEAR * (50 + 0.4 * 61));
  expectNear(dear.co2[0].emitted, 40 * YEAR);
});

test('a CO2 cap has the price of switching as its shadow price, less any price beside it', async () => {
  const capped = await expectOptimum({ ...fossil, co2: { cap: 65 * YEAR } }, YEAR * (50 * 20 + 50 * 50));
  expectNear(capped.co2[0].shadowPrice, 60);
  const both = await expectOptimum({ ...fossil, co2: { cap: 65 * YEAR, price: 25 } }, YEAR * (3500 + 65 * 25));
  expectNear(both.co2[0].shadowPrice, 35);
  const loose = await expectOptimum({ ...fossil, co2: { cap: 1000 * YEAR } }, 100 * YEAR * 20);
  expect(loose.co2[0].shadowPrice).toBe(0);
});

test('a soft cap is exceeded when that is cheaper than switching', async () => {
  const over = await expectOptimum({ ...fossil, co2: { cap: 65 * YEAR, excessCost: 59 } }, YEAR * (2000 + 25 * 59));
  expectNear(over.co2[0].excess, 25 * YEAR);
  const kept = await expectOptimum({ ...fossil, co2: { cap: 65 * YEAR, excessCost: 61 } }, YEAR * 3500);
  expectNear(kept.co2[0].excess, 0);
});

test('capture pays until storing a tonne costs too much', async () => {
  // Without: 50 + 0.4 × 100 = 90. With: 62.5 + 0.05 × 100 + 0.45 × storage, which is 90 at 50.
  const keys = (storageCost) => ({
    fuels: fossil.fuels,
    co2: { price: 100, storageCost },
    generators: [fossil.generators[1], { name: 'ccs', existing: 200, fuel: 'gas', efficiency: 0.4, captureRate: 0.9 }],
  });
  const captured = await expectOptimum(keys(49), 100 * YEAR * (67.5 + 0.45 * 49));
  expectNear(captured.co2[0].captured, 45 * YEAR);
  expectNear(captured.co2[0].emitted, 5 * YEAR);
  expectNear((await expectOptimum(keys(51), 100 * YEAR * 90)).co2[0].captured, 0);
});

test('a cap can count what is captured', async () => {
  const keys = (capCountsCaptured) => ({
    co2: { cap: 50 * YEAR, capCountsCaptured },
    generators: [gas, { name: 'ccs', existing: 200, variableCost: 10, emissions: 1, captureRate: 0.9 }],
  });
  await expectOptimum(keys(false), 100 * YEAR * 10);
  await expectOptimum(keys(true), YEAR * (50 * 10 + 50 * 50));
});

test('captured biogenic CO2 meets a cap below zero, and offsets one season with another', async () => {
  // With x MW of capture in both seasons, 0.5 × (80 − x) − x = −5 gives x = 30. In the light season it runs alone.
  const summary = await expectOptimum(
    {
      series: seriesOf({ load: [130, 30] }),
      shortTerm: { method: 'full-year', seasons: 2 },
      demands: [{ region: 'A', profile: 'load' }],
      fuels: [{ name: 'wood', price: 80, emissions: 1, biogenic: true }],
      co2: { cap: -5 * YEAR },
      generators: [
        { ...gas, emissions: 0.5 },
        { name: 'beccs', capitalCost: 1e5, fuel: 'wood', captureRate: 1 },
      ],
    },
    30 * 1e5 + YEAR * (30 * 80 + 50 * 50),
  );
  expectNear(summary.co2[0].emitted, -5 * YEAR);
});

test('wind is built until it is curtailed, and beyond only if it is cheap enough', async () => {
  // Up to 100 MW each saves 0.75 × 50 × 8760 = 328,500; from there to 200 MW, 0.25 × 50 × 8760 = 109,500.
  const keys = (capitalCost) => ({
    series: seriesOf({ wind: [1, 0.5] }),
    generators: [gas, { name: 'wind', capitalCost, profile: 'wind' }],
  });
  expect((await expectOptimum(keys(329e3), 5000 * YEAR)).builds).toEqual([]);
  expectNear((await expectOptimum(keys(328e3), 100 * 328e3 + 25 * 50 * YEAR)).builds[0].amount, 100);
  expectNear((await expectOptimum(keys(109e3), 200 * 109e3)).builds[0].amount, 200);
});

test.each([
  // The slow plant can follow 20, 100, 100, 60 only as far as its ramps allow; gas covers the rest.
  [{}, false, [20, 100, 100, 60]],
  [{ rampUp: 0.3 }, false, [20, 50, 80, 60]],
  [{ rampDown: 0.1 }, false, [20, 80, 70, 60]],
  [{ rampDown: 0.1 }, true, [20, 50, 40, 30]],
])('ramps %o, cyclic %s', async (ramps, cyclicRamps, output) => {
  const slow = output.reduce((a, b) => a + b);
  await expectOptimum(
    {
      cyclicRamps,
      series: seriesOf({ load: [20, 100, 100, 60] }),
      demands: [{ region: 'A', profile: 'load' }],
      generators: [gas, { name: 'slow', existing: 100, variableCost: 10, ...ramps }],
    },
    (YEAR / 4) * (slow * 10 + (280 - slow) * 50),
  );
});

test("regulated hydro keeps to each season's inflow and to the year's limit", async () => {
  // The first season's 120 MWh can be used in either of its hours; the second has 40.
  const keys = {
    series: seriesOf({ rain: [60, 0, 10, 10] }),
    shortTerm: { method: 'full-year', seasons: 2 },
    generators: [gas, { name: 'hydro', existing: 100, inflow: 'rain', inflowScale: 2 }],
  };
  await expectOptimum(keys, (YEAR / 4) * (400 - 160) * 50);
  const energyLimits = [{ name: 'water', technologies: ['hydro'], max: 30 * YEAR }];
  await expectOptimum({ ...keys, energyLimits }, 70 * YEAR * 50);
});

test('a yearly limit on average lets a wet year use what a dry one cannot', async () => {
  const keys = (onAverage) => ({
    series: seriesOf({ river: [1, 0.1] }),
    shortTerm: {
      method: 'slices',
      slices: ['wet', 'dry'].map((scenario, start) => ({ scenario, season: 'all', start, hours: 1 })),
      probabilities: { wet: 0.25 },
    },
    generators: [gas, { name: 'river', existing: 100, profile: 'river' }],
    energyLimits: [{ name: 'water', technologies: ['river'], max: 20 * YEAR, onAverage }],
  });
  await expectOptimum(keys(false), (100 - 0.25 * 20 - 0.75 * 10) * YEAR * 50);
  await expectOptimum(keys(true), (100 - 20) * YEAR * 50);
});
