import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { centrecut } from '../support/centrecut.ts';
import { folderWith } from '../support/folder-with.ts';
import { scratchFolder } from '../support/scratch.ts';

async function starter() {
  const cwd = scratchFolder();
  const run = (...args: string[]) => centrecut(args, cwd);
  expect((await run('init', "Ørland's case")).stdout).toContain(`centrecut solve 'Ørland'\\''s case'`);
  return { run, folder: join(cwd, "Ørland's case"), read: (path: string) => readFileSync(join(cwd, path), 'utf8') };
}

test('the key that scenarios writes gives the same scenarios again', async () => {
  const { run, folder, read } = await starter();
  await run('scenarios', folder, '--samples', '2', '--seed', '7', '--out', 'drawn');
  await run('scenarios', folder, '--sampling-key', 'drawn/sampling_key.csv', '--out', 'again');
  await run('scenarios', folder, '--samples', '2', '--out', 'other');
  expect(read('drawn/scenarios.csv').trim().split('\n')).toHaveLength(1 + 3 * 2 * (4 * 24 + 25));
  expect(read('again/scenarios.csv')).toBe(read('drawn/scenarios.csv'));
  expect(read('other/scenarios.csv')).not.toBe(read('drawn/scenarios.csv'));
});

test('solve says so where a share cannot be met', async () => {
  const folder = folderWith({
    'case.yaml': `periods: [2030]
regions: [A]
demands: {A: {load: 100}}
generators: {gas: {existing: 100, variableCost: 50}, bio: {existing: 40, variableCost: 80}}
energyShares: {green: {technologies: [bio], min: 50%}}`,
  });
  const { stdout } = await centrecut(['solve', folder, '--threads', '1', '--out', scratchFolder()]);
  expect(stdout).toContain('misses the share green by 87,600 MWh');
});

test('check lists all problems at once, and neither init nor solve writes over a case', async () => {
  const { run, folder } = await starter();
  appendFileSync(join(folder, 'case.yaml'), 'discountRat: 0.1\n');
  writeFileSync(join(folder, 'links.csv'), 'name,from,to,existing\nA,Coast,City,lots\n');
  const checked = await run('check', folder);
  expect(checked.status).toBe(2);
  expect(checked.stderr).toMatch(/case\.yaml.*discountRate/);
  expect(checked.stderr).toMatch(/links\.csv, row 2/);
  expect(await run('init', folder)).toMatchObject({ status: 2, stderr: expect.stringContaining('already holds') });
  expect(await run('solve', folder, '--out', folder)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("the case's own folder"),
  });
  expect(readFileSync(join(folder, 'links.csv'), 'utf8')).toContain('lots');
});
