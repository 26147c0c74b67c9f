import { afterEach, expect, test, vi } from 'vitest';
import { solveProgram } from '@centrecut/benders';
import { InlineEvaluator } from '@centrecut/blocks';
import { RunError } from '@centrecut/program';
import { Simplex } from '../../packages/blocks/src/simplex.ts';
import { LpModel } from '../../packages/lp/src/model.ts';
import { seeded } from '../support/disguises.ts';
import { expansionProgram } from '../support/expansion-program.ts';
import { randomProgram } from '../support/random-program.ts';
import { expectTrueBounds, forSeeds, LONG } from '../support/true-bounds.ts';

afterEach(() => vi.restoreAllMocks());

const optimumOf = async (program) => (await solveProgram(program, { method: 'monolithic', gap: 0 })).result.objective;

function after(prototype, method: string, change) {
  const honest = prototype[method];
  vi.spyOn(prototype, method).mockImplementation(function (...given) {
    return change(honest.apply(this, given));
  });
}

/** Both simplex methods now return, at times, wrong values, multipliers, objectives and verdicts. Returns a count. */
function startLying(seed: number) {
  const draw = seeded(seed);
  const size = 10 ** -(seed % 7);
  const count = { lies: 0 };
  const lies = () => draw() < 0.3 && ++count.lies;
  const bent = (numbers) =>
    numbers && lies() ? numbers.map((value) => value + size * (Math.abs(value) + 1) * (draw() - 0.5)) : numbers;
  after(
    Simplex.prototype,
    'solve',
    (found) => found && { columns: draw() < 0.05 ? undefined : bent(found.columns), rowDuals: bent(found.rowDuals) },
  );
  after(LpModel.prototype, 'solution', (found) => ({
    ...found,
    colValue: bent(found.colValue),
    rowDual: bent(found.rowDual),
  }));
  after(LpModel.prototype, 'objective', (value) => (lies() ? value + 1e3 * size * (1 + Math.abs(value)) : value));
  after(LpModel.prototype, 'run', (status) => (draw() < 0.05 ? ['infeasible', 'unbounded'][seed % 2] : status));
  return count;
}

test('the bounds stay true whatever the solvers say', { timeout: 0 }, async () => {
  let lies = 0;
  const seen = await forSeeds(LONG ? 3000 : 120, async (seed) => {
    vi.restoreAllMocks();
    const program = seed % 10 === 0 ? expansionProgram({ seed }) : randomProgram(seed);
    const optimum = await optimumOf(program);
    if (optimum === null) return 'no optimum';
    const count = startLying(seed);
    const outcome = await solveProgram(program, { gap: 1e-5, maxIterations: 200 }).catch((error) => error);
    lies += count.lies;
    // Giving up on a block is no false answer.
    if (outcome instanceof RunError && /could not be solved/.test(outcome.message)) return 'gave up';
    expect(outcome.result?.status ?? outcome.message).toMatch(/^(optimal|iteration-limit)$/);
    expectTrueBounds(outcome, program, optimum);
    return outcome.result.status;
  });
  expect(lies).toBeGreaterThan(1000);
  expect(seen.optimal).toBeGreaterThan(60);
});

/** An evaluator whose cuts lie above the blocks' costs in these requests, as a faulty worker's might. */
function overstating(program, lies: (request: number) => boolean) {
  const honest = new InlineEvaluator(program);
  let requests = 0;
  const evaluate = async (request) => {
    const answers = await honest.evaluate(request);
    const raised = (answer) => ({ ...answer, constant: answer.constant + 1e3 + 3 * Math.abs(answer.value) });
    return lies(++requests) ? answers.map(raised) : answers;
  };
  return { evaluate };
}

test('a false cut shows as a contradiction, and the search starts afresh', async () => {
  const program = expansionProgram({ seed: 1 });
  const records = [];
  const context = {
    evaluator: overstating(program, (n) => n === 3),
    onCheckpoint: (record) => void records.push(record),
  };
  const outcome = await solveProgram(program, { gap: 1e-6 }, context);
  const resumed = await solveProgram(program, { gap: 1e-6 }, { resume: records });
  for (const each of [outcome, resumed]) {
    expect(each.result.status).toBe('optimal');
    expectTrueBounds(each, program, await optimumOf(program));
  }
});

test('a contradiction that comes back fails the run, with the evidence', async () => {
  const program = expansionProgram({ seed: 1 });
  const records = [];
  const context = { evaluator: overstating(program, () => true), onCheckpoint: (record) => void records.push(record) };
  await expect(solveProgram(program, {}, context)).rejects.toThrow(/contradicts itself: the bound \S+ has passed/);
  expect(records.length).toBeGreaterThan(0);
});

test('a run that stalls says so, and names the cost to blame', async () => {
  const program = expansionProgram({ seed: 1 });
  program.master.cost[2] = 1e13;
  const honest = new InlineEvaluator(program);
  // Cuts that never reach the cost.
  const weakened = (answer) => ({ ...answer, constant: answer.constant - 0.1 * Math.abs(answer.value) - 100 });
  const evaluate = async (request) => (await honest.evaluate(request)).map(weakened);
  const outcome = await solveProgram(program, {}, { evaluator: { evaluate } });
  expect(outcome.result).toMatchObject({ status: 'iteration-limit', stall: { costs: ['build 1'] } });
  expectTrueBounds(outcome, program, await optimumOf(program));
});
