import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { load, solve, verify } from '../../packages/api/src/library.ts';
import { baker } from '../support/baker.ts';
import { centrecut, ROOT } from '../support/centrecut.ts';
import { folderWith } from '../support/folder-with.ts';
import { scratchFolder } from '../support/scratch.ts';
import { BAKERY_LP } from '../support/single-files.ts';
import { writeNewsvendor } from './newsvendor.ts';

function newsvendor(options = {}) {
  const cwd = scratchFolder();
  const optimum = writeNewsvendor(join(cwd, 'news'), { products: 5, scenarios: 6, ...options });
  return { cwd, optimum, input: join(cwd, 'news'), out: join(cwd, 'out') };
}

async function certified(model, options = {}, out = join(scratchFolder(), 'out')) {
  const result = await solve(model, { threads: 1, certificate: true, out, ...options });
  const verdict = await verify(model, out);
  expect(verdict.problems).toEqual([]);
  expect(verdict.objective).toBeCloseTo(result.objective!, 6);
  return { result, verdict };
}

describe('an honest result holds', () => {
  test.for([{}, { preset: 'paper' }, { oracles: 'on' }, { method: 'monolithic' }, { maxIterations: 1 }])(
    'with %j',
    async (options) => {
      const { input, optimum } = newsvendor();
      const { result, verdict } = await certified(await load(input), options);
      expect(verdict.boundRestsOn).toBe('duality');
      expect(verdict.bound).toBeGreaterThanOrEqual(result.bound! - 1e-6);
      expect(verdict.bound).toBeLessThanOrEqual(optimum + 1e-6);
    },
  );

  test('for a maximisation', async () => {
    expect((await certified(baker(), { gap: 1e-9 })).verdict.bound).toBeCloseTo(115);
  });

  test('with risk aversion', async () => {
    const { input, optimum } = newsvendor();
    expect((await certified(await load(input, { cvar: 0.5 }))).verdict.bound).toBeGreaterThan(optimum);
  });

  test('when stopped, and when resumed', async () => {
    const { cwd, optimum } = newsvendor();
    const solving = ['solve', 'news', '--out', 'out', '--threads', '1', '--certificate'];
    expect((await centrecut([...solving, '--max-iterations', '1'], cwd)).status).toBe(4);
    expect((await centrecut(['verify', 'news', 'out'], cwd)).status).toBe(0);
    expect((await centrecut([...solving, '--resume', '--gap', '1e-8'], cwd)).status).toBe(0);
    const { status, stdout } = await centrecut(['verify', 'news', 'out', '--json'], cwd);
    expect([status, JSON.parse(stdout).bound]).toEqual([0, expect.closeTo(optimum, 4)]);
  });

  test('with integers, and says what rests on branch and bound', async () => {
    const cwd = folderWith({ 'a.lp': BAKERY_LP.replace('<= 18', '<= 17.5').replace(' pies\nEnd', ' loaves\nEnd') });
    await certified(await load(join(cwd, 'a.lp')), { gap: 0 }, join(cwd, 'out'));
    const { status, stdout } = await centrecut(['verify', 'a.lp', 'out'], cwd);
    expect([status, stdout]).toEqual([0, expect.stringMatching(/Relaxed bound +28\.5.*\n.*27\.75.*branch and bound/)]);
    expect((await centrecut(['verify', 'a.lp', 'out', '--relax'], cwd)).status).toBe(5);
  });
});

test('any change to a saved result is rejected', async () => {
  const { cwd, input, out } = newsvendor();
  const model = await load(input);
  await certified(model, {}, out);
  const honest = JSON.parse(readFileSync(join(out, 'result.json'), 'utf8'));
  const { objective, bound, solution } = honest;
  const changes = [
    { objective: objective * (1 - 1e-6) },
    { objective: bound, gap: 0 },
    { objective: null },
    { objective: undefined },
    { objective: String(objective) },
    { bound: objective + 1 },
    { bound: bound - 1 },
    { bound: undefined },
    { gap: 0.5 },
    { status: 'infeasible' },
    { solution: {} },
    { solution: null },
    ...[undefined, null, 'NaN', solution.BUY0 + 1e-3].map((BUY0) => ({ solution: { ...solution, BUY0 } })),
    { solution: { ...solution, BUY0: solution.BUY1, BUY1: solution.BUY0 } },
    { solution: { ...solution, BUY9: 1 } },
  ].map((change) => JSON.stringify({ ...honest, ...change }));
  // Python writes NaN bare, which is no JSON.
  for (const text of [...changes, JSON.stringify(honest).replace(/"BUY0":[^,]*/, '"BUY0":NaN')]) {
    writeFileSync(join(out, 'result.json'), text);
    expect((await verify(model, out)).holds, text).toBe(false);
  }
  const { status, stdout } = await centrecut(['verify', 'news', 'out'], cwd);
  expect([status, stdout]).toEqual([5, expect.stringContaining('The result does not hold')]);
});

test('a certificate of version 1 still holds', async () => {
  const out = scratchFolder();
  cpSync(join(ROOT, 'packages/api/fixtures/certificate-v1'), out, { recursive: true });
  expect(await verify(baker(), out)).toMatchObject({ holds: true, bound: expect.closeTo(115) });
});
