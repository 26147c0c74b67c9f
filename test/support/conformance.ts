import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { centrecut } from './centrecut.ts';
import { outsideData } from './outside-data.ts';
import { scratchFolder } from './scratch.ts';

/** Without it, the slow instances are skipped, and an optimum is checked at the tight gap alone. */
const LONG = Boolean(process.env.CENTRECUT_LONG_TESTS);
const SLOW = new Set([
  'phone',
  'rand0_2000',
  'stormG2_125',
  '4node_256',
  'pgp2',
  'baa99',
  'sslp_5_25_15_BC',
  'six_candidates_4weeks',
]);
/** The manifest's optima have twelve digits, and a block is solved to HiGHS's tolerances. */
const ROUNDING = 1e-7;

function expectOptimum({ status, stdout, stderr }, optimum, tolerance) {
  expect(status, stderr).toBe(0);
  const { objective, bound, ...result } = JSON.parse(stdout);
  const scale = Math.max(1, Math.abs(optimum));
  expect(result.status).toBe('optimal');
  expect(Math.abs(objective - optimum) / scale).toBeLessThanOrEqual(tolerance);
  expect(Math.min(objective, bound)).toBeLessThanOrEqual(optimum + ROUNDING * scale);
  expect(Math.max(objective, bound)).toBeGreaterThanOrEqual(optimum - ROUNDING * scale);
}

function expectRefusal({ status, stdout, stderr }, ...patterns) {
  expect([status, stdout], stderr).toEqual([2, '']);
  for (const pattern of patterns) expect(stderr).toMatch(pattern);
}

function countPattern(scenarios) {
  if (scenarios === null) return /continuous/;
  return scenarios < 2 ** 53 ? String(scenarios) : `e+${Math.floor(Math.log10(scenarios))}`;
}

async function solved({ format, objective }, run) {
  if (LONG) expectOptimum(await run(), objective, 1.001e-3);
  const ended = await run('--gap', '1e-6');
  expectOptimum(ended, objective, 2e-6);
  if (format === 'xpansion') {
    const { solution } = JSON.parse(readFileSync(join(ended.out, 'out.json'), 'utf8'));
    expect(solution).toMatchObject({ problem_status: 'OPTIMAL', overall_cost: JSON.parse(ended.stdout).objective });
  }
}

async function unsolvable(instance, run) {
  const { status, stdout, stderr } = await run();
  expect(status, stderr).toBe(3);
  expect(JSON.parse(stdout)).toMatchObject({ status: instance.expect, objective: null, diagnosis: expect.any(String) });
}

const CHECKS = {
  optimal: solved,
  'multi-stage': solved,
  infeasible: unsolvable,
  unbounded: unsolvable,
  async 'integer-recourse'({ objective }, run) {
    expectRefusal(await run(), /integer/, /--method monolithic/);
    expectOptimum(await run('--method', 'monolithic', '--gap', '1e-6'), objective, 2e-6);
  },
  async 'needs-sampling'({ scenarios }, run) {
    expectRefusal(await run(), /--samples/, countPattern(scenarios));
    if (!LONG && scenarios !== null) return;
    const sample = ['--samples', '3', '--seed', '7'];
    const monolithic = await run(...sample, '--method', 'monolithic', '--gap', '1e-6');
    expect(monolithic.status, monolithic.stderr).toBe(0);
    expectOptimum(await run(...sample, '--gap', '1%'), JSON.parse(monolithic.stdout).objective, 0.0101);
  },
};

/**
 * Every instance of the corpus must give the outcome that its manifest expects.
 * @param command The command and its own flags, asked for as each run starts: `solve`, or `submit` to a coordinator.
 */
export function describeConformance(title: string, command: () => string[]) {
  const corpus = outsideData('corpus');
  const manifest = corpus ? JSON.parse(readFileSync(join(corpus, 'manifest.json'), 'utf8')) : [];
  describe.skipIf(!corpus)(title, () => {
    for (const instance of manifest) {
      const skipped = SLOW.has(instance.name) && !LONG;
      it.skipIf(skipped)(`${instance.name}: ${instance.expect}`, () =>
        CHECKS[instance.expect](instance, async (...flags) => {
          const folder = scratchFolder();
          const out = join(folder, 'result');
          const args = [...command(), join(corpus, instance.path), '--json', '--out', out, ...flags];
          return { ...(await centrecut(args, folder)), out };
        }),
      );
    }
  });
}
