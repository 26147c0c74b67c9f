import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { solveProgram } from '@centrecut/benders';
import { mpsText } from '@centrecut/formats';
import { BlockError, largestMagnitude, undecomposed, type Program, type SolveOptions } from '@centrecut/program';
import { disguised, randomDisguise } from '../support/disguises.ts';
import { randomProgram, withSiblings } from '../support/random-program.ts';
import { scratchFolder } from '../support/scratch.ts';
import { systemTool } from '../support/system-tools.ts';
import { expectCertified, expectTrueBounds, forSeeds, LONG } from '../support/true-bounds.ts';

const COUNT = Number(process.env.CENTRECUT_RANDOM_PROGRAMS ?? (LONG ? 20_000 : 300));
const GAP = 1e-5;
const OPTIONS: SolveOptions[] = [
  {},
  {},
  {},
  { certificate: true },
  { certificate: true, oracles: 'on' },
  { certificate: true, preset: 'paper' },
  { certificate: true, method: 'monolithic' },
  { stabilisation: 'none' },
  { cutGroups: 2 },
];
const glpsol = systemTool('glpsol');

/** The same program over 15 orders of magnitude must end as its tame twin does, or say that it has stalled. */
async function compare(tame: Program, known, seed: number, options: SolveOptions, folder: string) {
  const disguise = randomDisguise(seed, known.objective !== null, largestMagnitude(undecomposed(tame).cost));
  const program = disguised(tame, disguise, seed);
  const outcome = await solveProgram(program, { gap: GAP, maxIterations: 500, ...options }).catch((error) => {
    if (!(error instanceof BlockError)) throw error;
  });
  if (!outcome) return 'unsolved';
  const { result } = outcome;
  if (known.objective !== null) expectTrueBounds(outcome, program, known.objective);
  if (known.status === 'infeasible') expect(result.objective).toBeNull();
  if (known.status === 'unbounded') expect(result.bound).toBeNull();
  if (result.status === 'iteration-limit') return 'unsolved';
  expect(result.status).toBe(known.status);
  if (result.status === 'optimal') expect(result.gap).toBeLessThanOrEqual(GAP);
  if (result.status === 'optimal' && options.certificate) expectCertified(outcome, program, GAP, folder);
  return result.status;
}

async function compareWithTwin(seed: number, folder: string) {
  const options = OPTIONS[seed % OPTIONS.length];
  const tame = options.oracles ? withSiblings(randomProgram(seed), seed) : randomProgram(seed);
  const { result } = await solveProgram(tame, { method: 'monolithic', gap: 0 });
  return compare(tame, result, seed, options, folder);
}

test("rounding beside a penalty of 1e12 is taken off a cut's constant", async () => {
  expect(['optimal', 'unsolved']).toContain(await compareWithTwin(8778, scratchFolder()));
});

test.each([581, 6350, 9608, 16230, 16709])('dust does not spoil the certificate of seed %i', async (seed) => {
  expect(await compareWithTwin(seed, scratchFolder())).toBe('optimal');
});

test('no bound is false, and 99% are solved, whatever the units, limits and penalties', { timeout: 0 }, async () => {
  const folder = scratchFolder();
  const seen = await forSeeds(COUNT, (seed) => compareWithTwin(seed, folder));
  expect(seen.unsolved ?? 0).toBeLessThanOrEqual(COUNT / 100);
  for (const status of ['optimal', 'infeasible', 'unbounded']) expect(seen[status]).toBeGreaterThan(COUNT / 50);
});

/** In rational arithmetic, by a solver that shares nothing with ours. It refuses a program without rows. */
function exactly(program: Program, folder: string) {
  const [model, solution] = [join(folder, 'model.mps'), join(folder, 'solution.txt')];
  writeFileSync(model, [...mpsText(program)].join(''));
  execFileSync(glpsol, ['--freemps', model, '--exact', '--write', solution]);
  const [, primal, dual, value] = /^s bas \d+ \d+ (\w) (\w) (\S+)/m.exec(readFileSync(solution, 'utf8'));
  if (primal === 'u') return undefined;
  if (primal !== 'f') return { status: 'infeasible', objective: null };
  return dual === 'f' ? { status: 'optimal', objective: Number(value) } : { status: 'unbounded', objective: null };
}

test.skipIf(!glpsol)('the bounds hold against exact arithmetic', { timeout: 0 }, async () => {
  const folder = scratchFolder();
  const seen = await forSeeds(LONG ? 2000 : 100, async (seed) => {
    const drawn = randomProgram(seed + 1e5);
    const tame = { ...drawn, objectiveScale: 1, master: { ...drawn.master, offset: 0, integer: undefined } };
    const exact = exactly(tame, folder);
    return exact ? compare(tame, exact, seed, {}, folder) : 'no rows';
  });
  expect(seen.optimal).toBeGreaterThan(50);
  expect(seen.unsolved ?? 0).toBeLessThanOrEqual(seen.optimal / 30);
});
