import { expect, test } from 'vitest';
import { solveProgram, workingProgram } from '@centrecut/benders';
import { InlineEvaluator } from '@centrecut/blocks';
import { powerSystem } from '../support/power-system.ts';
import { scratchFolder } from '../support/scratch.ts';
import { expectCertified, expectTrueBounds } from '../support/true-bounds.ts';

const optimumOf = async (program) =>
  (await solveProgram(program, { method: 'monolithic', gap: 1e-7 })).result.objective;

/** Also says what the blocks were asked. */
async function watched(program, options) {
  const [inline, requests] = [new InlineEvaluator(workingProgram(program, options)), []];
  const evaluate = (request) => (requests.push(request), inline.evaluate(request));
  return { outcome: await solveProgram(program, options, { evaluator: { evaluate } }), requests };
}

const LARGE_BLOCKS = { plants: 8, blocks: 3, hours: 550 };

test.each([1, 2])('inexact solves of large blocks keep the bounds true, seed %d', async (seed) => {
  const program = powerSystem(seed, LARGE_BLOCKS);
  const { outcome, requests } = await watched(program, { certificate: true });
  expect(requests.filter(({ allowance }) => allowance > 0).length).toBeGreaterThan(3);
  expect(outcome.result.status).toBe('optimal');
  expectTrueBounds(outcome, program, await optimumOf(program));
  expectCertified(outcome, program, 1e-3, scratchFolder());
});

test('a limit among inexact solves leaves an evaluated plan, far better than the first', async () => {
  const program = powerSystem(1, LARGE_BLOCKS);
  const { outcome, requests } = await watched(program, { maxIterations: 5, certificate: true });
  expect(requests.some(({ allowance }) => allowance > 0)).toBe(true);
  expect(outcome.result.objective).toBeLessThan(outcome.history[0].upper / 2);
  expectCertified(outcome, program, 1e-3, scratchFolder());
});

test("the paper's algorithm solves every block exactly", async () => {
  const { requests } = await watched(powerSystem(1, LARGE_BLOCKS), { preset: 'paper', maxIterations: 4 });
  expect(requests.map(({ allowance }) => allowance).filter(Boolean)).toEqual([]);
});

test('integers over inexact solves end at an evaluated plan, within true bounds', async () => {
  const program = powerSystem(3, { ...LARGE_BLOCKS, blocks: 2, fixedCost: 30 });
  const outcome = await solveProgram(program, { certificate: true });
  expect(outcome.result.status).toBe('optimal');
  expectTrueBounds(outcome, program, await optimumOf(program));
  expectCertified(outcome, program, 1e-3, scratchFolder());
});

test.each([1, 2])('a large master with many projects meets its gap by rounding alone, seed %d', async (seed) => {
  const program = powerSystem(seed, { plants: 25, blocks: 200, hours: 1, fixedCost: 3 });
  const outcome = await solveProgram(program, { gap: 0.01, certificate: true });
  expect(outcome.result).toMatchObject({ status: 'optimal', boundRestsOn: 'duality' });
  expectTrueBounds(outcome, program, await optimumOf(program));
  expectCertified(outcome, program, 0.01, scratchFolder());
});

test('a limit within a long relaxation leaves its rounded plan, not the first one', async () => {
  const program = powerSystem(1, { plants: 100, blocks: 50, hours: 42, fixedCost: 3 });
  const outcome = await solveProgram(program, { maxIterations: 6, certificate: true });
  expect(outcome.result.status).toBe('iteration-limit');
  expect(outcome.result.objective).toBeLessThan(outcome.history.at(-1).upper / 2);
  expectCertified(outcome, program, 1e-3, scratchFolder());
});
