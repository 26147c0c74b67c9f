import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ClusterClient } from '@centrecut/protocol';
import { describe, expect, test } from 'vitest';
import { dispatchProgram } from '../support/dispatch-program.ts';
import { expectOptimum, REDIS, TestCluster } from './test-cluster.ts';

/** fixtures/data-v1 is the data folder of a coordinator that was stopped with a job in each state. */
async function withFixture() {
  const cluster = new TestCluster();
  cpSync(join(import.meta.dirname, 'fixtures/data-v1'), cluster.data, { recursive: true });
  await cluster.startRedis();
  return cluster;
}

describe.skipIf(!REDIS)('a data folder', () => {
  test('of format 1 gives its result, and its interrupted and queued jobs end at their optimum', async () => {
    const cluster = await withFixture();
    await cluster.startCoordinator(['--keep-jobs', '100000d']);
    const client = (cluster.client = new ClusterClient({ coordinator: cluster.address }));
    const [finished, interrupted, queued] = await client.jobs();
    const fetched = await cluster.run('result', finished.id, '--json', '--log-format', 'json');
    await expectOptimum(JSON.parse(fetched.stdout), dispatchProgram({ blocks: 2, plants: 2, hours: 2 }));
    expect(fetched.stderr).toContain('"iteration":1,');
    cluster.release();
    await cluster.startWorker('w0');
    for (const [job, seed] of [
      [interrupted, 2],
      [queued, 3],
    ]) {
      await expectOptimum(
        (await client.outcome(await client.watch(job.id))).result,
        dispatchProgram({ seed, plants: 3, hours: 2 }),
      );
    }
    const [, first] = await cluster.coordinator.until(new RegExp(`"job":"${interrupted.id}","iteration":(\\d+)`));
    expect(Number(first)).toBeGreaterThan(1);
  });

  test("with a damaged job's record keeps its other jobs, and with a newer one is refused by name", async () => {
    const cluster = await withFixture();
    const file = join(cluster.data, 'jobs/cfed9a33e100/job.json');
    const record = readFileSync(file, 'utf8');
    writeFileSync(file, record.replace('"formatVersion":1', '"formatVersion":2'));
    expect(await cluster.run(...cluster.coordinatorArgs())).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('format version 2'),
    });
    writeFileSync(file, record.slice(0, 40));
    await cluster.startCoordinator(['--keep-jobs', '100000d']);
    await cluster.coordinator.until(/Skipping job cfed9a33e100/);
    expect(JSON.parse((await cluster.run('jobs', '--json')).stdout)).toHaveLength(2);
  });
});
