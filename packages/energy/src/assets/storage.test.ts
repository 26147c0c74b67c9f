import { expect, test } from 'vitest';
import { expectNear, expectOptimum, seriesOf, total, YEAR } from '../../../../test/support/solve-case.ts';

// 100 MW of spare sun in the first hour, none in the second. A MWh moved saves 50 × 4380 = 219,000 a year.
function sunny(store, sun = [1, 0]) {
  return {
    series: seriesOf({ sun }),
    generators: [
      { name: 'gas', existing: 200, variableCost: 50 },
      { name: 'solar', existing: 200, profile: 'sun' },
    ],
    storage: [{ name: 'store', ...store }],
  };
}
const SAVED = (50 * YEAR) / 2;

test('power and energy are built apart, when together they pay for the losses too', async () => {
  // A MW charged needs 0.8 MWh and saves 0.8 × 0.9 × 219,000 = 157,680: with energy at 100,000, power may cost 77,680.
  const keys = (capitalCost) =>
    sunny({ power: { capitalCost }, energy: { capitalCost: 1e5 }, chargeEfficiency: 0.8, dischargeEfficiency: 0.9 });
  const { builds } = await expectOptimum(keys(77_000), 100 * 77_000 + 80 * 1e5 + 28 * SAVED);
  expectNear(total(builds, 'amount', { unit: 'MW' }), 100);
  expectNear(total(builds, 'amount', { unit: 'MWh' }), 80);
  expect((await expectOptimum(keys(78_000), 100 * SAVED)).builds).toEqual([]);
});

test('a power ratio stands in for power, or ties it to energy', async () => {
  await expectOptimum(sunny({ energy: { existing: 100 }, powerRatio: 0.25 }), 75 * SAVED);
  const tied = sunny({ energy: { capitalCost: 1000 }, power: { capitalCost: 5000 }, powerRatio: 0.25 });
  await expectOptimum(tied, 400 * 1000 + 100 * 5000);
});

test('a cyclic store carries energy round the end of the season, and loses its share each hour', async () => {
  await expectOptimum(sunny({ energy: { existing: 100 }, retention: 0.9 }, [0, 1]), 10 * SAVED);
});

test('a store with a fixed level can use only what lies above or below it', async () => {
  await expectOptimum(sunny({ energy: { existing: 100 }, level: 0.3 }), 30 * SAVED);
  await expectOptimum(sunny({ energy: { existing: 100 }, level: 0.3 }, [0, 1]), 70 * SAVED);
});

test('a store that leaks must be given the power to hold its fixed level', async () => {
  // Half of the 50 MWh leaks in the second hour. The least power that makes up for it is p with 0.5 p + p = 25.
  const store = { energy: { existing: 100 }, power: { capitalCost: 3000 }, level: 0.5, retention: 0.5 };
  await expectOptimum(sunny(store, [1, 1]), (25 / 1.5) * 3000);
});

test('nothing is carried from one season to the next', async () => {
  const shortTerm = { method: 'full-year', seasons: 2 };
  expect((await expectOptimum({ ...sunny({ energy: { capitalCost: 1 } }), shortTerm }, 100 * SAVED)).builds).toEqual(
    [],
  );
});
