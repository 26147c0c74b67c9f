import { expect, test } from 'vitest';
import { expectNear, expectOptimum, seriesOf, total, YEAR } from '../../../../test/support/solve-case.ts';

// A year's oil brings 1e6 × its price. Upkeep is 10e6, power 10 × 50 × 8760 = 4.38e6, and CO2 2e6.
const RUNNING = 16.38e6;
function oilfield(price, field, keys) {
  return {
    demands: [],
    fuels: [{ name: 'oil', price }],
    co2: { price: 100 },
    generators: [{ name: 'turbine', existing: 50, variableCost: 50 }],
    fields: [
      {
        name: 'brent',
        region: 'A',
        production: { oil: 1e6 },
        upkeep: 10e6,
        draws: { electricity: 10 },
        emissions: 2e4,
        ...field,
      },
    ],
    ...keys,
  };
}

test('a field is abandoned when it loses more than abandoning costs', async () => {
  const field = { abandonment: { cost: 5e6 } };
  const kept = await expectOptimum(oilfield(11.5, field), RUNNING - 11.5e6);
  expect(kept.abandonments).toEqual([]);
  expectNear(kept.co2[0].emitted, 2e4);
  expectNear(total(kept.costParts, 'cost', { part: 'revenue' }), -11.5e6);
  const closed = await expectOptimum(oilfield(11.3, field), 5e6);
  expect(closed.abandonments).toMatchObject([{ name: 'brent', year: 2030 }]);
  expect(closed.energy).toEqual([]);
});

test("a field's emissions count towards the cap", async () => {
  const capped = (cap) => oilfield(30, { abandonment: { cost: 5e6 } }, { co2: { price: 100, cap } });
  await expectOptimum(capped(2.1e4), RUNNING - 30e6);
  await expectOptimum(capped(1.9e4), 5e6);
});

test('a field that must close pays for it as late as it can, and lead time comes first', async () => {
  const field = { abandonment: { cost: 5e6, leadTime: 1 }, closeBy: 2032 };
  const { abandonments } = await expectOptimum(
    oilfield(30, field, { periods: [2030, 2031, 2032] }),
    2 * (RUNNING - 30e6) + 5e6,
  );
  expect(abandonments).toMatchObject([{ year: 2031, effective: 2032 }]);
});

test('a platform becomes a hub when what can be built on it pays for the retrofit', async () => {
  // Its 10 MW of wind save 4.38e6 and cost 1e6, and the hub's upkeep is 0.38e6: it may cost 3e6 more than abandoning.
  const keys = (cost) => {
    const planning = oilfield(0, { abandonment: { cost: 5e6 }, retrofit: { cost, upkeep: 0.38e6 } });
    planning.generators.push({ name: 'wind', capitalCost: 1e5, maxCapacity: 10, hub: 'brent' });
    return { ...planning, demands: [{ region: 'A', load: 10 }] };
  };
  const hub = await expectOptimum(keys(7.9e6), 7.9e6 + 1.38e6);
  expect([hub.retrofits.length, hub.abandonments.length, hub.builds.length]).toEqual([1, 0, 1]);
  const gone = await expectOptimum(keys(8.1e6), 5e6 + 4.38e6);
  expect([gone.retrofits.length, gone.abandonments.length, gone.builds.length]).toEqual([0, 1, 0]);
});

test('even when both are paid for, only one of them happens, once', async () => {
  const field = { abandonment: { cost: -2e6 }, retrofit: { cost: -3e6 } };
  const { retrofits, abandonments } = await expectOptimum(oilfield(0, field, { periods: [2030, 2031, 2032] }), -3e6);
  expect([retrofits.length, abandonments.length]).toEqual([1, 0]);
});

test('a field is abandoned only in the future where the price falls', async () => {
  const planning = oilfield(
    'oil',
    { abandonment: { cost: 5e6 } },
    {
      periods: [2030, 2031],
      parameters: { oil: 20 },
      trees: [{ name: 'oil', parameters: ['oil'], branchings: [{ year: 2031, spreads: 0.5 }] }],
    },
  );
  const { abandonments } = await expectOptimum(planning, RUNNING - 20e6 + 0.5 * (RUNNING - 30e6) + 0.5 * 5e6);
  expect(abandonments).toMatchObject([{ node: '2031-low', probability: 0.5 }]);
});

test('a field supplies its region until it closes, and draws by its profile', async () => {
  const field = { supplies: { electricity: 12 }, profile: 'shifts', closeBy: 2031 };
  const keys = { periods: [2030, 2031], series: seriesOf({ shifts: [2, 1] }), demands: [{ region: 'A', load: 1 }] };
  await expectOptimum(oilfield(12, field, keys), ((21 - 12) / 2) * 50 * YEAR + 50 * YEAR);
});
