import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { describe, expect, onTestFinished, test } from 'vitest';
import { dispatchProgram } from '../support/dispatch-program.ts';
import { eventually, kill, REDIS, TestCluster } from './test-cluster.ts';

const held = dispatchProgram({ name: 'held-delay-3' });

/** A link to the coordinator that can go silent, as a cut cable does: no packet passes, and neither end is told. */
async function cable(address) {
  const sockets = [];
  const server = createServer((near) => {
    const far = connect(Number(address.split(':')[1]), '127.0.0.1');
    for (const socket of [near, far]) sockets.push(socket.on('error', () => undefined));
    near.pipe(far).pipe(near);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const mend = () => sockets.splice(0).forEach((socket) => socket.destroy());
  onTestFinished(() => {
    server.close();
    mend();
  });
  return {
    address: `127.0.0.1:${server.address().port}`,
    cut: () => sockets.forEach((socket) => socket.unpipe().pause()),
    mend,
  };
}

describe.skipIf(!REDIS)('a job ends at its optimum when', () => {
  test('a worker is killed, then the last one too, and another comes', async () => {
    const cluster = await TestCluster.start({ workers: 2 });
    const job = await cluster.submit(held);
    await job.underWay();
    await kill(cluster.workers[0]);
    await cluster.coordinator.until(/Lost worker w0/);
    await kill(cluster.workers[1]);
    await eventually(() => cluster.notices.some((notice) => notice.includes('No workers')));
    cluster.release();
    await cluster.startWorker('late');
    await job.expectOptimum();
  });

  test('a worker is frozen, long before it is given up; thawed, it works on', async () => {
    const cluster = await TestCluster.start({ workers: 2, flags: ['--worker-timeout', '1h'] });
    const job = await cluster.submit(held);
    await job.underWay();
    cluster.workers[0].child.kill('SIGSTOP');
    cluster.release();
    await job.expectOptimum();
    cluster.workers[0].child.kill('SIGCONT');
    await kill(cluster.workers[1]);
    await (await cluster.submit(dispatchProgram({ seed: 2 }))).expectOptimum();
  });

  test('its only worker is cut off, is given up, and comes back', async () => {
    const cluster = await TestCluster.start({ flags: ['--worker-timeout', '2'] });
    const link = await cable(cluster.address);
    await cluster.startWorker('far', { CENTRECUT_COORDINATOR: link.address });
    const job = await cluster.submit(held);
    await job.underWay();
    link.cut();
    await eventually(async () => (await cluster.client.workers()).length === 0);
    cluster.release();
    link.mend();
    await job.expectOptimum();
  });

  test('a worker is ten times slower, and so is left less to do', async () => {
    const cluster = await TestCluster.start({ workers: 1 });
    await cluster.startWorker('slow', { SLOWNESS: '10' });
    // Long enough that a busy machine's own delays do not even the two out.
    await (await cluster.submit(dispatchProgram({ name: 'delay-40' }))).expectOptimum();
    expect(await cluster.solvesOf('slow')).toBeLessThan((await cluster.solvesOf('w0')) / 2);
  });

  test('a worker joins in mid-run and gets work, and SIGTERM drains the other', async () => {
    const cluster = await TestCluster.start({ workers: 1 });
    const job = await cluster.submit(held);
    await job.underWay();
    await cluster.startWorker('late');
    await eventually(() => cluster.solvesOf('late'));
    cluster.workers[0].child.kill('SIGTERM');
    // It stays for as long as the block that it has begun is held.
    await eventually(async () => (await cluster.client.workers()).some(({ draining }) => draining));
    cluster.release();
    expect((await cluster.workers[0].ended).status).toBe(0);
    await job.expectOptimum();
    await cluster.coordinator.until(/Worker w0 left/);
  });
});

describe.skipIf(!REDIS)('a block that crashes every worker fails its job by name, and other jobs go on', () => {
  test('where it takes a thread with it', async () => {
    const cluster = await TestCluster.start({ workers: 1 });
    const other = await cluster.submit(dispatchProgram({ name: 'delay-2' }));
    const poisoned = await cluster.submit(dispatchProgram({ name: 'crash-thread-7' }));
    await expect(poisoned.outcome()).rejects.toMatchObject({
      block: 7,
      message: expect.stringContaining('Block scenario7 crashed'),
    });
    await other.expectOptimum();
  });

  test('where it takes the process', async () => {
    const cluster = await TestCluster.start();
    const other = await cluster.submit(dispatchProgram({ name: 'delay-2' }));
    const poisoned = await cluster.submit(dispatchProgram({ name: 'crash-process-7' }));
    let deaths = 0;
    const over = Promise.all([other.ended, poisoned.ended]).then(() => 'over');
    while ((await Promise.race([cluster.spawnWorker(`w${deaths}`).ended, over])) !== 'over') deaths++;
    // Four for the block itself, and a few where an answer died with the process and its block was suspected instead.
    expect(deaths).toBeLessThanOrEqual(10);
    await expect(poisoned.outcome()).rejects.toThrow('Block scenario7 crashed');
    await other.expectOptimum();
  });
});
