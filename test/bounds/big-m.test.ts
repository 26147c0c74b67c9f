import { expect, test } from 'vitest';
import { solveProgram } from '@centrecut/benders';
import { ProgramBuilder } from '@centrecut/program';
import { seeded } from '../support/disguises.ts';
import { expectTrueBounds, forSeeds, LONG } from '../support/true-bounds.ts';

/**
 * Towns that each choose between a plant with a fixed cost, a dearer supplier and a penalty. The towns are independent,
 * and a plant is best as large as one of its demands, so the optimum can be counted out.
 */
function towns(seed: number) {
  const draw = seeded(seed);
  const power = (from: number, to: number) => 10 ** Math.round(from + (to - from) * draw());
  const [size, money, bigM, penalty] = [power(-1, 4), power(-2, 6), power(6, 12), power(4, 10)];
  const builder = new ProgramBuilder(`towns ${seed}`);
  // Enough integers, at times, for HiGHS's branch and bound to take over from ours.
  const all = Array.from({ length: seed % 6 === 0 ? 16 : 4 }, (_, k) => {
    const [fixed, capital, supplier] = [4 * size * draw(), 1 + draw(), 6 * (0.5 + draw())].map((cost) => money * cost);
    const open = builder.variable(`open ${k}`, { cost: fixed, upper: 1, integer: true });
    const plant = builder.variable(`plant ${k}`, { cost: capital });
    const terms = [
      [plant, 1],
      [open, -bigM],
    ] as const;
    builder.constraint(`needs ${k}`, terms, -Infinity, 0);
    const demands = [size * draw(), size * (0.5 + draw())];
    const supply = (built: number) =>
      demands.reduce((sum, need) => sum + 0.5 * supplier * Math.max(need - built, 0), 0);
    const best = Math.min(supply(0), ...demands.map((built) => fixed + capital * built + supply(built)));
    return { plant, supplier, demands, best };
  });
  for (const scenario of [0, 1]) {
    builder.block({ name: `scenario ${scenario}`, weight: 0.5 }, (block) => {
      for (const { plant, supplier, demands } of all) {
        const [bought, shed] = [block.column(supplier), block.column(money * penalty)];
        block.term(bought, 1).term(shed, 1).link(plant, 1).endRow(demands[scenario], Infinity);
      }
    });
  }
  return { program: builder.finish(), optimum: all.reduce((sum, { best }) => sum + best, 0) };
}

test.each(['benders', 'monolithic'] as const)(
  'a big-M lets nothing through unpaid (%s)',
  { timeout: 0 },
  async (method) => {
    await forSeeds(LONG ? 600 : 18, async (seed) => {
      const { program, optimum } = towns(seed);
      const outcome = await solveProgram(program, { method, maxIterations: 500 });
      expectTrueBounds(outcome, program, optimum);
      expect(outcome.result.status).toBe('optimal');
      return 'optimal';
    });
  },
);
