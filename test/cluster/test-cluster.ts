import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { solveProgram } from '@centrecut/benders';
import { smpsFiles } from '@centrecut/formats';
import type { Iteration, Program, Result } from '@centrecut/program';
import { ClusterClient, type Connection } from '@centrecut/protocol';
import { expect, onTestFinished } from 'vitest';
import { freePort } from '../../packages/cli/src/cluster/local-redis.ts';
import { ROOT, startCentrecut, startProcess, type Running } from '../support/centrecut.ts';
import { scratchFolder } from '../support/scratch.ts';
import { systemTool } from '../support/system-tools.ts';

export const REDIS = systemTool('redis');
export const GAP = 1e-7;

/** The tests' own settings, whatever the environment holds. */
const CLEAN_ENV = Object.fromEntries(
  Object.keys(process.env)
    .filter((key) => key.startsWith('CENTRECUT_'))
    .map((key) => [key, undefined]),
);

export async function eventually<T>(look: () => T | Promise<T>): Promise<NonNullable<T>> {
  for (const deadline = Date.now() + 120_000; Date.now() < deadline; await sleep(25)) {
    const value = await look();
    if (value) return value;
  }
  throw new Error(`This never came true: ${look.toString()}`);
}

export async function kill(running: Running, signal: NodeJS.Signals = 'SIGKILL') {
  running.child.kill(signal);
  return running.ended;
}

/** Against the undecomposed program, which shares neither the loop nor the cluster. */
export async function expectOptimum(result: Result, program: Program): Promise<void> {
  const optimum = (await solveProgram(program, { method: 'monolithic' })).result.objective!;
  expect(result.status).toBe('optimal');
  expect(result.objective! / optimum).toBeCloseTo(1, 6);
  expect(result.bound).toBeLessThanOrEqual(optimum * (1 + 1e-9));
}

/** Real processes on loopback, all ended with the test. Workers obey test/support/thread-faults.cjs. */
export class TestCluster {
  readonly folder = scratchFolder();
  readonly data = join(this.folder, 'data');
  readonly notices: string[] = [];
  env: NodeJS.ProcessEnv = {};
  /** Set by the first start of each, and kept over restarts. */
  address = '127.0.0.1:0';
  page = '';
  redisPort = 0;
  redis!: Running;
  coordinator!: Running;
  client!: ClusterClient;
  private readonly processes: Running[] = [];
  private readonly hold = join(this.folder, 'hold');

  constructor() {
    writeFileSync(this.hold, '');
    onTestFinished(async ({ task }) => {
      this.client?.close();
      const ends = await Promise.all(this.processes.map((running) => kill(running)));
      if (task.result?.state === 'fail') for (const { stderr } of ends) console.log(stderr.slice(-4000));
    });
  }

  static async start({ workers = 0, flags = [] as string[], connection = {} as Connection } = {}) {
    const cluster = new TestCluster();
    await cluster.startRedis();
    await cluster.startCoordinator(flags);
    cluster.client = new ClusterClient({ coordinator: cluster.address, ...connection }, (text) =>
      cluster.notices.push(text),
    );
    const names = Array.from({ length: workers }, (_, k) => `w${k}`);
    return Object.assign(cluster, { workers: await Promise.all(names.map((name) => cluster.startWorker(name))) });
  }

  track(running: Running): Running {
    this.processes.push(running);
    return running;
  }

  /** Starts a command that finds the coordinator through the environment. */
  spawn(args: string[], env: NodeJS.ProcessEnv = {}): Running {
    const all = { ...CLEAN_ENV, CENTRECUT_COORDINATOR: this.address, ...this.env, ...env };
    return this.track(startCentrecut(args, this.folder, all));
  }

  run(...args: string[]) {
    return this.spawn(args).ended;
  }

  async startRedis({ persistent = true } = {}): Promise<void> {
    this.redisPort ||= await freePort();
    const args = [
      '--bind',
      '127.0.0.1',
      '--port',
      String(this.redisPort),
      '--save',
      '',
      '--appendonly',
      persistent ? 'yes' : 'no',
    ];
    this.redis = this.track(startProcess(REDIS!, args, this.folder));
    await this.redis.until(/Ready to accept/);
  }

  coordinatorArgs(): string[] {
    const redis = `redis://127.0.0.1:${this.redisPort}`;
    return ['coordinator', '--listen', this.address, '--status', '127.0.0.1:0', '--redis', redis, '--data', this.data];
  }

  async startCoordinator(flags: string[] = [], env: NodeJS.ProcessEnv = {}): Promise<void> {
    this.coordinator = this.spawn([...this.coordinatorArgs(), ...flags], env);
    [, this.address, this.page] = await this.coordinator.until(/"address":"(.*?)","page":"(.*?)"/);
  }

  spawnWorker(name: string, env: NodeJS.ProcessEnv = {}, flags: string[] = []): Running {
    const faults = {
      NODE_OPTIONS: `--require ${JSON.stringify(join(ROOT, 'test/support/thread-faults.cjs'))}`,
      HOLD: this.hold,
    };
    return this.spawn(['worker', '--name', name, '--threads', '1', ...flags], { ...faults, ...env });
  }

  async startWorker(name: string, env?: NodeJS.ProcessEnv, flags?: string[]): Promise<Running> {
    const worker = this.spawnWorker(name, env, flags);
    await worker.until(/Connected to/);
    return worker;
  }

  /** Lets the programs whose names begin with "held" run to their end. */
  release(): void {
    rmSync(this.hold);
  }

  async submit(program: Program, priority = 0) {
    const id = await this.client.submit(program, { gap: GAP }, { priority });
    const iterations: Iteration[] = [];
    const ended = this.client.watch(id, { onIteration: (iteration) => iterations.push(iteration) });
    ended.catch(() => undefined);
    const outcome = async () => this.client.outcome(await ended);
    return {
      id,
      iterations,
      ended,
      outcome,
      underWay: () => eventually(() => iterations.length > 0),
      expectOptimum: async () => expectOptimum((await outcome()).result, program),
    };
  }

  async solvesOf(name: string): Promise<number | undefined> {
    return (await this.client.workers()).find((worker) => worker.name === name)?.blockSolves;
  }

  /** Writes a program as SMPS, and returns its folder. */
  write(program: Program): string {
    const folder = join(this.folder, program.name);
    mkdirSync(folder);
    for (const [name, text] of smpsFiles(program, program.name)) writeFileSync(join(folder, name), [...text].join(''));
    return folder;
  }
}
