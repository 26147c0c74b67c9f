import { expect, test } from 'vitest';
import { expectNear, expectOptimum, seriesOf, total, YEAR } from '../../../../test/support/solve-case.ts';

const carriers = [{ name: 'power' }, { name: 'hydrogen' }, { name: 'heat' }];

test('an electrolyser, sized on its input, beats reforming with capture below its threshold', async () => {
  // Reformed: 30 / 0.75 + 0.4 × (0.1 × 100 + 0.9 × 25) = 53. Electrolysed: 20 / 0.5 = 40, from 2 MW: 13 × 8760 / 2 = 56,940.
  const keys = (capitalCost) => ({
    carriers,
    demands: [{ region: 'A', carrier: 'hydrogen', annual: 10 * YEAR }],
    fuels: [{ name: 'gas', price: 30, emissions: 0.3 }],
    co2: { price: 100, storageCost: 25 },
    generators: [
      { name: 'grid', existing: 100, variableCost: 20 },
      { name: 'smr', carrier: 'hydrogen', existing: 100, fuel: 'gas', efficiency: 0.75, captureRate: 0.9 },
    ],
    converters: [
      { name: 'pem', input: 'power', output: 'hydrogen', capacityOf: 'input', efficiency: 0.5, capitalCost },
    ],
  });
  expectNear((await expectOptimum(keys(56_000), 20 * 56_000 + 10 * YEAR * 40)).builds[0].amount, 20);
  expect((await expectOptimum(keys(57_000), 10 * YEAR * 53)).builds).toEqual([]);
});

test('spare wind comes back through a hydrogen store and a fuel cell, if that is cheap enough', async () => {
  // 100 MW spare become 60 MWh of hydrogen and then 30 MW. Each saves 50 × 4380 = 219,000.
  const keys = (capitalCost) => ({
    carriers,
    series: seriesOf({ wind: [1, 0] }),
    generators: [
      { name: 'gas', existing: 200, variableCost: 50 },
      { name: 'wind', existing: 200, profile: 'wind' },
    ],
    converters: [
      { name: 'pem', input: 'power', output: 'hydrogen', efficiency: 0.6, existing: 100 },
      { name: 'cell', input: 'hydrogen', output: 'power', efficiency: 0.5, capitalCost },
    ],
    storage: [{ name: 'cavern', carrier: 'hydrogen', energy: { capitalCost: 500 } }],
  });
  const { builds } = await expectOptimum(keys(217e3), 30 * 217e3 + 60 * 500 + 70 * 219e3);
  expectNear(total(builds, 'amount', { name: 'cell' }), 30);
  expect((await expectOptimum(keys(219e3), 100 * 219e3)).builds).toEqual([]);
});

test('heat is a carrier like any other: recovered, made from power, or spilled', async () => {
  const keys = (heat, spill) => ({
    carriers: [
      { name: 'power', shedCost: 1000 },
      { name: 'heat', spill },
    ],
    demands: [
      { region: 'A', load: 100 },
      { region: 'A', carrier: 'heat', load: heat },
    ],
    generators: [{ name: 'turbine', existing: 200, variableCost: 50, otherFlows: { heat: 0.5 } }],
    converters: [{ name: 'boiler', input: 'power', output: 'heat', existing: heat > 50 ? 100 : 0 }],
  });
  // 0.5 × (100 + b) + b = 80 gives a boiler of 20 MW.
  await expectOptimum(keys(80, false), 120 * 50 * YEAR);
  expectNear(
    total((await expectOptimum(keys(30, true), 100 * 50 * YEAR)).energy, 'energy', { flow: 'spill' }),
    -20 * YEAR,
  );
  await expectOptimum(keys(30, false), (60 * 50 + 40 * 1000) * YEAR);
});

test('hydrogen that is shed cannot feed a fuel cell, unless shedding is unlimited', async () => {
  const keys = (unlimitedShedding) => ({
    carriers: [
      { name: 'power', shedCost: 1000 },
      { name: 'hydrogen', shedCost: 100, unlimitedShedding },
    ],
    demands: [
      { region: 'A', load: 100 },
      { region: 'A', carrier: 'hydrogen', load: 10 },
    ],
    converters: [{ name: 'cell', input: 'hydrogen', output: 'power', efficiency: 0.5, existing: 100 }],
  });
  await expectOptimum(keys(false), (100 * 1000 + 10 * 100) * YEAR);
  await expectOptimum(keys(true), 210 * 100 * YEAR);
});
