import { execFileSync } from 'node:child_process';
import { copyFileSync, existsSync, readFileSync, statSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { dispatchProgram } from '../support/dispatch-program.ts';
import { onPath } from '../support/system-tools.ts';
import { eventually, expectOptimum, GAP, kill, REDIS, TestCluster } from './test-cluster.ts';

const held = dispatchProgram({ name: 'held' });

function iterationsIn(log, job) {
  const lines = log.split('\n').filter((line) => line.includes('"iteration":'));
  return lines.map((line) => JSON.parse(line)).flatMap((line) => (!job || line.job === job ? [line.iteration] : []));
}

describe.skipIf(!REDIS)('jobs end at their optimum when', () => {
  test('the coordinator is killed: the run, the queue, the worker, submit and watch all carry on', async () => {
    const flags = ['--max-jobs', '1'];
    const cluster = await TestCluster.start({ workers: 1, flags });
    const submit = cluster.spawn([
      'submit',
      cluster.write(held),
      '--gap',
      String(GAP),
      '--json',
      '--log-format',
      'json',
    ]);
    const [, id] = await submit.until(/"job":"(\w+)"/);
    const queued = await cluster.submit(dispatchProgram({ seed: 2 }));
    const watch = cluster.spawn(['watch', id, '--log-format', 'json']);
    await watch.until(/"iteration":1,/);
    const before = iterationsIn((await kill(cluster.coordinator)).stderr, id);
    await submit.until(/Lost the coordinator/);
    cluster.release();
    await cluster.startCoordinator(flags);

    const { status, stdout, stderr } = await submit.ended;
    expect(status).toBe(0);
    await expectOptimum(JSON.parse(stdout), held);
    await queued.expectOptimum();
    expect(await watch.ended).toMatchObject({ status: 0, stdout: expect.stringContaining('optimal') });
    const shown = iterationsIn(stderr);
    expect(new Set(shown).size).toBe(shown.length);
    expect(iterationsIn((await kill(cluster.coordinator)).stderr, id)[0]).toBeGreaterThan(before.at(-1));
  });

  test('the coordinator is killed while it writes a checkpoint', async () => {
    const cluster = await TestCluster.start({ workers: 1 });
    await kill(cluster.coordinator, 'SIGTERM');
    await cluster.startCoordinator([], {
      NODE_OPTIONS: `--require ${JSON.stringify(join(import.meta.dirname, 'die-in-checkpoint.cjs'))}`,
    });
    const job = await cluster.submit(dispatchProgram());
    expect((await cluster.coordinator.ended).status).toBeNull();
    await cluster.startCoordinator();
    await job.expectOptimum();
    expect(iterationsIn((await kill(cluster.coordinator)).stderr)[0]).toBe(3);
  });

  test("one checkpoint is cut short, and another is another problem's", async () => {
    const cluster = await TestCluster.start({ workers: 1 });
    const first = await cluster.submit(dispatchProgram({ name: 'held-first' }));
    await first.underWay();
    const second = await cluster.submit(dispatchProgram({ name: 'held-second', seed: 2 }));
    expect((await kill(cluster.coordinator, 'SIGTERM')).status).toBe(0);
    const [own, foreign] = [first, second].map(({ id }) => join(cluster.data, 'jobs', id, 'checkpoint'));
    copyFileSync(own, foreign);
    truncateSync(own, statSync(own).size - 10);
    cluster.release();
    await cluster.startCoordinator();
    await first.expectOptimum();
    await second.expectOptimum();
    await cluster.coordinator.until(/Starting afresh.*another problem/);
  });

  test.each([true, false])('Redis restarts (with its files: %s)', async (persistent) => {
    const cluster = await TestCluster.start({ workers: 1, flags: ['--max-jobs', '1'] });
    const running = await cluster.submit(held);
    const queued = await cluster.submit(dispatchProgram({ seed: 2 }));
    await running.underWay();
    await kill(cluster.redis);
    await eventually(async () => !(await cluster.client.isServing()));
    const meanwhile = await cluster.submit(dispatchProgram({ seed: 3 }));
    cluster.release();
    await running.expectOptimum();
    await eventually(() => cluster.notices.some((notice) => notice.includes('Waiting for Redis')));
    await cluster.startRedis({ persistent });
    await queued.expectOptimum();
    await meanwhile.expectOptimum();
    expect(await cluster.client.isServing()).toBe(true);
  });

  // The kernel refuses every write of the process, as a full disk does, and no test needs to be root.
  test.skipIf(!onPath('prlimit'))(
    'the disk is full: new jobs are refused, and all is saved once there is room',
    async () => {
      const cluster = await TestCluster.start({ workers: 1 });
      const limit = (bytes) =>
        execFileSync('prlimit', ['--pid', String(cluster.coordinator.child.pid), `--fsize=${bytes}:`]);
      const job = await cluster.submit(held);
      await job.underWay();
      limit(0);
      await expect(cluster.submit(dispatchProgram({ seed: 2 }))).rejects.toThrow(/Cannot write .*blobs/);
      cluster.release();
      await job.expectOptimum();
      await cluster.coordinator.until(/checkpoint will catch up/);
      const file = (name) => join(cluster.data, 'jobs', job.id, name);
      expect(existsSync(file('outcome'))).toBe(false);
      limit('unlimited');
      await eventually(() => readFileSync(file('job.json'), 'utf8').includes('finished'));
      await kill(cluster.coordinator);
      await cluster.startCoordinator();
      await job.expectOptimum();
      expect(await cluster.client.jobs()).toHaveLength(1);
    },
  );
});
