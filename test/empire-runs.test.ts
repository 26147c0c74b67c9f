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

// By default each run of the small dataset is solved once, one way or the other.
describe.skipIf(!data)("OpenEMPIRE's optimum", { timeout: 1_800_000 }, () => {
  it.for([
    ['test_price', 1e-5, long],
    ['test_cap', 1e-5, true],
    ['test_2035_3x48h', 1e-4, true],
    ['eu27_small', 1e-3, long],
  ])('lies between the bounds of %s at a gap of %d', async ([name, gap, wanted], { skip }) => {
    skip(!wanted, 'set CENTRECUT_LONG_TESTS=1');
    const { input, optimum } = run(name);
    await expectOptimum(input, gap, optimum, scratchFolder());
  });

  it.for([
    ['test_price', 1e-5, true],
    ['test_cap', 1e-5, long],
    ['test_2035_3x48h', 1e-4, long],
    ['eu27_small', 1e-3, long],
  ])('is kept when %s is converted', async ([name, gap, wanted], { skip }) => {
    skip(!wanted, 'set CENTRECUT_LONG_TESTS=1');
    const { input, optimum } = run(name);
    const cwd = scratchFolder();
    const converted = await centrecut(['convert', ...input, '--out', 'case'], cwd);
    expect(converted.status, converted.stderr).toBe(0);
    await expectOptimum(['case'], gap, optimum, cwd);
  });
});
