import { expect, test } from 'vitest';
import { nationalCase } from '../support/national-case.ts';
import { scratchFolder } from '../support/scratch.ts';
import { expectNear, solveCase, total } from '../support/solve-case.ts';
import { expectCertified, expectTrueBounds, forSeeds, LONG } from '../support/true-bounds.ts';

const GAP = 1e-4;

test('chronological hours have one optimum, split or not, and their tables add up', { timeout: 0 }, async () => {
  const folder = scratchFolder();
  const count = LONG ? 60 : 3;
  const seen = await forSeeds(count, async (seed) => {
    const drawn = nationalCase(seed, { hours: 96, inflexible: seed % 2 === 0 });
    const planning = { ...drawn, generators: drawn.generators.map((plant) => ({ ...plant, unitSize: undefined })) };
    const { objective } = (await solveCase(planning)).outcome.result;
    const options = { method: 'barrier', gap: GAP, certificate: true, hourly: true };
    const { model, outcome, summary } = await solveCase(planning, options);
    expect(outcome.result.status).toBe('optimal');
    expectTrueBounds(outcome, model.program, objective);
    expectCertified(outcome, model.program, GAP, folder);
    expectNear(total(summary.costs, 'cost'), outcome.result.objective);
    return outcome.result.method.name;
  });
  expect(seen.barrier).toBeGreaterThanOrEqual(0.9 * count);
});
