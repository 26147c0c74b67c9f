import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { centrecut } from './support/centrecut.ts';
import { outsideData } from './support/outside-data.ts';
import { scratchFolder } from './support/scratch.ts';

const data = outsideData('empire');
const long = process.env.CENTRECUT_LONG_TESTS === '1';

function run(name) {
  const folder = join(data, 'runs', name);
  const { dataset, objective } = JSON.parse(readFileSync(join(folder, 'expected.json'), 'utf8'));
  const settings = ['--config', join(folder, 'config.yaml'), '--sampling-key', join(folder, 'sampling_key.csv')];
  return { input: [join(data, 'datasets', dataset), ...settings], optimum: objective };
}

async function expectOptimum(input, gap, optimum, cwd) {
  const { status, stdout, stderr } = await centrecut(['solve', ...input, '--gap', String(gap), '--json'], cwd);
  expect(status, stderr).toBe(0);
  const result = JSON.parse(stdout);
  expect(result.gap).toBeLessThanOrEqual(gap);
  // The known optima have 11 digits, and are right to about 9.
  expect(result.bound).toBeLessThanOrEqual(optimum * (1 + 1e-9));
  expect(result.objective).toBeGreaterThanOrEqual(optimum * (1 - 1e-9));
}

const GAPS = { test_price: 1e-5, test_cap: 1e-5, test_2035_3x48h: 1e-4, eu27_small: 1e-3 };
/** Each run of the small dataset is solved once, one way or the other. */
const ALWAYS = ['test_price converted', 'test_cap as it is', 'test_2035_3x48h as it is'];

describe.skipIf(!data).each(Object.entries(GAPS))('%s', (name, gap) => {
  it.for(['as it is', 'converted'])("has OpenEMPIRE's optimum %s", { timeout: 1_800_000 }, async (way, { skip }) => {
    skip(!long && !ALWAYS.includes(`${name} ${way}`), 'set CENTRECUT_LONG_TESTS=1');
    const { input, optimum } = run(name);
    const cwd = scratchFolder();
    if (way === 'converted') {
      const { status, stderr } = await centrecut(['convert', ...input, '--out', 'case'], cwd);
      expect(status, stderr).toBe(0);
    }
    await expectOptimum(way === 'converted' ? ['case'] : input, gap, optimum, cwd);
  });
});
