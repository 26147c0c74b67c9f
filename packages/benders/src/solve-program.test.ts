import { afterEach, describe, expect, it, vi } from 'vitest';
import { LpInstance } from '@centrecut/lp';
import { dot, unpack, type Outcome, type Program, type SolveOptions } from '@centrecut/program';
import { expansionProgram } from '../../../test/support/expansion-program.ts';
import { powerSystem } from '../../../test/support/power-system.ts';
import { scratchFolder } from '../../../test/support/scratch.ts';
import { expectCertified } from '../../../test/support/true-bounds.ts';
import { Barrier } from './centre/barrier.ts';
import { tieredMeans } from './centre/tiered-means.ts';
import { cutGroups } from './cuts/cut-groups.ts';
import { solveProgram, workingProgram } from './index.ts';
import { Oracles } from './oracles/oracles.ts';
import { SolverThread } from './threads/solver-thread.ts';

/** Solves by Benders, and holds every iteration's bounds and the plan's cost against the undecomposed optimum. */
async function checked(program: Program, options: SolveOptions, context = {}): Promise<Outcome> {
  const optimum = (await solveProgram(program, { method: 'monolithic', gap: 0 })).result.objective!;
  const outcome = await solveProgram(program, options, context);
  const { result, history, plan, blocks } = outcome;
  expect(result.status).toBe('optimal');
  expect(result.gap).toBeLessThanOrEqual(options.gap!);
  for (const { lower, upper } of [...history, { lower: result.bound, upper: result.objective }]) {
    expect(lower ?? 0).toBeLessThanOrEqual(optimum * (1 + 1e-8));
    expect(upper ?? Infinity).toBeGreaterThanOrEqual(optimum * (1 - 1e-8));
  }
  const parts = blocks!.reduce(
    (sum, { value }, b) => sum + program.blocks[b].weight * value,
    dot(program.master.cost, plan!),
  );
  expect(parts / result.objective!).toBeCloseTo(1, 9);
  return outcome;
}

afterEach(() => vi.restoreAllMocks());

describe('solveProgram', () => {
  describe('with a large master', () => {
    const large = (seed) => expansionProgram({ seed, plants: 100, seasons: 10, years: 5 });

    it('proves a fine gap, with a bound that rises in steps', async () => {
      const { history } = await checked(large(1), { gap: 1e-5 });
      expect(new Set(history.map(({ lower }) => lower)).size).toBeLessThan(history.length);
    });

    it('proves the usual gap from aggregated cuts alone, with budgets that have no bounds', async () => {
      const run = Object.getOwnPropertyDescriptor(SolverThread.prototype, 'run').value;
      vi.spyOn(SolverThread.prototype, 'run').mockImplementation(async function (task, ...rest) {
        return task.kind === 'master' ? undefined : run.call(this, task, ...rest);
      });
      await checked(large(2), { gap: 1e-3, maxIterations: 28 });
    });

    async function stopped(program, options) {
      const records = [];
      await solveProgram(program, options, { onCheckpoint: (record) => void records.push(record) });
      return records;
    }

    it('resumes without solving the master whole', async () => {
      const resume = await stopped(large(2), { maxIterations: 10 });
      const run = vi.spyOn(SolverThread.prototype, 'run');
      const { result } = await solveProgram(large(2), { maxIterations: 2 }, { resume });
      expect([result.iterations, run.mock.calls.length]).toEqual([12, 0]);
      await checked(large(2), { gap: 1e-3 }, { resume });
    });

    it("proves a finished run's bound again when it is resumed, since the prices need the proof", async () => {
      const resume = await stopped(large(2), {});
      const program = large(2);
      const run = vi.spyOn(SolverThread.prototype, 'run');
      const outcome = await solveProgram(program, { certificate: true }, { resume });
      // Each iteration left 50 cuts, and the master is never solved with them all.
      for (const [{ request }] of run.mock.calls) expect(request.cuts.length).toBeLessThan(25 * resume.length);
      expect(outcome.result).toMatchObject({ status: 'optimal', iterations: resume.length });
      expectCertified(outcome, program, 1e-3, scratchFolder());
    });

    it("resumes a relaxation from its best plan, and rounds that with no need of the master's MIP", async () => {
      const program = powerSystem(1, { plants: 25, blocks: 200, hours: 1, fixedCost: 3 });
      const records = await stopped(program, { gap: 0.01 });
      const run = vi.spyOn(SolverThread.prototype, 'run');
      // The first two plans are the start and the early rounding, so this stops within the relaxation.
      const plans = records.flatMap((record, k) => (unpack(record).best ? [k] : []));
      await checked(program, { gap: 0.01 }, { resume: records.slice(0, plans[2]) });
      expect(run.mock.calls.filter(([{ request }]) => request?.mip)).toEqual([]);
    });

    it('takes more means for each block once an aggregation has proved weak', async () => {
      const aggregated = vi.spyOn(Barrier.prototype, 'aggregatedCuts');
      await checked(large(2), { gap: 1e-6 });
      expect(aggregated.mock.calls[0]).toEqual([1]);
      expect(aggregated.mock.calls.at(-1)[0]).toBeGreaterThan(1);
    });

    it('keeps its bounds true whatever the multipliers are, and falls back on the master with every cut', async () => {
      const weights = [NaN, -1, 1, 0, Infinity];
      vi.spyOn(Barrier.prototype, 'aggregatedCuts').mockImplementation(function () {
        return this.groups.flatMap(({ cuts }, group) => {
          const wrong = Float64Array.from(cuts, (_, i) => weights[i % 5]);
          return tieredMeans(cuts, wrong, 2).map((mean) => ({ group, ...mean }));
        });
      });
      const run = vi.spyOn(SolverThread.prototype, 'run');
      await checked(large(2), { gap: 1e-3 });
      expect(run.mock.calls.map(([{ kind }]) => kind)).toContain('master');
    });
  });

  it.each([1, 2, 3, 4])('proves true bounds with enough integers for a cutoff (seed %d)', async (seed) => {
    const program = expansionProgram({ seed, plants: 18, fixedCosts: true });
    const { plan } = await checked(program, { gap: 10 ** -(1 + seed) });
    expect(plan!.every((value, j) => !program.master.integer![j] || Number.isInteger(value))).toBe(true);
  });

  it.each(['newton', 'highs'] as const)(
    'solves the blocks strictly inside the bounds, with the %s centre',
    async (centre) => {
      const program = expansionProgram({ seed: 5, plants: 40 });
      await checked(program, { gap: 1e-6, centre });
      const { solution } = (await solveProgram(program, { centre, maxIterations: 2 })).result;
      // The first plant is forbidden to grow.
      for (let p = 1; p < 40; p++)
        expect(Math.min(solution[`build ${p}`], 60 - solution[`build ${p}`])).toBeGreaterThan(1e-3);
    },
  );

  it('joins each node under the paper preset, and still reports by the original blocks', async () => {
    const program = expansionProgram({ seed: 6, years: 3 });
    const joined = workingProgram(program, { preset: 'paper' });
    expect(joined.blocks.map(({ name }) => name)).toEqual(['year 0', 'year 1', 'year 2']);
    expect(joined.master.budget).not.toContain(1);
    const { plan, blocks } = await checked(program, { gap: 1e-6, preset: 'paper', hourly: true });
    program.blocks.forEach(({ links, template }, b) => {
      expect(blocks![b].outputs[0]).toBeLessThanOrEqual(plan![links.at(-1)!] + 1e-6);
      expect(blocks![b].columns).toHaveLength(program.templates[template].cost.length);
    });
  });

  it('needs fewer iterations from the hints of a solve before', async () => {
    const program = expansionProgram({ seed: 7 });
    const first = await checked(program, { gap: 1e-5, keepHints: true });
    const second = await checked({ ...program, hints: first.hints }, { gap: 1e-5 });
    expect(second.result.iterations).toBeLessThan(first.result.iterations / 2);
  });

  it('scales the master by its hinted cuts, before any plan has shown the size of the objective', async () => {
    const program = expansionProgram({ seed: 7 });
    const { hints, result } = await solveProgram(program, { gap: 1e-7, keepHints: true });
    const create = vi.spyOn(LpInstance.prototype, 'create');
    const hinted = await solveProgram({ ...program, objectiveScale: 1e9, hints: { cuts: hints!.cuts } }, { gap: 1e-7 });
    expect(Math.max(...create.mock.calls[0][0].rowLower)).toBeLessThan(1e9);
    create.mockRestore();
    expect(hinted.result.objective! / 1e9 / result.objective!).toBeCloseTo(1, 6);
  });

  it('gives the same run twice', async () => {
    const program = expansionProgram({ seed: 8, years: 2 });
    const [a, b] = [await solveProgram(program), await solveProgram(program)];
    expect(b.plan).toEqual(a.plan);
  });
});

describe('adaptive oracles', () => {
  const program = expansionProgram({ seed: 9, seasons: 2, years: 60 });

  it('solve fewer blocks, with bounds as true', async () => {
    const [on, off] = [
      await checked(program, { gap: 1e-3, oracles: 'on' }),
      await checked(program, { gap: 1e-3, oracles: 'off' }),
    ];
    expect(on.result.blockSolves).toBeLessThan(off.result.blockSolves / 2);
  });

  it('give up early on a plan that will not do, and solve no block twice in proving one', async () => {
    // Every sampled plan now looks good enough to prove.
    const sample = Object.getOwnPropertyDescriptor(Oracles.prototype, 'sample').value;
    vi.spyOn(Oracles.prototype, 'sample').mockImplementation(async function (...given) {
      return { ...(await sample.apply(this, given)), error: 0 };
    });
    const { history } = await checked(program, { gap: 1e-3, oracles: 'on' });
    const solves = history.map(({ blockSolves }, k) => blockSolves - (history[k - 1]?.blockSolves ?? 0));
    const count = program.blocks.length;
    expect(solves.slice(1).filter((solved) => solved >= count / 20 && solved < count / 3)).not.toEqual([]);
    expect(Math.max(...solves)).toBe(count);
  });

  it('leave an evaluated plan at a limit', async () => {
    const { result } = await solveProgram(program, { oracles: 'on', maxIterations: 3 });
    expect(result).toMatchObject({ status: 'iteration-limit', iterations: 3, objective: expect.any(Number) });
  });

  it('stay off where blocks are cheap, or have no siblings', () => {
    expect(Oracles.of(program)).toBeUndefined();
    expect(Oracles.of(expansionProgram({ seed: 9 }), 'on')).toBeUndefined();
  });
});

describe('cut groups', () => {
  it('keep blocks with different links apart, unless a count is given', async () => {
    const program = expansionProgram({ seed: 10, years: 3 });
    expect(cutGroups(program)).toHaveLength(12);
    expect(cutGroups(program, 5).map(({ blocks }) => blocks.length)).toEqual([2, 2, 3, 2, 3]);
    await checked(program, { gap: 1e-5, cutGroups: 5 });
  });

  it('gather thousands of scenarios into a few hundred', () => {
    const program = expansionProgram({ seed: 10 });
    const groups = cutGroups({ ...program, blocks: Array.from({ length: 5000 }, () => program.blocks[0]) });
    expect(groups.length).toBeLessThanOrEqual(256);
    expect(groups.flatMap(({ blocks }) => blocks)).toHaveLength(5000);
  });
});
