import { readCase, writeCase } from '@centrecut/energy';
import { validateProgram } from '@centrecut/program';
import { describe, expect, test } from 'vitest';
import { folderWith } from '../support/folder-with.ts';
import { nationalCase } from '../support/national-case.ts';
import { expectNear, solveCase, total } from '../support/solve-case.ts';

// CENTRECUT_RANDOM_CASES=100 runs more.
const seeds = Array.from({ length: Number(process.env.CENTRECUT_RANDOM_CASES ?? 2) }, (_, k) => k + 1);
const GAP = 1e-4;

async function optimumOf(planning) {
  const { model, outcome, summary } = await solveCase(planning, { method: 'monolithic', gap: 1e-7 });
  validateProgram(model.program);
  expect(outcome.result.status).toBe('optimal');
  expectNear(total(summary.costs, 'cost'), summary.objective);
  return summary.objective;
}

describe.each(seeds)('national case %i', (seed) => {
  test('costs the same in one season, in linked seasons, and in steps over which nothing changes', async () => {
    const planning = nationalCase(seed, { hours: 18, hold: 3 });
    const whole = await optimumOf(planning);
    const shortTerm = { method: 'full-year', seasons: 3 };
    expectNear(await optimumOf({ ...planning, shortTerm }), whole);
    expectNear(await optimumOf({ ...planning, shortTerm, stepHours: 3 }), whole);
  });

  test('costs the same where each day is clustered by itself', async () => {
    const planning = { ...nationalCase(seed, { hours: 72 }), stepHours: 6 };
    const shortTerm = { method: 'clustering', days: 3, extremes: false };
    expectNear(await optimumOf({ ...planning, shortTerm }), await optimumOf(planning));
  });

  test('on representative days has one optimum: whole, decomposed, and written and read again', async () => {
    const planning = {
      ...nationalCase(seed, { hours: 24 * 9, inflexible: true }),
      stepHours: 6,
      shortTerm: { method: 'clustering', days: 2, extremes: seed % 2 === 0 },
    };
    const optimum = await optimumOf(readCase(folderWith(writeCase(planning))).case);
    const { result } = (await solveCase(planning, { method: 'benders', gap: GAP })).outcome;
    expect(result.status).toBe('optimal');
    expectNear(result.objective, optimum, 1.1 * GAP);
    expect(result.bound).toBeLessThanOrEqual(optimum * (1 + 1e-7));
  });
});
