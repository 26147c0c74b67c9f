import { spawnSync } from 'node:child_process';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, startProcess } from '../support/centrecut.ts';
import { REDIS, TestCluster } from './test-cluster.ts';

const PYTHON = resolve(ROOT, process.env.CENTRECUT_VENV ?? 'python/.venv', 'bin/python');
const GENERATOR = spawnSync(PYTHON, ['-c', 'import grpc_tools']).status === 0;
if (!GENERATOR) console.warn('Skipping the generated client: python/check.sh installs the grpcio-tools that it needs.');

test.skipIf(!REDIS || !GENERATOR)(
  "a Python client that is generated from the proto solves the manual's example",
  async () => {
    const token = 'secret';
    const cluster = await TestCluster.start({ flags: ['--token', token] });
    await cluster.startWorker('w0', { CENTRECUT_TOKEN: token });
    const args = [join(import.meta.dirname, 'proto_client.py'), cluster.address];
    const ended = await cluster.track(startProcess(PYTHON, args, cluster.folder, { CENTRECUT_TOKEN: token })).ended;
    expect(ended.status, ended.stderr).toBe(0);
    const { id, result, plan, blocks } = JSON.parse(ended.stdout);
    // A unit costs 5, and saves 8 below a capacity of 10 but only 4 above: 5 × 10 + 8 × 10 / 2.
    expect(result).toMatchObject({ status: 'optimal', objective: expect.closeTo(90, 4), bound: expect.closeTo(90, 4) });
    expect([plan[0], blocks[1].outputs[0]]).toEqual([expect.closeTo(10, 4), expect.closeTo(10, 4)]);
    expect(JSON.parse((await cluster.run('result', id, '--json', '--token', token)).stdout)).toEqual(result);
  },
);
