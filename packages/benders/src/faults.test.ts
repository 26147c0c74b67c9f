import { afterEach, describe, expect, it, vi } from 'vitest';
import { InlineEvaluator } from '@centrecut/blocks';
import { dot, pack, ProgramBuilder, RunError, unpack } from '@centrecut/program';
import { expansionProgram } from '../../../test/support/expansion-program.ts';
import { solveProgram } from './index.ts';
import { withinBounds } from './master/master-rows.ts';
import { MasterSolver } from './master/master-solver.ts';

/**
 * Buy x at 1, and sell min(x, demand) at 3; demand is 10 or 20. Each unit up to 10 gains 2, and up to 20 gains 0.5, so
 * the optimum is x = 20 at a cost of -25. Recourse is negative, and the sales are free variables.
 */
function newsvendor({ scale = 1, constant = 0, price = 1, integerSales = false } = {}) {
  const builder = new ProgramBuilder('newsvendor', scale);
  const x = builder.variable('x', { cost: price });
  builder.addConstant(constant);
  for (const demand of [10, 20]) {
    builder.block({ name: `demand ${demand}`, weight: 0.5 }, (block) => {
      const [sales, left] = [block.column(-3, -Infinity, demand), block.column()];
      if (integerSales) block.makeInteger(sales);
      block.term(sales, 1).term(left, 1).link(x, -1).endRow(0, 0);
    });
  }
  return builder.finish();
}

afterEach(() => vi.restoreAllMocks());

describe('faults that other solvers have had', () => {
  it('refuses integer recourse, which the undecomposed method solves', async () => {
    const program = newsvendor({ integerSales: true });
    await expect(solveProgram(program)).rejects.toThrow(/demand 10 has integer variables.*--method monolithic/);
    expect((await solveProgram(program, { method: 'monolithic' })).result.objective).toBeCloseTo(-25, 6);
  });

  it('assumes no floor under negative recourse, and has free variables in its cuts', async () => {
    const { result, history } = await solveProgram(newsvendor(), { gap: 1e-8 });
    expect(result.objective).toBeCloseTo(-25, 6);
    expect(result.solution.x).toBeCloseTo(20, 5);
    for (const { lower } of history) expect(lower ?? -Infinity).toBeLessThanOrEqual(-25 + 1e-9);
  });

  it('converges from an unbounded master, with no bound until it has a true one', async () => {
    // x earns 1, and each unit beyond a billion costs 2: far outside any box that one might assume.
    const builder = new ProgramBuilder('far optimum');
    const x = builder.variable('x', { cost: -1 });
    builder.block(
      { name: 'overtime', weight: 1 },
      (block) => void block.term(block.column(2), 1).link(x, -1).endRow(-1e9, Infinity),
    );
    const { result, history } = await solveProgram(builder.finish(), { gap: 1e-8 });
    expect(result.objective! / -1e9).toBeCloseTo(1, 7);
    for (const { lower } of history) expect(lower ?? -Infinity).toBeLessThanOrEqual(-1e9 + 1e-3);
  });

  it('keeps the bound above the objective when maximising', async () => {
    const { result, history } = await solveProgram(newsvendor({ scale: -1 }), { maxIterations: 1 });
    expect(result.status).toBe('iteration-limit');
    expect(result.objective).toBeLessThan(25);
    expect(result.bound).toBeGreaterThanOrEqual(25);
    expect(history[0]).toMatchObject({ lower: result.objective, upper: result.bound });
  });

  it('has a gap at an optimum of zero', async () => {
    const { result } = await solveProgram(newsvendor({ constant: 25 }), { gap: 1e-6 });
    expect(result.status).toBe('optimal');
    expect(Math.abs(result.objective!)).toBeLessThanOrEqual(1e-6);
    expect(result.gap).toBeLessThanOrEqual(1e-6);
  });

  it('sends blocks no point outside its bounds', async () => {
    const program = expansionProgram({ seed: 1 });
    expect(
      withinBounds(
        program.master,
        program.master.colLower.map((lower) => lower - 1e-9),
      ),
    ).toEqual(program.master.colLower);
    const inner = new InlineEvaluator(program);
    const evaluate = vi.fn(inner.evaluate.bind(inner));
    await solveProgram(program, { centre: 'highs' }, { evaluator: { evaluate } });
    const { colLower, colUpper } = program.master;
    expect(evaluate.mock.calls.length).toBeGreaterThan(3);
    for (const [{ point }] of evaluate.mock.calls)
      expect(point.every((v, j) => v >= colLower[j] && v <= colUpper[j])).toBe(true);
  });

  it.each([1e-14, -1e-14])('counts a slope of %d, which HiGHS drops, in the bound', async (slope) => {
    const builder = new ProgramBuilder('tiny slope');
    builder.variable('x', { lower: -1e8, upper: 1e8 });
    const solver = new MasterSolver({ own: builder.finish().master, offset: 0, groupLinks: [Int32Array.of(0)] });
    const cuts = [{ group: 0, constant: 5e-6, slopes: Float64Array.of(slope) }];
    const { bound } = await solver.solve({ cuts, magnitude: 100, accuracy: 0, seconds: Infinity });
    solver.dispose();
    expect(bound / 4e-6).toBeCloseTo(1, 9);
  });

  it('reports the best point, not the last, with parts that add up', async () => {
    const program = expansionProgram({ seed: 2, plants: 40, seasons: 1 });
    const inner = new InlineEvaluator(program);
    const costs: number[] = [];
    const costOf = (x: Float64Array, parts: { value: number }[]) =>
      parts.reduce((sum, { value }, b) => sum + program.blocks[b].weight * value, dot(program.master.cost, x));
    const stop = new AbortController();
    const evaluate: InlineEvaluator['evaluate'] = async (request) => {
      const answers = await inner.evaluate(request);
      if (costOf(request.point, answers) > Math.min(...costs)) stop.abort();
      costs.push(costOf(request.point, answers));
      return answers;
    };
    const { result, plan, blocks } = await solveProgram(
      program,
      { stabilisation: 'none' },
      { evaluator: { evaluate }, signal: stop.signal },
    );
    expect(result.status).toBe('cancelled');
    expect(result.objective).toBe(Math.min(...costs));
    expect(result.objective).toBeLessThan(costs.at(-1)!);
    expect(costOf(plan!, blocks!)).toBe(result.objective);
  });

  it('fails, and does not hang, when the evaluator throws', async () => {
    const evaluator = { evaluate: () => Promise.reject(new RunError('thread lost')) };
    await expect(solveProgram(newsvendor(), {}, { evaluator })).rejects.toThrow('thread lost');
  });

  it('has a plan and a checkpoint when the time runs out in mid-iteration', async () => {
    const program = expansionProgram({ seed: 3 });
    const inner = new InlineEvaluator(program);
    const records: Uint8Array[] = [];
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    const evaluate: InlineEvaluator['evaluate'] = (request, signal) => {
      if (request.iteration === 4) vi.advanceTimersByTime(1e6);
      return inner.evaluate(request, signal);
    };
    const context = { evaluator: { evaluate }, onCheckpoint: (record: Uint8Array) => void records.push(record) };
    const { result, plan } = await solveProgram(program, { timeLimit: 1000 }, context).finally(() =>
      vi.useRealTimers(),
    );
    expect(result).toMatchObject({ status: 'time-limit', iterations: 3, objective: expect.any(Number) });
    expect([plan?.length, records.length]).toEqual([program.master.cost.length, 3]);

    const resumed = await solveProgram(program, { gap: 1e-7 }, { resume: records });
    const reference = await solveProgram(program, { method: 'monolithic' });
    expect(resumed.history[2].upper).toBe(result.objective);
    expect(resumed.result.objective! / reference.result.objective!).toBeCloseTo(1, 6);

    const damaged = unpack(records[0]) as { cuts: { group: number }[] };
    damaged.cuts[0].group = 1e6;
    await expect(solveProgram(program, {}, { resume: [pack(damaged)] })).rejects.toThrow(/does not fit this program/);
  });

  it('asks little of the MIP master at first, and more as the gap closes', async () => {
    const solve = vi.spyOn(MasterSolver.prototype, 'solve');
    const { result } = await solveProgram(expansionProgram({ seed: 4, fixedCosts: true }), { gap: 1e-6 });
    const gaps = solve.mock.calls.flatMap(([{ mip }]) => mip?.gap ?? []);
    expect(result.status).toBe('optimal');
    expect(gaps[0]).toBe(Infinity);
    expect(gaps.at(-1)).toBeLessThan(1e-3 * result.objective!);
  });
});

describe('infeasible programs', () => {
  it.each(['benders', 'monolithic'] as const)(
    'name the rows and blocks in conflict, and no others (%s)',
    async (method) => {
      const builder = new ProgramBuilder('conflict');
      const [x, y] = [builder.variable('x', { cost: 1 }), builder.variable('y', { cost: 1 })];
      builder.constraint('land', [[x, 1]], -Infinity, 5);
      builder.constraint('harmless', [[y, 1]], -Infinity, 5);
      for (const need of [3, 8]) {
        builder.block({ name: `need ${need}`, weight: 1 }, (block) => {
          const [a, b] = [block.column(1), block.column(1)];
          block.term(a, 1).term(b, 1).endRow(need, Infinity);
          block.term(a, 1).term(b, 1).link(x, -1).endRow(-Infinity, 0);
        });
      }
      const { result } = await solveProgram(builder.finish(), { method });
      expect(result.status).toBe('infeasible');
      expect(result.diagnosis).toContain('master row land and block need 8 together');
    },
  );
});
