// deploy/slurm.sbatch under the real sbatch. Slurm's daemons need root, and it looks at time limits twice a minute.
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { dispatchProgram } from '../support/dispatch-program.ts';
import { systemTool } from '../support/system-tools.ts';
import { startSlurm } from './slurm-site.ts';
import { eventually, expectOptimum, GAP, REDIS } from './test-cluster.ts';

const SLURM = process.env.CENTRECUT_LONG_TESTS && process.getuid?.() === 0 && REDIS && systemTool('slurm');
const TIGHT = ['--gap', String(GAP)];

describe.skipIf(!SLURM)('under Slurm', { timeout: 900_000 }, () => {
  test('an old folder takes new flags, and refuses a changed input', async () => {
    const { cluster, read, sbatch } = await startSlurm();
    const program = dispatchProgram();
    const input = cluster.write(program);
    const run = async (...args) => (await sbatch(args, { RUN: 'run' })).ended();
    const result = () => JSON.parse(read('run/result/result.json'));
    expect(await run(input, '--gap', '5%')).toMatchObject({ state: 'COMPLETED', status: 0 });
    const rough = result();
    expect(rough.gap).toBeGreaterThan(1e-4);

    const resumed = await run(input, ...TIGHT);
    expect(resumed).toMatchObject({ status: 0, output: expect.stringContaining('Going on from') });
    const fine = result();
    await expectOptimum(fine, program);
    expect(fine.iterations).toBeGreaterThan(rough.iterations);

    rmSync(input, { recursive: true });
    const refusal = { status: 2, output: expect.stringContaining('run holds an earlier run') };
    expect(await run(cluster.write(dispatchProgram({ seed: 2 })), ...TIGHT)).toMatchObject(refusal);
    expect(result()).toEqual(fine);
  });

  test('the job gives its nodes back when the workers die, with the best plan', async () => {
    const { cluster, read, sbatch } = await startSlurm();
    const job = await sbatch([cluster.write(dispatchProgram({ name: 'held' })), ...TIGHT], { RUN: 'run' });
    await eventually(() => /iteration 2,/.test(read('run/coordinator.log')));
    await eventually(() => /joined[^]*joined/.test(read('run/coordinator.log')));
    writeFileSync(join(cluster.folder, 'no-workers'), '');
    for (const pid of read('pids').trim().split('\n')) process.kill(Number(pid), 'SIGKILL');
    const ending = { state: 'FAILED', status: 1, output: expect.stringContaining('All workers have ended') };
    expect(await job.ended()).toMatchObject(ending);
    const { objective, bound } = JSON.parse(read('run/result/result.json'));
    expect(objective).toBeGreaterThan(bound);
  });

  test('the best plan is written before the wall-time limit, and the next job goes on from it', async () => {
    const { cluster, ask, read, sbatch } = await startSlurm();
    const program = dispatchProgram({ name: 'held' });
    const args = [cluster.write(program), ...TIGHT];
    const job = await sbatch(args, { RUN: 'run' });
    await eventually(() => /iteration 2,/.test(read('run/coordinator.log')));
    await ask('scontrol', 'update', `JobId=${job.id}`, 'TimeLimit=4');
    expect(await job.ended()).toMatchObject({ status: 4, output: expect.stringContaining('wall-time limit is near') });
    const stopped = JSON.parse(read('run/result/result.json'));
    expect(stopped.objective).toBeGreaterThan(stopped.bound);

    cluster.release();
    const next = await (await sbatch(args, { RUN: 'run' })).ended();
    expect(next).toMatchObject({ status: 0, output: expect.stringContaining('Going on from') });
    await expectOptimum(JSON.parse(read('run/result/result.json')), program);
  });
});
