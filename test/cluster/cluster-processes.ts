import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { freePort } from '../../packages/cli/src/cluster/local-redis.ts';
import { ROOT, startCentrecut, startProcess, type Running } from '../support/centrecut.ts';

/** The tests' own settings, whatever the environment holds. */
const CLEAN_ENV = Object.fromEntries(
  Object.keys(process.env)
    .filter((key) => key.startsWith('CENTRECUT_'))
    .map((key) => [key, undefined]),
);

export async function kill(running: Running, signal: NodeJS.Signals = 'SIGKILL') {
  running.child.kill(signal);
  return running.ended;
}

/** Redis, a coordinator and workers as real processes on loopback. Workers obey test/support/thread-faults.cjs. */
export class ClusterProcesses {
  readonly data: string;
  /** Set by the first start of each, and kept over restarts. */
  address = '127.0.0.1:0';
  page = '';
  redisPort = 0;
  redis!: Running;
  coordinator!: Running;
  private readonly processes: Running[] = [];
  private readonly hold: string;

  constructor(readonly folder: string) {
    this.data = join(folder, 'data');
    this.hold = join(folder, 'hold');
    writeFileSync(this.hold, '');
  }

  stop() {
    return Promise.all(this.processes.map((running) => kill(running)));
  }

  track(running: Running): Running {
    this.processes.push(running);
    return running;
  }

  /** Starts a command that finds the coordinator through the environment. */
  spawn(args: string[], env: NodeJS.ProcessEnv = {}): Running {
    const all = { ...CLEAN_ENV, CENTRECUT_COORDINATOR: this.address, ...env };
    return this.track(startCentrecut(args, this.folder, all));
  }

  run(...args: string[]) {
    return this.spawn(args).ended;
  }

  async startRedis({ persistent = true, flags = [] as string[] } = {}): Promise<void> {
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
      ...flags,
    ];
    this.redis = this.track(startProcess('redis-server', args, this.folder));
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
}
