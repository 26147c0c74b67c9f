import { join } from 'node:path';
import { replicate } from '@centrecut/analysis';
import { solveProgram } from '@centrecut/benders';
import { readSmps } from '@centrecut/formats';
import { withCvar } from '@centrecut/program';
import { describe, expect, test } from 'vitest';
import { folderWith, NEWSVENDOR } from '../support/model-files.ts';
import { outsideData } from '../support/outside-data.ts';
import { near, studySmps } from './study.ts';

const corpus = outsideData('corpus');

/** Demand is 10, 20 or 60, with mean 27.5. */
function newsvendor(change = {}) {
  const files = { ...NEWSVENDOR, 'news.sto': NEWSVENDOR['news.sto'].replace('30.0', '60.0') };
  for (const [name, edit] of Object.entries(change)) files[name] = edit(files[name]);
  return join(folderWith(files), 'news.cor');
}

const maximising = (core) =>
  core
    .replace('ROWS', 'OBJSENSE\n    MAX\nROWS')
    .replace('COST               1.0', 'COST              -1.0')
    .replace('-3.0', ' 3.0');
const integerOrders = (core) => core.replace('ENDATA', 'BOUNDS\n UI BND       X                100.0\nENDATA');
const uniform = (stoch) => stoch.replace(/INDEP[^]*ENDATA/, 'INDEP UNIFORM\n RHS DEMAND 0 SELL 90\nENDATA');

describe.each([
  ['minimising', -1, {}],
  ['maximising', 1, { 'news.cor': maximising }],
])('the newsvendor, %s', (_, sign, change) => {
  // Ordering the mean earns 3 × 19.375 − 27.5; ordering 20 earns 32.5; foresight earns twice the demand.
  test.each([{}, { method: 'benders', gap: 1e-9 }])('has its worked figures with %j', async (options) => {
    const [ev, eev, sp, ws] = [55, 30.625, 32.5, 55].map((profit) => sign * profit);
    const vss = await studySmps('vss', newsvendor(change), undefined, { options });
    expect(vss).toMatchObject(near({ ev, eev, sp, vss: 1.875, sign: 'positive' }));
    const evpi = await studySmps('evpi', newsvendor(change), undefined, { options });
    const scenarios = [20, 40, 120].map((profit) => ({ objective: sign * profit }));
    expect(evpi).toMatchObject(near({ ws, sp, evpi: 22.5, scenarios }));
  });

  test('stopped early, its intervals still hold the figures', async () => {
    const { status, intervals } = await studySmps('evpi', newsvendor(change), undefined, {
      options: { maxIterations: 2 },
    });
    expect(status).toBe('iteration-limit');
    expect(intervals.sp.lower).toBeLessThanOrEqual(sign * 32.5);
    expect(intervals.sp.upper).toBeGreaterThanOrEqual(sign * 32.5);
    expect(intervals.evpi.lower).toBeLessThanOrEqual(22.5);
    expect(intervals.evpi.upper).toBeGreaterThanOrEqual(22.5);
  });

  // With demand uniform on [0, 90], the best order is 60 and earns 60. Its worse half earns most at 30, namely 30.
  test.each([
    [undefined, 60],
    [{ cvar: 0.5, weight: 1 }, 30],
  ])('replications bracket the true optimum, with risk %j', async (risk, profit) => {
    const { stochastic } = readSmps(newsvendor({ ...change, 'news.sto': uniform }));
    const sample = { samples: 40 };
    const program = risk ? withCvar(stochastic.program(sample), risk) : stochastic.program(sample);
    const { plan } = await solveProgram(program);
    const { lower, upper } = await replicate(
      { stochastic, sample, program, plan, risk, replications: 8 },
      { solve: solveProgram },
    );
    expect(lower).toBeLessThan(sign * profit);
    expect(upper).toBeGreaterThan(sign * profit);
    expect(upper - lower).toBeLessThan(25);
  });
});

test('integer orders stay integer with foresight', async () => {
  const path = newsvendor({ 'news.cor': integerOrders, 'news.sto': (stoch) => stoch.replace('10.0', '10.2') });
  const { scenarios } = await studySmps('evpi', path);
  expect(scenarios.map(({ objective }) => objective)).toEqual(near([-20, -40, -120]));
});

test('a sample of thousands is foreseen in batches', async () => {
  const path = newsvendor({ 'news.sto': uniform });
  const sample = { samples: 2100 };
  const { ws, scenarios, solves } = await studySmps('evpi', path, sample);
  const demands = readSmps(path)
    .stochastic.program(sample)
    .blocks.map(({ patches }) => patches.rowUpper.values[0]);
  expect(solves).toBe(3);
  expect(scenarios.map(({ objective }) => objective)).toEqual(near(demands.map((demand) => -2 * demand)));
  expect(ws).toBeCloseTo((-2 * demands.reduce((sum, demand) => sum + demand)) / 2100, 6);
});

test('an order that cannot meet a demand is reported with the scenario', async () => {
  const study = await studySmps('vss', newsvendor({ 'news.cor': (core) => core.replace(' L  DEMAND', ' E  DEMAND') }));
  expect(study).toMatchObject({ status: 'optimal', eev: null, vss: null, sign: 'infinite', sp: near(60 - 82.5) });
  expect(study.infeasible.nodes).toEqual(['scenario 3']);
});

describe.skipIf(!corpus)('the corpus', () => {
  test("Birge and Louveaux's farmer", async () => {
    const path = join(corpus, 'smps/farmer_pysp');
    const { ev, eev, sp, vss } = await studySmps('vss', path);
    expect([ev, eev, sp, vss].map((figure) => figure.toFixed(2))).toEqual([
      '-118600.00',
      '-107240.00',
      '-108390.00',
      '1150.00',
    ]);
    expect((await studySmps('evpi', path)).evpi).toBeCloseTo(7015.56, 2);
  });

  test('three stages: foresight is over whole paths', async () => {
    const path = join(corpus, 'smps/lands_3stage');
    const { ws, sp, scenarios } = await studySmps('evpi', path);
    const alone = [];
    for (const { program } of readSmps(path).stochastic.singleScenarios()) {
      alone.push((await solveProgram(program, { method: 'monolithic' })).result.objective);
    }
    expect(alone).toHaveLength(9);
    expect(scenarios.map(({ objective }) => objective)).toEqual(near(alone));
    expect(ws).toBeLessThan(sp);
  });
});
