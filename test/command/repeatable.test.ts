import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { centrecut, ROOT } from '../support/centrecut.ts';
import { scratchFolder } from '../support/scratch.ts';

async function solved(threads: number) {
  const out = scratchFolder();
  const args = ['solve', 'examples/north-sea', '--json', '--threads', String(threads), '--out', out];
  const result = { ...JSON.parse((await centrecut(args, ROOT)).stdout), seconds: null };
  const names = readdirSync(out).filter((name) => name.endsWith('.csv') && name !== 'iterations.csv');
  return { result, tables: Object.fromEntries(names.map((name) => [name, readFileSync(join(out, name), 'utf8')])) };
}

test('north-sea gives one clean plan, and the same tables, whatever the threads and the load', async () => {
  const [one, three] = await Promise.all([solved(1), solved(3)]);
  expect(one.result.status).toBe('optimal');
  expect(Object.keys(one.tables).length).toBeGreaterThan(10);
  expect(three).toEqual(one);
  const builds = Object.entries(one.result.solution).filter(([name]) => /^(build|units)/.test(name));
  expect(builds.length).toBeLessThanOrEqual(85);
  expect(builds.filter(([, amount]) => amount < 1)).toEqual([]);
});
