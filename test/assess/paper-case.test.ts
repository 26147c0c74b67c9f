import { resolveCase } from '@centrecut/energy';
import { describe, expect, test } from 'vitest';
import { seriesOf, YEAR } from '../support/solve-case.ts';
import { near, paperCase, studyCase } from './study.ts';

// docs/assessments.md works these figures out.
describe.each([
  ['by default', {}],
  ['by Benders', { options: { method: 'benders', gap: 1e-9 }, parallel: 3 }],
])('the paper case, %s', (_, context) => {
  test.each([
    ['both', { ev: 300, eev: 525, sp: 480, vss: 45, vssPercentOfEev: 4500 / 525, vssPercentOfSp: 9.375 }],
    ['long', { ev: 400, eev: 550, sp: 480, vss: 70 }],
    ['short', { ev: 300, eev: 450, sp: 400, vss: 50 }],
  ])('VSS, %s', async (uncertainty, figures) => {
    const study = await studyCase('vss', paperCase(), { uncertainty }, context);
    const intervals = { vss: { lower: figures.vss, upper: figures.vss } };
    expect(study).toMatchObject(near({ ...figures, intervals, status: 'optimal', sign: 'positive' }));
  });

  test('VSS is explained by the load that the plan for means sheds', async () => {
    const { parts, notes } = await studyCase('vss', paperCase(), {}, context);
    const costs = { investment: [300, 480], shedding: [225, 0] };
    expect(parts).toMatchObject(
      near(Object.entries(costs).map(([part, [simple, stochastic]]) => ({ part, simple, stochastic }))),
    );
    // It sheds 30 MW one time in four, of a mean load of 30.
    expect(notes).toEqual([
      expect.stringMatching(/^All of VSS is .* sheds\. It leaves 25% of .* electricity unserved in 2021/),
    ]);
  });

  test.each([
    [undefined, { uncertainty: 'long', ws: 400, sp: 480, evpi: 80 }, [600, 200]],
    ['short', { ws: 300, sp: 400, evpi: 100 }, [200, 400]],
    ['both', { ws: 300, sp: 480, evpi: 180 }, [300, 600, 100, 200]],
  ])('EVPI, %s', async (uncertainty, figures, optima) => {
    const study = await studyCase('evpi', paperCase(), { uncertainty }, context);
    expect(study).toMatchObject(near({ ...figures, scenarios: optima.map((objective) => ({ objective })) }));
  });

  test('RHVSS', async () => {
    const scenarios = [
      { name: 'high', probability: 0.5, objective: 680, investment: 680, operation: 0 },
      { name: 'low', probability: 0.5, objective: 400, investment: 400, operation: 0 },
    ];
    const study = await studyCase('rhvss', paperCase(), {}, context);
    expect(study).toMatchObject(near({ erhev: 540, sp: 480, rhvss: 60, rhvssPercentOfSp: 12.5, scenarios }));
    // The rolling horizon builds too early, and sheds nothing.
    expect(study.parts[0]).toMatchObject(near({ part: 'investment', simple: 540, stochastic: 480 }));
    expect(study.notes).toEqual([]);
  });

  test('compare', async () => {
    const { plans } = await studyCase('compare', paperCase(), {}, context);
    const built = (year, amount, difference) => ({ year, group: 'thermal', unit: 'MW', amount, difference });
    expect(plans).toMatchObject(
      near([
        { label: 'deterministic', objective: 400, byPeriod: [built(2020, 40, 0)] },
        {
          label: 'stochastic: growth',
          objective: 480,
          byPeriod: [built(2020, 20, -20), built(2021, 20, 20)],
          byBranch: [built(2020, 20, -20), { ...built(2021, 40, 40), branch: 'high', probability: 0.5 }],
        },
        { label: 'rolling horizon: growth', objective: 540, byPeriod: [built(2020, 40, 0), built(2021, 10, 10)] },
      ]),
    );
  });
});

test('the rolling horizon plans for the mean of the futures that are still open', async () => {
  // Builds serve a period late. Growth is 3 or 1 in 2021, and then ±50% of that, with 3:1 odds for the lower.
  const planning = {
    ...paperCase(),
    periods: [2020, 2021, 2022],
    leadTime: 1,
    operationFrom: 2022,
    generators: [{ name: 'plant', capitalCost: { 2020: 12, 2021: 10 } }],
    trees: [
      {
        name: 'growth',
        parameters: ['growth'],
        branchings: [
          { year: 2021, spreads: [0.5, -0.5] },
          { year: 2022, spreads: [0.6, -0.2], probabilities: [0.25, 0.75] },
        ],
      },
    ],
  };
  const { tree } = resolveCase(planning);
  const study = await studyCase('rhvss', planning);
  // In 2021 it builds for the cold hour of the branch's mean, and a higher leaf sheds the rest of that hour.
  const expected = tree.nodes
    .filter(({ period }) => period === 2)
    .map(({ parent, probability, values: [growth] }) => {
      const capacity = 20 * tree.nodes[parent].values[0];
      return { probability, investment: 10 * capacity, operation: 0.5 * 30 * Math.max(0, 20 * growth - capacity) };
    });
  expect(expected.filter(({ operation }) => operation > 0)).toHaveLength(2);
  expect(study.scenarios).toMatchObject(near(expected));
});

test('compare takes each parameter alone, then all together', async () => {
  const planning = paperCase();
  planning.parameters.price = 1;
  planning.generators[0].capitalCost = { value: { 2020: 10, 2021: 12 }, times: 'price' };
  planning.trees.push({ name: 'price', parameters: ['price'], branchings: [{ year: 2021, spreads: 0.5 }] });
  const { plans } = await studyCase('compare', planning);
  // A megawatt added in 2021 costs 12 in the mean; when it may cost 18 or 6, shedding caps the cold hour's at 15.
  expect(plans.filter(({ approach }) => approach === 'stochastic')).toMatchObject(
    near([
      { parameters: ['growth'], objective: 200 + 0.5 * 40 * 12 },
      { parameters: ['price'], objective: 400 },
      { parameters: ['growth', 'price'], objective: 200 + 0.25 * 40 * 6 + 0.25 * (10 * 18 + 30 * 15) },
    ]),
  );
  await expect(studyCase('compare', planning, { parameters: [['grwth']] })).rejects.toThrow('Did you mean "growth"?');
});

describe('a plan that cannot be carried out', () => {
  const maxCapacity = { value: { 2020: 100, 2021: 30 }, times: 'growth' };
  test.each([
    ['a limit of its own', (planning) => (planning.generators[0].maxCapacity = maxCapacity)],
    [
      'a limit that it shares',
      (planning) => {
        planning.generators = ['a', 'b'].map((name) => ({ ...planning.generators[0], name, maxBuild: 20 }));
        planning.capacityLimits = [{ name: 'land', technologies: ['a', 'b'], maxCapacity }];
      },
    ],
  ])('is reported with the node, for %s', async (_, limit) => {
    const planning = paperCase();
    limit(planning);
    for (const kind of ['vss', 'rhvss']) {
      const study = await studyCase(kind, planning, { uncertainty: 'long' });
      expect(study).toMatchObject({ status: 'optimal', [kind]: null, sign: 'infinite', sp: expect.closeTo(480) });
      expect(study.infeasible.nodes).toEqual(['2021-low']);
      expect(study.notes[0]).toContain('is infeasible at 2021-low');
    }
  });
});

test('stability: each measure follows from the years that were drawn', async () => {
  // The load is 10 all through 2021 and 20 all through 2022, and serving it is far cheaper than shedding it.
  const loads = Array.from({ length: 2 * YEAR }, (_, hour) => (hour < YEAR ? 10 : 20));
  const planning = {
    ...paperCase(),
    series: seriesOf({ load: loads }),
    demands: [{ region: 'town', load: 'growth', profile: 'load', profileColumn: 'A' }],
    time: Float64Array.from(loads, (_, hour) => Date.UTC(2021, 0, 1, hour)),
    shortTerm: { method: 'random', scenarios: 1, seasonHours: 1, peakSeasons: 0 },
  };
  const drawn = (seed, scenarios) =>
    resolveCase({ ...planning, shortTerm: { ...planning.shortTerm, seed, scenarios } }).shortTerm[0].map(
      ({ seasons }) => seasons[0].columns[0][0],
    );
  const coldShare = drawn(1, 12).filter((load) => load === 20).length / 12;
  const own = [2, 3, 4, 5, 6, 7].map((seed) => drawn(seed, 1)[0]);
  expect(new Set(own).size).toBe(2);

  const { reference, series } = await studyCase('stability', planning, { tests: 6 });
  expect(reference).toMatchObject(near({ scenarios: 12, objective: 400 }));
  const tests = own.map((load) => ({
    inSample: 20 * load,
    investment: 20 * load,
    outOfSample: 20 * load + coldShare * YEAR * 30 * (40 - 2 * load),
    referencePlan: 400,
  }));
  const mean = own.reduce((sum, load) => sum + load) / 6;
  const sd = Math.sqrt(own.reduce((sum, load) => sum + (load - mean) ** 2, 0) / 5);
  const builds = [null, 2020].map((year) => ({ year, group: 'thermal', mean: 2 * mean, sd: 2 * sd }));
  const inSample = { count: 6, mean: 20 * mean, sd: 20 * sd, relativeSd: sd / mean };
  expect(series).toMatchObject(near([{ tests, inSample, referencePlan: { mean: 400, sd: 0 }, builds }]));
});
