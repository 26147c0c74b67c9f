import { copyFileSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { centrecut } from '../support/centrecut.ts';
import { scratchFolder } from '../support/scratch.ts';

/** Numbers that once gave a false or a stalled answer. Each folder's `expected.json` has the command and the reason. */
const FIXTURES = fileURLToPath(new URL('fixtures', import.meta.url));

async function expectStatedResult(name: string, out: string, ...flags: string[]) {
  const folder = join(FIXTURES, 'numbers', name);
  const { command, objective, expect: status } = JSON.parse(readFileSync(join(folder, 'expected.json'), 'utf8'));
  const ended = await centrecut([...command, '--json', '--threads', '1', '--out', out, ...flags], folder);
  const result = JSON.parse(ended.stdout);
  expect(result.status, ended.stderr).toBe(status);
  if (status !== 'optimal') return result;
  expect(result.gap).toBeLessThanOrEqual(1e-3);
  expect(result.bound).toBeLessThanOrEqual(objective * (1 + 1e-9));
  expect(result.objective).toBeGreaterThanOrEqual(objective * (1 - 1e-8));
  return result;
}

test.each(readdirSync(join(FIXTURES, 'numbers')))('%s gets its stated result', async (name) => {
  await expectStatedResult(name, scratchFolder());
});

// The first was left by release 0.1.0, with a bound of 4.43 million where the optimum is 60,000.
test.each(['false-bound-v1.bin', 'checkpoint-v2.bin'])('the checkpoint %s is resumed to the optimum', async (file) => {
  const out = scratchFolder();
  copyFileSync(join(FIXTURES, file), join(out, 'checkpoint.bin'));
  const name = 'penalty-false-optimum-cheap-store';
  const { iterations } = await expectStatedResult(name, out, '--resume', '--certificate');
  expect(iterations).toBeGreaterThan(2);
  expect((await centrecut(['verify', join(FIXTURES, 'numbers', name), out], out)).status).toBe(0);
});
