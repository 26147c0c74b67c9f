import { fileURLToPath } from 'node:url';
import { runStudy } from '@centrecut/analysis';
import { solveProgram } from '@centrecut/benders';
import { readCase, resolveCase } from '@centrecut/energy';
import { readSmps } from '@centrecut/formats';
import { expect } from 'vitest';

export const FIXTURES = fileURLToPath(new URL('../../packages/analysis/fixtures', import.meta.url));
export const PAPER_CASE = `${FIXTURES}/paper-case`;

export function paperCase(...set) {
  return readCase(PAPER_CASE, { set }).case;
}

/** Runs a study in this thread. */
export function studyCase(kind, planning, options = {}, context = {}) {
  return runStudy(kind, { resolved: resolveCase(planning) }, options, { solve: solveProgram, ...context });
}

export function studySmps(kind, path, sample, context = {}) {
  const { stochastic } = readSmps(path);
  const subject = { stochastic, program: stochastic.program(sample), sample };
  return runStudy(kind, subject, {}, { solve: solveProgram, ...context });
}

/** For `toMatchObject`: every number in `expected` to five decimals. */
export function near(expected) {
  if (typeof expected === 'number') return expect.closeTo(expected, 5);
  if (Array.isArray(expected)) return expected.map(near);
  if (typeof expected !== 'object' || expected === null) return expected;
  return Object.fromEntries(Object.entries(expected).map(([key, value]) => [key, near(value)]));
}

export function expectAtMost(smaller, larger, what = '') {
  expect(smaller, what).toBeLessThanOrEqual(larger + 1e-6 * Math.max(1, Math.abs(larger)));
}

export function expectWithin(value, { lower, upper }, what) {
  expectAtMost(lower, value, what);
  expectAtMost(value, upper, what);
}
