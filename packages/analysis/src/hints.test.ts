import { solveProgram } from '@centrecut/benders';
import { ProgramBuilder } from '@centrecut/program';
import { expect, test } from 'vitest';
import { hintsFor, learntFrom } from './hints.ts';

function shortages(demands: number[]) {
  const builder = new ProgramBuilder('shortages');
  const x = builder.variable('x', { cost: 1, upper: 100 });
  demands.forEach((demand, k) => {
    builder.block({ name: `block ${k}`, weight: 1 / demands.length }, (block) => {
      // With equal costs the blocks would share one tableau, and have no bases of their own.
      block
        .term(block.column(3), 1)
        .term(block.column(4 + demand), 1)
        .link(x, 1)
        .endRow(demand, Infinity);
    });
  });
  return builder.finish();
}

test('cuts go only to blocks with the same numbers, wherever those stand; bases go to any of the same shape', async () => {
  const [from, to] = [shortages([50, 20]), shortages([20, 5, 10])];
  const { hints } = await solveProgram(from, { keepHints: true });
  const handed = hintsFor(to, learntFrom(from, hints!));
  expect(new Set(handed.cuts!.map(({ block }) => block))).toEqual(new Set([0]));
  expect(handed.bases!.every((basis) => basis !== null)).toBe(true);
  expect(handed.plan).toBeUndefined();
  const { result } = await solveProgram({ ...to, hints: handed }, { gap: 1e-9 });
  expect(result.bound).toBeCloseTo(20, 6);
});
