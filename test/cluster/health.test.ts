import { Redis } from 'ioredis';
import { describe, expect, onTestFinished, test } from 'vitest';
import { freePort } from '../../packages/cli/src/cluster/local-redis.ts';
import { placeOf } from '../../services/coordinator/src/redis-url.ts';
import { dispatchProgram } from '../support/dispatch-program.ts';
import { eventually, REDIS, TestCluster } from './test-cluster.ts';

test.each(['50%off', 'a/b', '12/3', 'a#b', 'a?b'])(
  'the Redis password %s is refused with the fix, and not shown',
  (password) => {
    const attempt = () => placeOf(`redis://user:${password}@127.0.0.1:6379`);
    expect(attempt).toThrow('write % as %25');
    expect(attempt).not.toThrow(password);
  },
);

describe.skipIf(!REDIS)('Redis', () => {
  test('is named by health when it is full, a replica or frozen, and the jobs that waited then run', async () => {
    const cluster = await TestCluster.start({ workers: 1 });
    const redis = new Redis(cluster.redisPort, '127.0.0.1').on('error', () => undefined);
    onTestFinished(() => redis.disconnect());
    const nobody = await freePort();
    const faults = [
      ['maxmemory', () => redis.config('SET', 'maxmemory', '1'), () => redis.config('SET', 'maxmemory', '0')],
      ['read-only replica', () => redis.replicaof('127.0.0.1', nobody), () => redis.replicaof('NO', 'ONE')],
      ['frozen', () => cluster.redis.child.kill('SIGSTOP'), () => cluster.redis.child.kill('SIGCONT')],
    ];
    for (const [cause, begin, mend] of faults) {
      await begin();
      expect(await cluster.run('health')).toMatchObject({ status: 1, stderr: expect.stringContaining(cause) });
      expect(await cluster.client.isServing()).toBe(false);
      const program = dispatchProgram({ blocks: 2 });
      const job = await cluster.submit(program);
      await eventually(() => cluster.notices.some((notice) => notice.includes(cause)));
      await mend();
      await job.expectOptimum();
      expect(await cluster.client.isServing()).toBe(true);
    }
    await redis.config('SET', 'maxmemory-policy', 'allkeys-lru');
    expect(await cluster.run('health')).toMatchObject({ status: 0, stderr: expect.stringContaining('noeviction') });
    await cluster.coordinator.until(/maxmemory-policy is allkeys-lru/);
  });

  test('in cluster mode is refused at the start', async () => {
    const cluster = new TestCluster();
    await cluster.startRedis({ flags: ['--cluster-enabled', 'yes', '--cluster-port', String(await freePort())] });
    const refusal = { status: 2, stderr: expect.stringContaining('cluster mode') };
    expect(await cluster.run(...cluster.coordinatorArgs())).toMatchObject(refusal);
  });

  test('takes a password with % in it once that is escaped, and the error says how', async () => {
    const cluster = new TestCluster();
    await cluster.startRedis({ flags: ['--requirepass', 'a%41'] });
    const url = (password) => ['--redis', `redis://:${password}@127.0.0.1:${cluster.redisPort}`];
    const refusal = { status: 1, stderr: expect.stringContaining('write % as %25') };
    expect(await cluster.run(...cluster.coordinatorArgs(), ...url('a%41'))).toMatchObject(refusal);
    await cluster.startCoordinator(url('a%2541'));
    expect((await cluster.run('health')).stdout).toBe('Serving.\n');
  });
});
