import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { REDIS, TestCluster } from './test-cluster.ts';

/** Every file of a result folder that holds no times. */
function filesOf(folder) {
  const names = readdirSync(folder, { recursive: true }).filter((name) => /\.csv$|^certificate/.test(name));
  const timeless = names.filter((name) => !/iterations|history/.test(name));
  return Object.fromEntries(timeless.map((name) => [name, readFileSync(join(folder, name), 'latin1')]));
}

describe.skipIf(!REDIS)('a healthy cluster', () => {
  test('gives the plan, bounds, tables and prices of solve, and a certificate that verify accepts', async () => {
    const cluster = await TestCluster.start({ workers: 2 });
    await cluster.run('init', 'plan');
    const run = async (command, ...flags) => {
      const ended = await cluster.run(
        command,
        'plan',
        '--hourly',
        '--certificate',
        '--json',
        '--out',
        command,
        ...flags,
      );
      expect(ended.status, ended.stderr).toBe(0);
      return { ...JSON.parse(ended.stdout), seconds: undefined };
    };
    expect(await run('submit')).toEqual(await run('solve', '--threads', '1'));
    for (const name of ['w0', 'w1']) expect(await cluster.solvesOf(name)).toBeGreaterThan(0);
    const [remote, local] = ['submit', 'solve'].map((name) => filesOf(join(cluster.folder, name)));
    expect(Object.keys(remote).join()).toMatch(/prices/);
    expect(Object.keys(remote)).toEqual(Object.keys(local));
    expect(Object.keys(local).filter((name) => remote[name] !== local[name])).toEqual([]);
    expect(await cluster.run('verify', 'plan', 'submit')).toMatchObject({ status: 0 });
  });
});
