import { spawn, type ChildProcess } from 'node:child_process';
import { availableThreads } from '@centrecut/blocks';
import { InputError } from '@centrecut/program';
import { formatAddress, parseAddress } from '@centrecut/protocol';
import { interruptSignal } from '../terminal/interrupt.ts';
import { createLog } from '../terminal/log.ts';
import { connectionOf, DEFAULT_ADDRESS } from '../flags/connection-flags.ts';
import { localRedis } from './local-redis.ts';
import { aborted, exitSoon, startFromFlags } from './run-coordinator.ts';
import type { ClusterFlags } from './service-commands.ts';
import { Supervised } from './supervised.ts';

/** Where this machine reaches a coordinator that listens at `address`. */
function dialled(address: string): string {
  const { host, port } = parseAddress(address);
  return formatAddress({ host: host === '0.0.0.0' || host === '::' ? '127.0.0.1' : host, port });
}

/** The workers share the machine's threads, and have at least a thread each. */
function spawnWorker(index: number, address: string, flags: ClusterFlags): ChildProcess {
  const { workers, threads = availableThreads(), logFormat } = flags;
  const share = Math.max(1, Math.floor((threads + workers - 1 - index) / workers));
  const args = ['worker', '--coordinator', address, '--name', `worker-${index + 1}`, '--log-format', logFormat];
  args.push('--threads', String(share));
  const env = { ...process.env, CENTRECUT_TOKEN: connectionOf(flags).token };
  return spawn(process.execPath, [process.argv[1], ...args], { env, stdio: ['ignore', 'ignore', 'inherit'] });
}

export async function runLocalCluster(flags: ClusterFlags): Promise<void> {
  if (connectionOf(flags).tls && flags.workers > 0) {
    throw new InputError('With TLS each worker needs flags of its own: pass --workers 0, and run "centrecut worker".');
  }
  const log = await createLog(flags.logFormat);
  const signal = interruptSignal(log);
  const own = flags.redis ? undefined : await localRedis(flags.data);
  const redis = own && new Supervised('Redis', own.spawn, log, signal);
  try {
    const coordinator = await startFromFlags({ ...flags, redis: own?.url ?? flags.redis }, log);
    const address = dialled(coordinator.address);
    const workers = Array.from(
      { length: flags.workers },
      (_, index) => new Supervised(`Worker ${index + 1}`, () => spawnWorker(index, address, flags), log, signal),
    );
    const flag = address === DEFAULT_ADDRESS ? '' : ` --coordinator ${address}`;
    log.info(`The cluster is up. In another terminal: centrecut submit INPUT${flag}`, { address });
    await aborted(signal);
    await Promise.all([coordinator.stop(), ...workers.map((worker) => worker.stop())]);
  } finally {
    await redis?.stop();
  }
  exitSoon();
}
