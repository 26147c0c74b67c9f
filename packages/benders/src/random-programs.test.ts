import { describe, expect, it } from 'vitest';
import { dot, SOLVE_OPTIONS, validateProgram, type SolveOptions } from '@centrecut/program';
import { randomProgram, withSiblings } from '../../../test/support/random-program.ts';
import { solveProgram } from './index.ts';

const COUNT = Number(process.env.CENTRECUT_RANDOM_PROGRAMS ?? 400);
const FIRST = Number(process.env.CENTRECUT_FIRST_SEED ?? 1);
const GAP = 1e-6;
const SETTINGS: SolveOptions[] = [
  {},
  {},
  { oracles: 'on' },
  { oracles: 'on' },
  ...SOLVE_OPTIONS.stabilisation.takes.map((stabilisation) => ({ stabilisation })),
  { centre: 'highs' },
  { preset: 'paper' },
  { cutGroups: 2 },
];

/** Returns the status, or throws. */
async function compare(seed: number, settings = SETTINGS[seed % SETTINGS.length]) {
  const program = settings.oracles || seed % 7 === 0 ? withSiblings(randomProgram(seed), seed) : randomProgram(seed);
  validateProgram(program);
  const { result: reference } = await solveProgram(program, { method: 'monolithic', gap: 0 });
  const { result, history, plan, blocks } = await solveProgram(program, {
    gap: GAP,
    maxIterations: 500,
    ...settings,
  });
  expect(result.status).toBe(reference.status);
  if (reference.objective === null) {
    expect(result).toMatchObject({ objective: null, bound: null, diagnosis: expect.any(String) });
    return reference.status;
  }
  const size = Math.max(1, Math.abs(reference.objective));
  for (const { lower, upper } of history) {
    expect(lower ?? -Infinity).toBeLessThanOrEqual(reference.objective + 2e-7 * size);
    expect(upper ?? Infinity).toBeGreaterThanOrEqual(reference.objective - 2e-7 * size);
  }
  expect(Math.abs(result.objective! - reference.objective)).toBeLessThanOrEqual(1.2 * GAP * size);
  expect(result.gap).toBeLessThanOrEqual(GAP);
  const parts = blocks!.reduce(
    (sum, { value }, b) => sum + program.blocks[b].weight * value,
    program.master.offset + dot(program.master.cost, plan!),
  );
  expect(Math.abs(program.objectiveScale * parts - result.objective!)).toBeLessThanOrEqual(1e-8 * size);
  return reference.status;
}

describe('random programs', () => {
  it('Benders agrees with the undecomposed solve, with true bounds at every iteration', { timeout: 0 }, async () => {
    const seen = { optimal: 0, infeasible: 0, unbounded: 0 };
    const failures = [];
    for (let seed = FIRST; seed < FIRST + COUNT; seed++) {
      try {
        seen[(await compare(seed)) as keyof typeof seen]++;
      } catch (error) {
        failures.push(`seed ${seed}: ${(error as Error).message}`);
      }
    }
    expect(failures).toEqual([]);
    for (const count of Object.values(seen)) expect(count).toBeGreaterThan(COUNT / 50);
  });

  it('an unbounded MIP, which HiGHS calls optimal once presolve is off, is unbounded by both methods', async () => {
    expect(await compare(19222, { preset: 'paper' })).toBe('unbounded');
  });

  it('a sampled point that an unsolved block cannot meet does not hold the search back', async () => {
    for (const seed of [237, 349, 599]) expect(await compare(seed, { oracles: 'on' })).toBe('optimal');
  });

  it("cuts that were found only to a solver's tolerance do not pass the optimum", async () => {
    expect(await compare(20276, { cutGroups: 2 })).toBe('optimal');
  });

  it('an unbounded first master, on which HiGHS gives up, does not keep Benders from the optimum', async () => {
    expect(await compare(42067, {})).toBe('optimal');
  });
});
