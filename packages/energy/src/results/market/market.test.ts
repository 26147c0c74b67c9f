import { DEFAULT_GAP } from '@centrecut/program';
import { describe, expect, test } from 'vitest';
import { randomCase } from '../../../../../test/support/random-case.ts';
import { expectNear, seriesOf, solveCase, tinyCase, total, YEAR } from '../../../../../test/support/solve-case.ts';
import { costOf, revenueOf } from './accounts.ts';

const METHODS = ['benders', 'monolithic'];

async function settle(planning, method, gap = 1e-9) {
  const { summary, outcome } = await solveCase(planning, { method, gap, hourly: true });
  const of = (name) => summary.market.accounts.find((account) => account.name === name);
  return { summary, outcome, of, ...summary.market };
}

/**
 * An eighth of the year needs 100 MW, and the rest 60. Base plant (100,000 a MW, 10 a MWh) is cheaper than a peaker
 * (30,000 and 50) from 1,750 hours a year, so it serves 60 MW and the peaker 40.
 */
const GREEN_FIELD = tinyCase({
  series: seriesOf({ load: [100, 60, 60, 60, 60, 60, 60, 60] }),
  shortTerm: { method: 'full-year', seasons: 2 },
  demands: [{ region: 'A', profile: 'load' }],
  generators: [
    { name: 'base', capitalCost: 100_000, variableCost: 10 },
    { name: 'peaker', capitalCost: 30_000, variableCost: 50 },
  ],
});
const PEAK_HOURS = YEAR / 8;

describe.each(METHODS)('by %s', (method) => {
  test('on a green field consumers pay the cost, and each plant earns its own', async () => {
    const { payments, of, summary } = await settle(GREEN_FIELD, method);
    const [base, peaker] = [60 * (100_000 + 10 * YEAR), 40 * (30_000 + 50 * PEAK_HOURS)];
    expectNear(payments.energy, base + peaker);
    expectNear(payments.cost, base + peaker);
    expectNear(revenueOf(of('base')), base);
    expectNear(revenueOf(of('peaker')), peaker);
    expect([of('base').causes, of('peaker').causes]).toEqual([[], []]);
    expect(summary.outputs).toMatchObject([
      { name: 'base', capacityFactor: expect.closeTo(1, 6), curtailed: null },
      { name: 'peaker', capacityFactor: expect.closeTo(1 / 8, 6) },
    ]);
    const peakPrice = 50 + 30_000 / PEAK_HOURS;
    expectNear(of('peaker').outputValue / of('peaker').output, peakPrice);
    expectNear(summary.costPerMwh, (base + peaker) / (65 * YEAR));
    expectNear(summary.indicators[0].meanPrice, summary.costPerMwh);
    expectNear(summary.priceDurations[0].prices[12], peakPrice);
  });

  test('a congested line earns the difference of the prices, and a cap its shadow price', async () => {
    // 30 MW of hydro at 5 reach B, where the cap leaves 40 MW of coal at 20 beside 30 MW of gas at 50: 60 a tonne.
    const { payments, of, summary } = await settle(
      tinyCase({
        regions: [{ name: 'A' }, { name: 'B' }],
        demands: [{ region: 'B', load: 100 }],
        co2: { cap: 55 * YEAR },
        generators: [
          { name: 'hydro', existing: 500, variableCost: 5, sites: [{ region: 'A' }] },
          { name: 'coal', existing: 100, variableCost: 20, emissions: 1, sites: [{ region: 'B' }] },
          { name: 'gas', existing: 100, variableCost: 50, emissions: 0.5, sites: [{ region: 'B' }] },
        ],
        links: [{ name: 'line', from: 'A', to: 'B', existing: 30 }],
      }),
      method,
    );
    expectNear(payments.energy, 80 * 100 * YEAR);
    expectNear(payments.cost, (150 + 800 + 1500) * YEAR);
    expectNear(payments.co2Rent, 60 * 55 * YEAR);
    expectNear(payments.linkRents, 75 * 30 * YEAR);
    expectNear(of('coal').co2Permits, 60 * 40 * YEAR);
    expect(Math.abs(payments.plantRents)).toBeLessThan(100);
    expect(summary.congestion).toMatchObject([{ capacity: 30, sent: expect.closeTo(30 * YEAR, 0) }]);
    expectNear(summary.congestion[0].rent, 75 * 30 * YEAR);
  });

  test('a limit leaves its plant a rent, and is named as the cause', async () => {
    const [base, peaker] = GREEN_FIELD.generators;
    const limited = (keys) => settle({ ...GREEN_FIELD, ...keys }, method);
    // The peaker sets every price, so each MW of base plant saves 40 a MWh and a peaker, and costs 100,000.
    for (const keys of [
      { generators: [{ ...base, maxCapacity: 50 }, peaker] },
      { capacityLimits: [{ name: 'land', technologies: ['base'], maxCapacity: 50 }] },
    ]) {
      const { of, payments } = await limited(keys);
      expect([of('base').causes, of('peaker').causes]).toEqual([['capacity limit'], []]);
      expectNear(payments.plantRents, 50 * (40 * YEAR + 30_000 - 100_000));
    }
    const { of, payments } = await limited({
      energyLimits: [{ name: 'fuel', technologies: ['base'], max: 50 * YEAR }],
    });
    expect(of('base').causes).toEqual(['energy limit']);
    expectNear(payments.plantRents, 50 * (40 * YEAR + 30_000 - 100_000));
  });

  test('the CO2 price is that of the plan with its units fixed', async () => {
    // A quarter of a nuclear unit would meet the cap at 12.83 a tonne. A whole one is too dear, so gas replaces coal.
    const { summary, payments } = await settle(
      tinyCase({
        co2: { cap: 657_000 },
        generators: [
          { name: 'coal', existing: 100, variableCost: 10, emissions: 1 },
          { name: 'gas', existing: 100, variableCost: 30, emissions: 0.5 },
          { name: 'nuclear', capitalCost: 200_000, unitSize: 100 },
        ],
      }),
      method,
      DEFAULT_GAP,
    );
    expectNear(summary.co2[0].shadowPrice, 40);
    expectNear(payments.energy, 50 * 100 * YEAR);
    expectNear(payments.co2Rent, 40 * 657_000);
  });

  test('a margin and a target pay what the prices do not, and consumers pay for both', async () => {
    // Wind makes 30 MW in the mean for 60 a MWh, where gas costs 50. The margin calls for 120 MW of gas, which idle.
    const { payments, of, summary } = await settle(
      tinyCase({
        generators: [
          { name: 'gas', capitalCost: 30_000, variableCost: 50 },
          { name: 'wind', capitalCost: 30 * YEAR, availability: 0.5 },
        ],
        energyShares: [{ name: 'green', technologies: ['wind'], min: 0.3 }],
        reserveMargins: [{ name: 'firm', margin: 0.2, derating: { gas: 1 } }],
      }),
      method,
    );
    expectNear(payments.energy, 50 * 100 * YEAR);
    expectNear(payments.targets, 10 * 30 * YEAR);
    expectNear(payments.margins, 30_000 * 120);
    expectNear(payments.cost, payments.energy + payments.targets + payments.margins);
    expectNear(of('wind').targetPayments, payments.targets);
    expect([of('gas').causes, of('wind').causes]).toEqual([[], []]);
    const near = (value) => expect.closeTo(value, 2);
    expect(summary.targets).toMatchObject([
      { kind: 'min share', required: 0.3, reached: near(0.3), shortfall: near(0), price: near(10) },
      { kind: 'reserve margin', required: near(120), reached: near(120), price: near(30_000) },
    ]);
  });

  const seeds = Array.from({ length: Number(process.env.CENTRECUT_RANDOM_CASES ?? 4) }, (_, k) => k + 2);
  const GAP = 1e-6;

  test.each(seeds)('random case %i: whatever has no cause for a rent earns its cost', async (seed) => {
    const green = withGreenField(randomCase(seed), seed);
    const planning = seed % 4 < 2 ? green : withTargetsAndFlexibility(green, seed);
    const { summary, accounts, payments } = await settle(planning, method, GAP);
    const tolerance = 2 * GAP * Math.abs(summary.objective) + 1e-8 * payments.energy;
    const free = accounts.filter(({ causes }) => causes.length === 0);
    expect(free.filter((account) => account.fixedCost > 100 * tolerance)).not.toEqual([]);
    expect(free.filter((account) => Math.abs(revenueOf(account) - costOf(account)) > tolerance)).toEqual([]);
    expect(Math.abs(payments.cost - summary.objective)).toBeLessThan(tolerance);
    expectNear(
      payments.energy + payments.margins + payments.targets,
      payments.cost + payments.co2Rent + total(accounts, 'rent'),
    );
    // The permits are worth the cap times its price, in each year of each node.
    const rate = planning.discountRate;
    const years = ({ year }) => {
      const end = summary.periods.find((start) => start > year) ?? summary.horizon;
      return Array.from({ length: end - year }, (_, k) => (1 + rate) ** (2030 - year - k)).reduce((a, b) => a + b);
    };
    const permits = summary.co2.map((row) => ({ worth: row.probability * years(row) * row.shadowPrice * row.cap }));
    expect(Math.abs(payments.co2Rent - total(permits, 'worth'))).toBeLessThan(tolerance);
  });
});

/** Adds plant that nothing limits, so that some is built freely, and makes every other case averse to risk. */
function withGreenField(planning, seed) {
  const { generators, storage, links } = planning;
  return {
    ...planning,
    risk: seed % 2 ? { cvar: 0.6, weight: 0.5 } : undefined,
    generators: [
      ...generators,
      { name: 'new gas', fuel: 'gas', efficiency: 0.55, capitalCost: 3e5, upkeep: 1e4, lifetime: 12, rampUp: 0.4 },
      { name: 'new wind', profile: 'wind', capitalCost: { value: 7e5, times: 'x' }, lifetime: 25 },
    ],
    storage: [...storage, { name: 'new store', energy: { capitalCost: 2e4 }, powerRatio: 0.5, chargeEfficiency: 0.8 }],
    links: [...links, { name: 'new cable', from: 'A', to: 'B', capitalCost: 5e4, efficiency: 0.97 }],
  };
}

/** Adds each feature that brings prices, costs or rents of its own. Plant without lead time keeps the targets feasible. */
function withTargetsAndFlexibility(planning, seed) {
  const { demands, generators, converters, storage, links } = planning;
  const [first, ...others] = demands;
  const inA = { sites: [{ region: 'A' }] };
  return {
    ...planning,
    stepHours: seed % 3 === 0 ? 2 : 1,
    demands: [{ ...first, curtail: { share: 0.1, price: 90 }, shift: { share: 0.2, hours: 2, cost: 3 } }, ...others],
    generators: [
      ...generators,
      {
        name: 'steam',
        annuity: 2e4,
        leadTime: 0,
        variableCost: 30,
        costProfile: 'load',
        minLoad: 0.5,
        startCost: 20,
        emissions: 0.3,
      },
      { name: 'quick wind', profile: 'wind', annuity: 2e5, leadTime: 0 },
      { name: 'must', capitalCost: 9e5, lifetime: 20, costOfCapital: 0.08, variableCost: 8, minOutput: 0.7, ...inA },
    ],
    converters: [
      ...converters,
      { name: 'stack', input: 'power', output: 'hydrogen', efficiency: 0.6, efficiencyProfile: 'load', annuity: 1e4 },
    ],
    storage: [
      ...storage,
      { name: 'lake', energy: { existing: 2e4 }, power: { existing: 20 }, inflow: 'wind', inflowScale: 15, ...inA },
      { name: 'cavern', carrier: 'hydrogen', energy: { annuity: 5 }, linkSeasons: true, ...inA },
    ],
    links: [
      ...links,
      ...[1, 3].map((reactance) => ({ name: `ac${reactance}`, from: 'A', to: 'B', existing: 5, reactance })),
    ],
    energyShares: [
      {
        name: 'green',
        technologies: ['wind', 'new wind', 'quick wind', 'lake'],
        min: 0.6,
        of: seed % 8 < 4 ? 'demand' : 'generation',
      },
      { name: 'fossil', technologies: ['steam'], max: 0.1, onAverage: true },
    ],
    reserveMargins: [
      { name: 'firm', margin: 0.4, derating: { steam: 0.8, 'new gas': 0.9, ccgt: 0.9, 'new store': 0.5 } },
    ],
  };
}
