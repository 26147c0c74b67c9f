import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { BIN, startProcess } from '../support/centrecut.ts';
import { dispatchProgram } from '../support/dispatch-program.ts';
import { onPath } from '../support/system-tools.ts';
import { eventually, expectOptimum, GAP, kill, REDIS, TestCluster } from './test-cluster.ts';

describe.skipIf(!REDIS)('no work is lost', () => {
  test.skipIf(!onPath('prlimit'))('to a worker that cannot get its memory: it is set aside, and shown so', async () => {
    const cluster = await TestCluster.start();
    const limited = ['--as=4000000000', process.execPath, BIN, 'worker', '--coordinator', cluster.address];
    const sick = cluster.track(
      startProcess('prlimit', [...limited, '--name', 'sick', '--threads', '1'], cluster.folder),
    );
    await sick.until(/Connected to/);
    const job = await cluster.submit(dispatchProgram());
    await cluster.coordinator.until(/Worker sick failed/);
    await cluster.startWorker('sound');
    await job.expectOptimum();
    expect((await cluster.run('workers')).stdout).toMatch(/sick .* set aside: .*memory.*\nsound [^:]*$/i);
  });

  test('to a block that two workers fail on: the best plan is handed over, and retry goes on from it', async () => {
    const cluster = await TestCluster.start({ workers: 2 });
    const program = dispatchProgram({ name: 'held-fail-7' });
    const submit = cluster.spawn(['submit', cluster.write(program), '--gap', String(GAP), '--log-format', 'json']);
    const [, id] = await submit.until(/"job":"(\w+)"[^]*"iteration":2,/);
    const broken = join(cluster.folder, 'hold.broken');
    writeFileSync(broken, '');
    cluster.release();
    const failure = { status: 1, stderr: expect.stringMatching(/failed on 2 workers[^]*centrecut retry/) };
    expect(await submit.ended).toMatchObject(failure);
    expect(await cluster.run('result', id, '--out', 'out')).toMatchObject(failure);
    const best = JSON.parse(readFileSync(join(cluster.folder, 'out/result.json'), 'utf8'));
    expect(best.objective).toBeGreaterThan(best.bound);
    expect(best.solution).not.toEqual({});
    for (const file of ['checkpoint.bin', 'failed-block-7.mps'])
      expect(existsSync(join(cluster.folder, 'out', file))).toBe(true);

    rmSync(broken);
    expect((await cluster.run('retry', id)).status).toBe(0);
    const { result } = await cluster.client.outcome(await cluster.client.watch(id));
    await expectOptimum(result, program);
    const [, next] = await cluster.coordinator.until(/queued again[^]*?"iteration":(\d+)/);
    expect(Number(next)).toBe(best.iterations + 1);
    await expect(cluster.client.retry(id)).rejects.toThrow('has not failed');
  });

  test('to a wait without end, where the only worker fails on a block: the message says that it may be at fault', async () => {
    const cluster = await TestCluster.start({ workers: 1, flags: ['--worker-timeout', '6'] });
    writeFileSync(join(cluster.folder, 'hold.broken'), '');
    const job = await cluster.submit(dispatchProgram({ name: 'fail-7' }));
    await expect(job.outcome()).rejects.toThrow('worker w0, and there was no other to try');
  });

  test('to a clean restart: the running job goes first, and its limit counts the time that it ran', async () => {
    const flags = ['--max-jobs', '1'];
    const cluster = await TestCluster.start({ flags });
    const running = await cluster.client.submit(dispatchProgram(), { timeLimit: 8 });
    await cluster.coordinator.until(/starts/);
    const urgent = await cluster.client.submit(dispatchProgram({ seed: 2 }), {}, { priority: 100 });
    await sleep(2000);
    await kill(cluster.coordinator, 'SIGTERM');
    const ran = () => JSON.parse(readFileSync(join(cluster.data, 'jobs', running, 'job.json'), 'utf8')).ranSeconds;
    const before = ran();
    expect(before).toBeGreaterThanOrEqual(2);
    await sleep(6000);
    await cluster.startCoordinator(flags);
    const [, resumed, first] = await cluster.coordinator.until(/"time":(\d+)[^\n]*Job (\w+) \S+ (?:goes on|starts)/);
    expect(first).toBe(running);
    const { status, endedAt } = await cluster.client.watch(running);
    expect(status).toBe('time-limit');
    const after = (endedAt - Number(resumed)) / 1000;
    expect(before + after).toBeGreaterThan(7.9);
    await eventually(() => ran() > before);
    expect(ran()).toBeCloseTo(before + after, 0);
    await cluster.coordinator.until(new RegExp(`Job ${urgent} \\S+ starts`));
  });
});
