import { expect, test } from 'vitest';
import { LinearBuilder } from '@centrecut/program';
import { roundedPlan } from './rounding.ts';

const goal = { magnitude: 1e3, tolerance: 1e-6, limits: { reached: () => undefined, secondsLeft: Infinity } };

/** Each line costs 1 a MW and 50 to open, and saves 3 for each MW of its own need. */
function lines(needs, joined = false) {
  const builder = new LinearBuilder();
  const groupLinks = needs.map(() => {
    const [size, project] = [builder.column(1), builder.column(50, 0, 1)];
    builder.makeInteger(project);
    builder.term(size, 1).term(project, -1000).endRow(-Infinity, 0);
    return Int32Array.of(size);
  });
  for (const [size] of joined ? groupLinks : []) builder.term(size, 1);
  builder.endRow(-Infinity, 1e4);
  const cuts = needs.flatMap((need, group) => [
    { group, constant: 0, slopes: Float64Array.of(0) },
    { group, constant: 3 * need, slopes: Float64Array.of(-3) },
  ]);
  const relaxed = Float64Array.from(needs.flatMap((need) => [0.9 * need, need / 1000]));
  return { shape: { own: builder.finish(), offset: 0, groupLinks }, cuts, relaxed };
}

const rounded = async ({ shape, cuts, relaxed }) => {
  const plan = await roundedPlan(shape, cuts, relaxed, goal);
  return plan && Array.from(plan, (value) => Math.round(1e6 * value) / 1e6 + 0);
};

test('a project stays, at the given size, where it can save more than its fixed cost: from 25 MW on', async () => {
  expect(await rounded(lines([24, 26, 100, 1]))).toEqual([0, 0, 23.4, 1, 90, 1, 0, 0]);
});

test('a feasibility cut keeps a project that does not pay', async () => {
  const master = lines([24, 26, 100, 10]);
  master.cuts.push({ group: 3, infeasibleBlock: 3, constant: 5, slopes: Float64Array.of(-1) });
  expect((await rounded(master)).slice(6)).toEqual([10, 1]);
});

test('a master that does not fall apart is left to the MIP', async () => {
  expect(await rounded(lines([24, 26, 100, 1], true))).toBeUndefined();
});
