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
import { amountAt, sumOf } from './amount.ts';

// 100 MW of spare sun in an hour that stands for summer, and none in one that stands for winter.
const SUMMER = { scenario: '1', season: 'summer', start: 0, hours: 1 };
const WINTER = { scenario: '1', season: 'winter', start: 1, hours: 1 };
function halves(store, slices: object[] = [SUMMER, WINTER]) {
  return {
    series: seriesOf({ sun: [1, 0] }),
    shortTerm: { method: 'slices', slices },
    generators: [
      { name: 'gas', existing: 200, variableCost: 50 },
      { name: 'solar', existing: 200, profile: 'sun' },
    ],
    storage: [{ name: 'store', linkSeasons: true, ...store }],
  };
}
const WINTER_MWH = (100 * YEAR) / 2;

test('a linked store carries summer into winter, if a MWh of it costs less than the gas', async () => {
  const { builds } = await expectOptimum(halves({ energy: { capitalCost: 49 } }), 49 * WINTER_MWH);
  expectNear(total(builds, 'amount'), WINTER_MWH);
  expect((await expectOptimum(halves({ energy: { capitalCost: 51 } }), 50 * WINTER_MWH)).builds).toEqual([]);
});

test('its power and its losses hold across seasons', async () => {
  const store = { energy: { existing: 1e6 }, power: { existing: 60 }, chargeEfficiency: 0.5 };
  await expectOptimum(halves(store), 50 * 0.7 * WINTER_MWH);
});

test('the order of the year decides how large it must be', async () => {
  const ordered = (summer, winter) =>
    halves({ energy: { capitalCost: 1000 } }, [
      { ...SUMMER, order: summer, runs: 3 },
      { ...WINTER, order: winter, runs: 3 },
    ]);
  await expectOptimum(ordered([1, 2, 3], [4, 5, 6]), 300 * 1000);
  await expectOptimum(ordered([1, 2, 5], [3, 4, 6]), 200 * 1000);
  await expectOptimum(ordered([1, 3, 5], [2, 4, 6]), 100 * 1000);
});

test('an order shares the whole weight of a season among its places', async () => {
  const ordered = (summer, winter) =>
    halves({ energy: { capitalCost: 10 } }, [
      { ...SUMMER, order: summer },
      { ...WINTER, order: winter },
    ]);
  await expectOptimum(ordered([1], [2]), 10 * WINTER_MWH);
  await expectOptimum(ordered([1, 3], [2, 4]), (10 * WINTER_MWH) / 2);
});

test('without an order, seasons follow their dates', async () => {
  const slices = [0, 1, 2, 3].map((start) => ({ scenario: '1', season: `s${start}`, start, hours: 1 }));
  const keys = { ...halves({ energy: { capitalCost: 10 } }, slices), series: seriesOf({ sun: [1, 1, 0, 0] }) };
  await expectOptimum(keys, 10 * WINTER_MWH);
  // The last two rows are from an earlier time of the next year, so sun and dark take turns.
  const time = Float64Array.of(Date.UTC(2020, 3), Date.UTC(2020, 9), Date.UTC(2021, 0), Date.UTC(2021, 6));
  await expectOptimum({ ...keys, time }, (10 * WINTER_MWH) / 2);
});

test('a leak acts on all that it holds, in every run of a season', async () => {
  // Two hours of 100 MW leave 150 MWh. Two of x MW then need 150 / 4 = x / 2 + x, so x is 25.
  const slices = [
    { ...SUMMER, order: [1, 2], runs: 2 },
    { ...WINTER, order: [3, 4], runs: 2 },
  ];
  await expectOptimum(halves({ energy: { existing: 1000 }, retention: 0.5 }, slices), 50 * 0.75 * WINTER_MWH);
});

test('a fixed level holds at the turn of the year, and not between seasons', async () => {
  const store = { energy: { existing: WINTER_MWH }, level: 0.3 };
  await expectOptimum(halves(store), 50 * 0.3 * WINTER_MWH);
  await expectOptimum(halves(store, [WINTER, SUMMER]), 50 * 0.7 * WINTER_MWH);
});

test('a season that comes once in ten years fills it only as often', async () => {
  const slices = [
    { ...SUMMER, weight: 0.1 },
    { ...WINTER, weight: YEAR - 0.1 },
  ];
  await expectOptimum(halves({ energy: { existing: 1e6 } }, slices), 50 * 100 * (YEAR - 0.2));
});

test('a reservoir links its seasons unless it is told not to, and spills what it cannot hold', async () => {
  const keys = (store) => ({
    ...halves({ linkSeasons: undefined, inflow: 'sun', inflowScale: 300, ...store }),
    generators: [{ name: 'gas', existing: 200, variableCost: 50 }],
  });
  await expectOptimum(keys({ energy: { existing: 0.4 * WINTER_MWH } }), 50 * 0.6 * WINTER_MWH);
  await expectOptimum(keys({ energy: { existing: 1e9 }, linkSeasons: false }), 50 * WINTER_MWH);
  await expectOptimum(keys({ energy: { existing: 0 } }), 50 * WINTER_MWH);
});

test('it is no way to be rid of energy', async () => {
  // Paid 10 a MWh to run, the plant can still make only what the year's demand takes.
  const generators = [{ name: 'paid', existing: 500, variableCost: -10 }];
  await expectOptimum({ ...halves({ energy: { existing: 1e6 } }), generators }, -10 * 100 * YEAR);
});

describe('with a dull year beside a bright one', () => {
  const slices = [SUMMER, WINTER, { ...SUMMER, scenario: '2', start: 2 }, { ...WINTER, scenario: '2' }];
  const keys = (capitalCost) => ({
    ...halves({ energy: { capitalCost } }, slices),
    series: seriesOf({ sun: [1, 0, 0.75] }),
  });

  test('each year must fill it for itself', async () => {
    // The second half of the store is used only in the bright year, and so saves 25 a MWh.
    await expectOptimum(keys(24), (24 + 50 / 4) * WINTER_MWH);
    const { model, outcome } = await solveCase(tinyCase(keys(24)));
    const [bright] = model.books.operating[0].storeYears;
    const levels = bright.stretches.map(({ start }) => sumOf(start, (amount) => amountAt(amount, outcome.plan)));
    [0, WINTER_MWH].forEach((level, k) => expectNear(levels[k], level));
  });

  test('risk aversion looks at the dull one', async () => {
    await expectOptimum({ ...keys(24), risk: { cvar: 0.5, weight: 1 } }, (24 / 2 + 50 / 2) * WINTER_MWH);
  });

  test('each branch of a tree runs it by its own prices', async () => {
    const tree = {
      periods: [2029, 2030],
      operationFrom: 2030,
      leadTime: 1,
      parameters: { gas: 50 },
      trees: [{ name: 'gas', parameters: ['gas'], branchings: [{ year: 2030, spreads: 0.8 }] }],
    };
    const planning = { ...keys(24), ...tree };
    planning.generators[0].variableCost = 'gas';
    await expectOptimum(planning, (24 + 50 / 4) * WINTER_MWH);
  });
});
