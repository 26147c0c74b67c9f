import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { solveProgram } from '@centrecut/benders';
import { smpsFiles } from '@centrecut/formats';
import type { Iteration, Program, Result } from '@centrecut/program';
import { ClusterClient, type Connection } from '@centrecut/protocol';
import { expect, onTestFinished } from 'vitest';
import { scratchFolder } from '../support/scratch.ts';
import { systemTool } from '../support/system-tools.ts';
import { ClusterProcesses } from './cluster-processes.ts';

export { kill } from './cluster-processes.ts';
export const REDIS = systemTool('redis');
export const GAP = 1e-7;

export async function eventually<T>(
  look: () => T | Promise<T>,
  { seconds = 120, pauseMs = 25 } = {},
): Promise<NonNullable<T>> {
  for (const deadline = Date.now() + 1000 * seconds; Date.now() < deadline; await sleep(pauseMs)) {
    const value = await look();
    if (value) return value;
  }
  throw new Error(`This never came true: ${look.toString()}`);
}

/** Against the undecomposed program, which shares neither the loop nor the cluster. */
export async function expectOptimum(result: Result, program: Program): Promise<void> {
  const optimum = (await solveProgram(program, { method: 'monolithic' })).result.objective!;
  expect(result.status).toBe('optimal');
  expect(result.objective! / optimum).toBeCloseTo(1, 6);
  expect(result.bound).toBeLessThanOrEqual(optimum * (1 + 1e-9));
}

/** A cluster that ends with the current test, and prints its logs if that fails. */
export class TestCluster extends ClusterProcesses {
  readonly notices: string[] = [];
  client!: ClusterClient;

  constructor() {
    super(scratchFolder());
    onTestFinished(async ({ task }) => {
      this.client?.close();
      const ends = await this.stop();
      if (task.result?.state === 'fail') for (const { stderr } of ends) console.log(stderr.slice(-3000));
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
