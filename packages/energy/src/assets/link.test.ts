import { expect, test } from 'vitest';
import { expectNear, expectOptimum, total, YEAR } from '../../../../test/support/solve-case.ts';

const regions = [{ name: 'A' }, { name: 'B' }];
const at = (region) => [{ region }];
const generators = [
  { name: 'gas', existing: 200, variableCost: 50, sites: at('A') },
  { name: 'hydro', existing: 200, variableCost: 10, sites: at('B') },
];

test('a line is built when what arrives is worth more than what is sent and the line', async () => {
  // A MW sent saves (0.8 × 50 − 10) × 8760 = 262,800, which is 2,628 for each of its 100 km.
  const keys = (capitalCostPerKm) => ({
    regions,
    generators,
    links: [{ name: 'cable', from: 'A', to: 'B', efficiency: 0.8, length: 100, capitalCostPerKm }],
  });
  expectNear((await expectOptimum(keys(2600), 125 * (260_000 + 10 * YEAR))).builds[0].amount, 125);
  expect((await expectOptimum(keys(2650), 5000 * YEAR)).builds).toEqual([]);
});

test.each([
  [{ oneWay: true }, 5000],
  [{ efficiency: 0.9, reverseEfficiency: 0.5 }, 200 * 10],
  [{ variableCost: 39 }, 4900],
  [{ variableCost: 41 }, 5000],
])('a link with %o', async (terms, hourly) => {
  const links = [{ name: 'cable', from: 'A', to: 'B', existing: 500, ...terms }];
  expectNear(
    total((await expectOptimum({ regions, generators, links }, hourly * YEAR)).capacities, 'amount', { kind: 'link' }),
    500,
  );
});

test('an offshore cable needs as much generation at its end', async () => {
  // Power passes through the empty region C only if wind, of no use itself, is built there.
  const keys = (capitalCost) => ({
    regions: [...regions, { name: 'C' }],
    generators: [...generators, { name: 'wind', capitalCost, availability: 0, sites: at('C') }],
    links: ['A', 'B'].map((to) => ({ name: to, from: 'C', to, capitalCost: 0, limitedByGenerationIn: ['C'] })),
  });
  await expectOptimum(keys(40 * YEAR - 1000), 5000 * YEAR - 100 * 1000);
  await expectOptimum(keys(40 * YEAR + 1000), 5000 * YEAR);
});

// B has cheap gas and hydrogen; at A they cost 5 and 40 more. A wants 100 MW of gas and 50 of hydrogen.
function pipelines(cost, more = []) {
  return {
    regions,
    carriers: [{ name: 'gas' }, { name: 'hydrogen' }],
    demands: [
      { region: 'A', load: 100 },
      { region: 'A', carrier: 'hydrogen', load: 50 },
    ],
    generators: [
      { name: 'well', existing: 500, sites: [{ region: 'A', variableCost: 5 }, { region: 'B' }] },
      { name: 'smr', carrier: 'hydrogen', existing: 500, sites: [{ region: 'A', variableCost: 40 }, { region: 'B' }] },
    ],
    links: [
      { name: 'pipe', from: 'B', to: 'A', existing: 300, retrofit: { carrier: 'hydrogen', capacity: 240, cost } },
      ...more,
    ],
  };
}

test('a gas pipeline is retrofitted when hydrogen gains more than the retrofit costs and gas loses', async () => {
  // The threshold is (50 × 40 − 100 × 5) × 8760 = 13,140,000.
  const done = await expectOptimum(pipelines(13.1e6), 13.1e6 + 500 * YEAR);
  expect(done.first.retrofits).toMatchObject([{ kind: 'link', name: 'pipe', effective: 2030 }]);
  expect(done.capacities.filter(({ kind }) => kind === 'link')).toMatchObject([{ carrier: 'hydrogen', amount: 240 }]);
  expect(total(done.energy, 'energy', { carrier: 'gas', flow: 'import' })).toBe(0);
  expect((await expectOptimum(pipelines(13.2e6), 2000 * YEAR)).retrofits).toEqual([]);
});

test('a new hydrogen pipeline is laid when it is cheaper than the retrofit', async () => {
  // The retrofit comes to 1,000,000 + 500 × 8760 = 5,380,000, or 107,600 for each of the 50 MW.
  const fresh = (capitalCost) => [{ name: 'new', carrier: 'hydrogen', from: 'B', to: 'A', capitalCost }];
  expect((await expectOptimum(pipelines(1e6, fresh(107e3)), 50 * 107e3)).retrofits).toEqual([]);
  expect((await expectOptimum(pipelines(1e6, fresh(108e3)), 5.38e6)).builds).toEqual([]);
});

test('a pipeline is not retrofitted while a field exports through it', async () => {
  const keys = (cost) => {
    const planning = { ...pipelines(1e6), fields: [{ name: 'troll', region: 'B', abandonment: { cost } }] };
    planning.links[0].retrofit.afterFields = ['troll'];
    return planning;
  };
  expect((await expectOptimum(keys(12.1e6), 12.1e6 + 5.38e6)).abandonments).toHaveLength(1);
  expect((await expectOptimum(keys(12.2e6), 2000 * YEAR)).retrofits).toEqual([]);
});
