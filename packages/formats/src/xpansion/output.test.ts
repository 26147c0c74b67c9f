import { expect, it } from 'vitest';
import { folderWith, TWO_WEEKS } from '../../../../test/support/model-files.ts';
import { xpansionOutput } from './output.ts';
import { readXpansion } from './read-xpansion.ts';

const line = (iteration, lower, upper) => ({
  iteration,
  lower,
  upper,
  gap: 0,
  master: 1,
  centre: 2,
  blocks: 4,
  blockSolves: 2 * iteration,
});

function outputOf(result, more = {}) {
  const { xpansion } = readXpansion(folderWith(TWO_WEEKS));
  const outcome = {
    result: { objective: null, bound: null, gap: null, seconds: { total: 70 }, ...result },
    history: [],
    ...more,
  };
  return JSON.parse(xpansionOutput(xpansion, outcome, new Date(2022, 4, 31, 15, 16, 16)));
}

it('gives the best plan, its costs and the iterations', () => {
  const history = [line(1, null, 75), line(2, 20, 29), line(3, 28, 29)];
  const output = outputOf({ status: 'optimal', objective: 29, bound: 28 }, { plan: Float64Array.of(2, 8), history });
  expect(output).toMatchObject({ begin: '31-05-2022 15:15:06', end: '31-05-2022 15:16:16', nbWeeks: 3 });
  expect(output.solution).toMatchObject({ problem_status: 'OPTIMAL', iteration: 2, lb: 28, ub: 29, optimality_gap: 1 });
  expect(output.solution).toMatchObject({ investment_cost: 24, operational_cost: 5, overall_cost: 29 });
  expect(output.solution.values).toEqual({ plant: 8 });
  expect(output.iterations[1]).toMatchObject({
    best_ub: 75,
    master_duration: 3,
    subproblem_duration: 4,
    candidates: [],
  });
  expect(output.iterations[2].candidates).toEqual([{ name: 'plant', invest: 8, min: 0, max: 20 }]);
  expect(output.ERROR).toBeUndefined();
});

it('names a limit and a failure in Xpansion’s words', () => {
  expect(outputOf({ status: 'time-limit' }).solution).toMatchObject({
    problem_status: 'limit reached',
    stopping_criterion: 'timelimit',
  });
  expect(outputOf({ status: 'infeasible' })).toMatchObject({
    solution: { problem_status: 'ERROR' },
    ERROR: { problem_status: 'INFEASIBLE' },
  });
});
