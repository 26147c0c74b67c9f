import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { assess, load } from '../../packages/api/src/library.ts';
import { REDIS, TestCluster } from '../cluster/test-cluster.ts';
import { centrecut } from '../support/centrecut.ts';
import { folderWith, NEWSVENDOR } from '../support/model-files.ts';
import { scratchFolder } from '../support/scratch.ts';
import { near, PAPER_CASE } from './study.ts';

test('assess prints its study and writes its folder', async () => {
  const cwd = scratchFolder();
  const { status, stdout, stderr } = await centrecut(['assess', 'rhvss', PAPER_CASE, '--json'], cwd);
  expect(status, stderr).toBe(0);
  expect(JSON.parse(stdout)).toMatchObject(near({ erhev: 540, sp: 480, rhvss: 60 }));
  expect(stderr).toMatch(/\[4\/4\][^]*RHVSS +ERHEV - SP +60\.0+ +exact/);
  const read = (file) => readFileSync(join(cwd, 'results/paper-rhvss', file), 'utf8');
  expect(read('study.json')).toBe(stdout);
  const high = read('scenarios.csv').match(/^high,(.*)/m)[1];
  expect(high.split(',').slice(0, 5).map(Number)).toEqual(near([0.5, 680, 680, 680, 680]));
  expect(read('report.html')).toContain('RHVSS');
});

test('the library assesses a model, with the risk aversion that it was loaded with', async () => {
  // The worse half of the demands is 10 or 20, of which an order of 20 sells 15: that earns 25, and none earns more.
  const model = await load(folderWith(NEWSVENDOR), { cvar: 0.5 });
  expect(await assess('vss', model)).toMatchObject(near({ ev: -40, eev: -25, sp: -25 }));
  await expect(assess('rhvss', model)).rejects.toThrow('needs a case');
  await expect(assess('vss', model, { tests: 3 })).rejects.toThrow('is for stability');
});

describe.skipIf(!REDIS)('on a cluster', () => {
  test('the solves of a study, and replications, queue as jobs', async () => {
    const cluster = await TestCluster.start({ workers: 1 });
    const run = async (...args) => {
      const { status, stdout, stderr } = await centrecut(
        [...args, '--coordinator', cluster.address, '--json'],
        cluster.folder,
      );
      expect(status, stderr).toBe(0);
      return JSON.parse(stdout);
    };
    expect(await run('assess', 'vss', PAPER_CASE, '--method', 'benders', '--gap', '1e-9')).toMatchObject(
      near({ vss: 45 }),
    );
    expect(await run('jobs')).toHaveLength(3);
    const { confidence } = await run('submit', folderWith(NEWSVENDOR), '--samples', '30', '--replications', '3');
    expect(confidence.lower).toBeLessThan(-32.5);
    expect(confidence.upper).toBeGreaterThan(-32.5);
    expect(await run('jobs')).toHaveLength(3 + 1 + 3 + 10);
  });
});
