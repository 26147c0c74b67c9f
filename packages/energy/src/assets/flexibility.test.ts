import { describe, expect, test } from 'vitest';
import {
  expectNear,
  expectOptimum,
  seriesOf,
  solveCase,
  tinyCase,
  total,
  YEAR,
} from '../../../../test/support/solve-case.ts';

const demands = [{ region: 'A', profile: 'load' }];
const gas = { name: 'gas', existing: 500, variableCost: 50 };

describe('must-run output', () => {
  test('is at most what is available, so a share of 1 only forbids curtailment', async () => {
    const wind = { name: 'wind', existing: 100, profile: 'wind', variableCost: 70, minOutput: 1 };
    await expectOptimum({ series: seriesOf({ wind: [0.8, 0.2] }), generators: [gas, wind] }, 6000 * YEAR);
  });

  test('limits what can be built, unless a surplus may be spilled', async () => {
    const keys = {
      series: seriesOf({ load: [100, 40] }),
      demands,
      generators: [gas, { name: 'nuclear', annuity: 1000, minOutput: 0.8 }],
    };
    await expectOptimum(keys, 50 * 1000 + (50 * 50 * YEAR) / 2);
    await expectOptimum({ ...keys, carriers: [{ name: 'electricity', spill: true }] }, 100 * 1000);
  });

  test('that nothing can take makes the case infeasible', async () => {
    const planning = tinyCase({ generators: [{ ...gas, minOutput: 0.5 }] });
    expect((await solveCase(planning, { method: 'benders' })).outcome.result.status).toBe('infeasible');
  });
});

describe('a fleet that is built', () => {
  const fleet = (terms, load) => ({
    series: seriesOf({ load }),
    demands,
    generators: [gas, { name: 'coal', annuity: 1000, minLoad: 0.5, ...terms }],
  });

  test('stops what the low hour cannot take, if starting it again costs less than gas', async () => {
    await expectOptimum(fleet({ startCost: 49 }, [100, 20]), 100 * 1000 + (60 * 49 * YEAR) / 2);
    await expectOptimum(fleet({ startCost: 51 }, [100, 20]), 40 * 1000 + (60 * 50 * YEAR) / 2);
  });

  // The low hours take 40 MW online. So 40 start for the peak and stay up, while the 40 of the day before stop after it.
  test('starts no more than can stay up for three hours', () =>
    expectOptimum(fleet({ minUpHours: 3 }, [100, 20, 20]), 80 * 1000 + (20 * 50 * YEAR) / 3));

  test('needs other units after a stop that is shorter than its minimum down time', async () => {
    // 60 MW stop for the one low hour. With two hours down, each start needs a unit that has rested.
    await expectOptimum(fleet({ minDownHours: 2 }, [100, 100, 20]), 160 * 1000);
    await expectOptimum(fleet({ minDownHours: 2 }, [100, 20, 20]), 100 * 1000);
  });
});

describe('flexible demand', () => {
  const sunny = (shift) => ({
    series: seriesOf({ sun: [1, 0, 0, 0, 0], load: [10, 10, 20, 30, 40] }),
    demands: [{ region: 'A', profile: 'load', shift: { share: 1, ...shift } }],
    generators: [gas, { name: 'solar', existing: 500, profile: 'sun' }],
  });
  const onGas = (mwh) => (50 * mwh * YEAR) / 5;

  test('moves only as far, and only the way, that it may', async () => {
    await expectOptimum(sunny({ hours: 1, direction: 'earlier' }), onGas(90));
    await expectOptimum(sunny({ hours: 2, direction: 'later' }), onGas(30));
    await expectOptimum(sunny({ hours: 1 }), onGas(50));
    await expectOptimum(sunny({ hours: 99, maxRise: 25 }), onGas(75));
  });

  test.each([{ curtail: { price: 5 } }, { shift: { share: 1, hours: 1 } }])(
    'is not shed as well, to make energy for a neighbour from nothing: %j',
    (flexible) =>
      expectOptimum(
        {
          series: seriesOf({ flat: [1, 1] }),
          regions: [{ name: 'A' }, { name: 'B' }],
          demands: [
            { region: 'A', load: 100, shedCost: 5, ...flexible },
            { region: 'B', load: 100, shedCost: 1000 },
          ],
          links: [{ name: 'line', from: 'A', to: 'B', existing: 100 }],
        },
        100 * 1005 * YEAR,
      ),
  );
});

describe('listed units', () => {
  test('come and go by their own years, or by the lifetime of their technology', async () => {
    const unit = { technology: 'coal', region: 'A', capacity: 20 };
    const keys = {
      periods: [2030, 2031],
      generators: [gas, { name: 'coal', lifetime: 40, existing: 5 }],
      units: [unit, { ...unit, commissioned: 1991 }, { ...unit, commissioned: 2031 }, { ...unit, retires: 2031 }],
    };
    const { capacities } = await expectOptimum(keys, 50 * (35 + 55) * YEAR);
    expect(capacities.filter(({ name }) => name === 'coal').map(({ existing }) => existing)).toEqual([65, 45]);
  });

  test('of a store give it power and energy', async () => {
    const keys = (store, unit) => ({
      series: seriesOf({ sun: [1, 1, 0, 0] }),
      generators: [gas, { name: 'solar', existing: 500, profile: 'sun' }],
      storage: [{ name: 'pumped', ...store }],
      units: [{ technology: 'pumped', region: 'A', capacity: 30, ...unit }],
    });
    await expectOptimum(keys({}, { energy: 500 }), (50 * 140 * YEAR) / 4);
    await expectOptimum(keys({}, { energy: 45 }), (50 * 155 * YEAR) / 4);
    await expectOptimum(keys({ powerRatio: 1 }, {}), (50 * 170 * YEAR) / 4);
  });
});

test("a field sells at the mean of its fuel's hourly price", async () => {
  const { costs } = await expectOptimum(
    {
      series: seriesOf({ oil: [10, 30] }),
      fuels: [{ name: 'oil', price: 2, priceProfile: 'oil' }],
      generators: [gas],
      fields: [{ name: 'field', region: 'A', production: { oil: 1000 } }],
    },
    5000 * YEAR - 40_000,
  );
  expectNear(total(costs, 'cost', { part: 'revenue' }), -40_000);
});
