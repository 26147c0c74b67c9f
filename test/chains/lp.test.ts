import { describe, expect, test } from 'vitest';
import { solveProgram } from '@centrecut/benders';
import { largestMagnitude, undecomposed, type SolveOptions } from '@centrecut/program';
import { describeStructure } from '@centrecut/structure';
import { disguised, randomDisguise } from '../support/disguises.ts';
import { randomProgram } from '../support/random-program.ts';
import { scratchFolder } from '../support/scratch.ts';
import { asOneFile, shuffled, storageLp } from '../support/storage-lp.ts';
import { expectCertified, expectTrueBounds, forSeeds, LONG } from '../support/true-bounds.ts';

const GAP = 1e-3;
const exactly = async (program) => (await solveProgram(program, { method: 'monolithic', gap: 0 })).result;

async function expectSolved(program, optimum: number, options: SolveOptions, context = {}) {
  const outcome = await solveProgram(program, { certificate: true, ...options }, context);
  expect(outcome.result.status).toBe('optimal');
  expectTrueBounds(outcome, program, optimum);
  expectCertified(outcome, program, options.gap ?? GAP, scratchFolder());
  return outcome;
}

test('the capacities, the links and the cap are found from the matrix, in any order', () => {
  const program = storageLp(1, { hours: 2000, regions: 3 });
  const counts = (lines: string[]) => lines.slice(1).map((line) => Number(/: (\d+)/.exec(line)[1]));
  const found = describeStructure(program);
  expect(found.at(-1)).toContain('(co2)');
  for (const lines of [found, describeStructure(shuffled(program, 2))]) {
    const [blocks, capacities, links, budgets] = counts(lines);
    expect({ capacities, links, budgets }).toEqual({ capacities: 11, links: 3 * blocks, budgets: 1 });
    expect(blocks).toBeGreaterThanOrEqual(4);
  }
});

describe.each(['barrier', 'benders'] as const)('--method %s on chained blocks', (method) => {
  test('has the undecomposed optimum, with a certificate, whatever the order, units and limits', async () => {
    const seen = await forSeeds(LONG ? 200 : 6, async (seed) => {
      const tame = storageLp(seed, { hours: 200, regions: 1 + (seed % 3), cap: [0.02, 0.2][seed % 2] });
      const program = shuffled(disguised(tame, randomDisguise(seed, true, 1), seed), seed);
      const { result } = await expectSolved(program, (await exactly(tame)).objective, { method });
      return result.method.name;
    });
    expect(seen[method]).toBeGreaterThanOrEqual(LONG ? 170 : 5);
  });

  test('builds whole units', async () => {
    const program = storageLp(3, { hours: 200, unit: 250 });
    const { result } = await expectSolved(program, (await exactly(program)).objective, { method });
    expect([0, 1].map((region) => result.solution[`gas ${region}`] % 1)).toEqual([0, 0]);
  });

  test('calls a cap that cannot be met infeasible', async () => {
    const program = storageLp(4, { hours: 200, mostWind: 500 });
    expect((await solveProgram(program, { method })).result).toMatchObject({ status: 'infeasible', objective: null });
  });

  test('calls a plant that pays for itself unbounded', async () => {
    const program = storageLp(5, { hours: 200 });
    program.master.cost[0] = -1;
    expect((await solveProgram(program, { method })).result).toMatchObject({ status: 'unbounded', bound: null });
  });

  test('gives no false bound on random programs with wild numbers', { timeout: 0 }, async () => {
    const count = LONG ? 3000 : 100;
    const seen = await forSeeds(count, async (seed) => {
      const tame = asOneFile(randomProgram(seed));
      const { rowStarts } = undecomposed(randomProgram(seed));
      tame.master.integer = undefined;
      const known = await exactly(tame);
      const disguise = randomDisguise(seed, known.objective !== null, largestMagnitude(tame.master.cost));
      const program = disguised(tame, disguise, seed);
      // Few programs so small would be split unless their blocks were given.
      const rowBlocks = Int32Array.from(tame.master.rowNames, (_, row) => rowStarts.findLastIndex((at) => at <= row));
      if (seed % 4 !== 0) program.hints = { rowBlocks };
      const outcome = await solveProgram(program, { method, gap: 1e-5, certificate: true });
      const { status } = outcome.result;
      if (known.objective !== null) expectTrueBounds(outcome, program, known.objective);
      if (status === 'iteration-limit') return 'unsolved';
      expect(status).toBe(known.status);
      if (status === 'optimal') expectCertified(outcome, program, 1e-5, scratchFolder());
      return outcome.result.method.name;
    });
    expect(seen.unsolved ?? 0).toBeLessThanOrEqual(count / 50);
    expect(seen[method]).toBeGreaterThan(count / 10);
  });
});

test('with no method, a large program is split, and its price of CO2 is the undecomposed one', async () => {
  const program = storageLp(6, { hours: 1500 });
  const reference = await solveProgram(program, { method: 'monolithic' });
  const outcome = await expectSolved(program, reference.result.objective, {});
  expect(outcome.result.method).toEqual({ name: 'barrier', reason: expect.stringContaining('chained blocks') });
  expect(outcome.masterDuals.at(-1) / reference.masterDuals.at(-1)).toBeCloseTo(1, 2);
});

test('with no method, a small program is not split, and the result says why', async () => {
  const { result } = await solveProgram(storageLp(7, { hours: 50 }));
  expect(result.method).toEqual({ name: 'monolithic', reason: 'The program was not split: it is small.' });
});

test('the number of threads changes no digit', async () => {
  const program = storageLp(8);
  const [one, three] = [
    await solveProgram(program, { method: 'barrier' }, { threads: 1 }),
    await solveProgram(program, { method: 'barrier' }, { threads: 3 }),
  ];
  expect([three.plan, three.masterDuals, three.result.bound]).toEqual([one.plan, one.masterDuals, one.result.bound]);
});

test('a run that is stopped early has true bounds, and a feasible plan if any', async () => {
  const program = storageLp(9);
  const { objective } = await exactly(program);
  const plans = [];
  for (const maxIterations of [2, 8, 14]) {
    const outcome = await solveProgram(program, { method: 'barrier', maxIterations, gap: 1e-8, certificate: true });
    expect(outcome.result).toMatchObject({ status: 'iteration-limit', iterations: maxIterations });
    expectTrueBounds(outcome, program, objective);
    if (outcome.plan) expectCertified(outcome, program, 1e-8, scratchFolder());
    plans.push(outcome.plan);
  }
  expect(plans.at(-1)).toBeDefined();
});
