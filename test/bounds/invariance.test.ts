import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { solveProgram } from '@centrecut/benders';
import { largestMagnitude, undecomposed, type Program } from '@centrecut/program';
import { loadInput } from '../../packages/api/src/inputs/load-input.ts';
import { ROOT } from '../support/centrecut.ts';
import { disguised } from '../support/disguises.ts';
import { outsideData } from '../support/outside-data.ts';
import { expectTrueBounds, LONG } from '../support/true-bounds.ts';

/** Other units, idle limits and a penalty that is never paid, each alone and then together. */
async function expectInvariant(program: Program, [least, most]: number[]) {
  const penalty = Math.max(1e12, 1e4 * largestMagnitude(undecomposed(program).cost));
  const each = [{ units: 12, money: 1e-6 }, { idleLimits: true }, { penalty }];
  for (const disguise of [...each, ...(LONG ? [{ units: 6, money: 100, idleLimits: true, penalty }] : [])]) {
    const twin = disguised(program, { ...disguise, unitsByAsset: true }, 1);
    const outcome = await solveProgram(twin, { maxIterations: 300 });
    expect(outcome.result.status, JSON.stringify(disguise)).toBe('optimal');
    const optimum = (least + most) / 2;
    expectTrueBounds(outcome, twin, optimum, 3e-7 + (most - optimum) / Math.max(1, Math.abs(optimum)));
  }
}

const SHORTENED = { set: ['shortTerm.seasonHours=4', 'shortTerm.peakHours=3', 'shortTerm.scenarios=1'] };

for (const [name, options] of Object.entries({ newsvendor: {}, 'north-sea': SHORTENED })) {
  test.skipIf(name === 'north-sea' && !LONG)(`the example ${name} keeps its optimum`, { timeout: 0 }, async () => {
    const { program } = await loadInput(join(ROOT, 'examples', name), options);
    const { objective, bound } = (await solveProgram(program, { gap: 1e-4 })).result;
    await expectInvariant(program, [Math.min(bound, objective), Math.max(bound, objective)]);
  });
}

const corpus = outsideData('corpus');
const manifest = corpus ? JSON.parse(readFileSync(join(corpus, 'manifest.json'), 'utf8')) : [];

describe.skipIf(!corpus)('the corpus keeps its optima', () => {
  for (const { name, path, objective } of manifest.filter((instance) => instance.expect === 'optimal')) {
    test(name, { timeout: 0 }, async ({ skip }) => {
      const { program } = await loadInput(join(corpus, path), {});
      skip(undecomposed(program).matrix.values.length > (LONG ? 3e5 : 3000));
      await expectInvariant(program, [objective, objective]);
    });
  }
});
