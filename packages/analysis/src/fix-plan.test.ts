import { solveProgram } from '@centrecut/benders';
import { ProgramBuilder } from '@centrecut/program';
import { expect, test } from 'vitest';
import { withFixed } from './fix-plan.ts';

/** Two builds make a capacity of at most 1e5. A budget earns 1 for each unit, up to the capacity. */
async function solveWith(second: number) {
  const builder = new ProgramBuilder('fixing');
  const [a, b] = ['a', 'b'].map((name) => builder.variable(name, { cost: 2 }));
  const capacity = builder.variable('capacity', { upper: 1e5 });
  const budget = builder.variable('budget', { budget: true, cost: -1 });
  builder.constraint(
    'in service',
    [
      [capacity, -1],
      [a, 1],
      [b, 1],
    ],
    0,
    0,
  );
  builder.constraint(
    'shared',
    [
      [budget, 1],
      [capacity, -1],
    ],
    -Infinity,
    0,
  );
  const fixed = await withFixed(
    builder.finish(),
    new Map([
      [a, 4e4],
      [b, second],
    ]),
  );
  return (await solveProgram(fixed, { method: 'monolithic' })).result;
}

test('a plan that meets its rows is fixed as it is, and budgets stay free', async () => {
  expect(await solveWith(12_345.678)).toMatchObject({
    objective: expect.closeTo(52_345.678, 8),
    solution: { a: 4e4, b: 12_345.678 },
  });
});

test('a plan that is a millionth over a limit is moved just inside it', async () => {
  expect((await solveWith(6e4 + 0.1)).objective).toBeCloseTo(1e5, 6);
});

test('a plan that is truly over it stays infeasible', async () => {
  expect(await solveWith(6e4 + 10)).toMatchObject({
    status: 'infeasible',
    diagnosis: expect.stringContaining('in service'),
  });
});
