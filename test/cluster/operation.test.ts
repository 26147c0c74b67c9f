import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { solveProgram } from '@centrecut/benders';
import { remoteSolve } from '@centrecut/protocol';
import { describe, expect, test } from 'vitest';
import { dispatchProgram } from '../support/dispatch-program.ts';
import { eventually, expectOptimum, GAP, REDIS, TestCluster } from './test-cluster.ts';

describe.skipIf(!REDIS)('a cluster', () => {
  test('starts queued jobs by priority, says what they wait for, and cancels one without starting it', async () => {
    const cluster = await TestCluster.start({ flags: ['--max-jobs', '1'] });
    const first = await cluster.submit(dispatchProgram());
    await eventually(() => cluster.notices.some((notice) => notice.includes('No workers are connected')));
    await cluster.coordinator.until(/starts/);
    const jobs = [];
    for (const priority of [-5, 0, 7, 100]) jobs.push(await cluster.submit(dispatchProgram({ blocks: 2 }), priority));
    await cluster.client.cancel(jobs[3].id);
    expect((await jobs[3].outcome()).result).toMatchObject({ status: 'cancelled', objective: null });
    await cluster.startWorker('w0');
    const ends = await Promise.all([first, jobs[2], jobs[1], jobs[0]].map(async ({ ended }) => (await ended).endedAt));
    expect(ends).toEqual(ends.toSorted((a, b) => a - b));
  });

  test('lets a short job pass a long one, and a cancel frees a worker even from a block that never ends', async () => {
    const cluster = await TestCluster.start({ workers: 1 });
    const long = await cluster.submit(dispatchProgram({ name: 'delay-20', blocks: 3000, hours: 1 }));
    await eventually(() => cluster.solvesOf('w0'));
    await (await cluster.submit(dispatchProgram({ plants: 1 }))).expectOptimum();
    expect(long.iterations).toEqual([]);
    await cluster.client.cancel(long.id);
    expect((await long.ended).status).toBe('cancelled');

    const stuck = await cluster.submit(dispatchProgram({ name: 'hang-0', blocks: 1 }));
    await cluster.workers[0].until(/Received the program hang-0/);
    await cluster.client.cancel(stuck.id);
    await (await cluster.submit(dispatchProgram())).expectOptimum();
  });

  test('gives the library what the engine gives here: every option, progress, and the best plan on an abort', async () => {
    const cluster = await TestCluster.start({ workers: 1 });
    const solve = remoteSolve({ coordinator: cluster.address });
    const base = dispatchProgram({ blocks: 6 });
    const program = { ...base, blocks: base.blocks.map((block, b) => ({ ...block, node: `node${b % 2}` })) };
    for (const options of [{ hourly: true, keepHints: true }, { preset: 'paper' }, { method: 'monolithic' }]) {
      const seen = [];
      const outcome = await solve(program, { gap: GAP, ...options }, { onIteration: (line) => seen.push(line) });
      const local = await solveProgram(program, { gap: GAP, ...options });
      await expectOptimum(outcome.result, program);
      expect(seen).toEqual(outcome.history);
      expect(outcome.blocks.map((block) => block.columns?.length)).toEqual(
        local.blocks.map((block) => block.columns?.length),
      );
      expect(outcome.hints?.bases.length).toBe(local.hints?.bases.length);
    }
    const stop = new AbortController();
    const { result } = await solve(
      dispatchProgram({ name: 'held' }),
      {},
      { signal: stop.signal, onIteration: () => stop.abort() },
    );
    expect(result).toMatchObject({ status: 'cancelled', objective: expect.any(Number) });
    const integral = {
      ...base,
      templates: base.templates.map((t) => ({ ...t, integer: new Uint8Array(t.cost.length).fill(1) })),
    };
    await expect(solve(integral)).rejects.toMatchObject({
      name: 'InputError',
      message: expect.stringContaining('monolithic'),
    });
  });

  test('moves a program larger than a chunk once, and forgets it when its jobs expire', async () => {
    const cluster = await TestCluster.start({ workers: 1, flags: ['--keep-jobs', '3'] });
    const program = dispatchProgram();
    program.master.colNames[0] = 'x'.repeat(5e6);
    const jobs = [await cluster.submit(program), await cluster.submit(program)];
    expect(readdirSync(join(cluster.data, 'blobs'))).toHaveLength(1);
    await Promise.all(jobs.map((job) => job.expectOptimum()));
    await eventually(() => ['blobs', 'jobs'].every((folder) => readdirSync(join(cluster.data, folder)).length === 0));
    expect(await cluster.client.jobs()).toEqual([]);
    cluster.workers[0].child.kill();
    expect((await cluster.workers[0].ended).stderr.match(/Received the program/g)).toHaveLength(1);
  });
});

describe.skipIf(!REDIS)('the commands', () => {
  test('submit --detach, jobs, workers, result and remove give what solve does', async () => {
    const cluster = await TestCluster.start({ workers: 1 });
    expect((await cluster.run('init', 'plan')).status).toBe(0);
    const id = (await cluster.run('submit', 'plan', '--detach', '--priority', '-3')).stdout.trimEnd();
    const [remote, local] = await Promise.all([
      cluster.run('result', id, '--out', 'remote', '--json'),
      cluster.run('solve', 'plan', '--out', 'local', '--json', '--threads', '1'),
    ]);
    expect([remote.status, local.status]).toEqual([0, 0]);
    expect(JSON.parse(remote.stdout).objective / JSON.parse(local.stdout).objective).toBeCloseTo(1, 2);
    const files = (folder) =>
      readdirSync(join(cluster.folder, folder)).filter((name) => !name.startsWith('checkpoint'));
    expect(files('remote')).toEqual(files('local'));
    expect((await cluster.run('jobs')).stdout).toMatch(new RegExp(`${id} .* optimal +-3 `));
    expect(JSON.parse((await cluster.run('workers', '--json')).stdout)).toMatchObject([{ name: 'w0', threads: 1 }]);
    expect((await cluster.run('remove', id)).status).toBe(0);
    expect(await cluster.run('result', id)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(`no job ${id}`),
    });
  });

  test('Ctrl-C on submit cancels the job and writes its best plan, and --resume goes on from there', async () => {
    const cluster = await TestCluster.start({ workers: 1 });
    const program = dispatchProgram({ name: 'held' });
    const args = [
      'submit',
      cluster.write(program),
      '--gap',
      String(GAP),
      '--out',
      'out',
      '--json',
      '--log-format',
      'json',
    ];
    const submit = cluster.spawn(args);
    const [, id] = await submit.until(/"job":"(\w+)"[^]*"iteration":1,/);
    await expect(cluster.client.remove(id)).rejects.toThrow('Cancel it first');
    submit.child.kill('SIGINT');
    expect((await submit.ended).status).toBe(4);
    const stopped = JSON.parse(readFileSync(join(cluster.folder, 'out/result.json'), 'utf8'));
    expect(stopped).toMatchObject({ status: 'cancelled', objective: expect.any(Number) });
    cluster.release();
    const resumed = await cluster.run(...args, '--resume');
    await expectOptimum(JSON.parse(resumed.stdout), program);
    expect(Number(/"iteration":(\d+)/.exec(resumed.stderr)[1])).toBe(stopped.iterations + 1);
  });

  test.skipIf(!existsSync('/proc/self/task'))(
    'cluster starts everything, replaces a dead worker, and stops everything',
    async () => {
      const cluster = new TestCluster();
      const all = cluster.spawn(['cluster', '--workers', '2', '--listen', '127.0.0.1:0', '--status', '127.0.0.1:0']);
      [, cluster.address] = await all.until(/--coordinator (\S+)\n/);
      const children = () =>
        readFileSync(`/proc/${all.child.pid}/task/${all.child.pid}/children`, 'utf8').trim().split(' ').map(Number);
      try {
        process.kill(children().at(-1), 'SIGKILL');
        await all.until(/Starting it again[^]*worker-2 joined/);
        const program = dispatchProgram();
        await expectOptimum(
          (await remoteSolve({ coordinator: cluster.address })(program, { gap: GAP })).result,
          program,
        );
        expect(children()).toHaveLength(3);
      } finally {
        const started = children();
        all.child.kill('SIGINT');
        expect((await all.ended).status).toBe(0);
        expect(started.filter((pid) => existsSync(`/proc/${pid}`))).toEqual([]);
      }
    },
  );

  test('say what is missing or in the way', async () => {
    const cluster = await TestCluster.start();
    const fails = async (running, status, text) =>
      expect(await running.ended).toMatchObject({ status, stderr: expect.stringContaining(text) });
    await fails(cluster.spawn(cluster.coordinatorArgs()), 1, 'Another coordinator');
    await fails(cluster.spawn([...cluster.coordinatorArgs(), '--data', 'other']), 1, 'the port is in use');
    await fails(cluster.spawn(['cluster'], { PATH: cluster.folder }), 1, 'apt-get install redis-server');
    await fails(cluster.spawn(['jobs', '--coordinator', 'nonsense']), 2, 'HOST:PORT');
    writeFileSync(join(cluster.data, 'cluster.json'), '{"formatVersion":2}');
    cluster.coordinator.child.kill();
    await cluster.coordinator.ended;
    await Promise.all([
      fails(cluster.spawn(['jobs']), 1, `Cannot reach the coordinator at ${cluster.address}`),
      fails(cluster.spawn(cluster.coordinatorArgs()), 2, 'format version 2'),
    ]);
  });
});
