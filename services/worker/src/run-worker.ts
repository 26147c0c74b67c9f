import { hostname } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { availableThreads, defaultMemoryBytes, type PoolOptions } from '@centrecut/blocks';
import { Channel, UnreachableError, WORKER_REVISION, type Connection, type ServiceLog } from '@centrecut/protocol';
import { ProgramCache } from './program-cache.ts';
import { Session } from './session.ts';

export interface WorkerOptions extends Connection, PoolOptions {
  /** @defaultValue the host's name and the process's id */
  name?: string;
  log: ServiceLog;
  /** Aborting drains the worker. */
  signal: AbortSignal;
}

const RETRY_MS = 200;

/** Works for a coordinator until drained, waiting for it whenever it is away. Throws if it refuses this worker. */
export async function runWorker(options: WorkerOptions): Promise<void> {
  const { name = `${hostname()}-${process.pid}`, log, signal } = options;
  const { threads = availableThreads(), memoryBytes = defaultMemoryBytes() } = options;
  const channel = new Channel(options);
  const hello = { name, host: hostname(), threads, memoryBytes, revision: WORKER_REVISION };
  const context = { channel, programs: new ProgramCache(channel, log), hello, log };
  let told = false;
  try {
    while (!signal.aborted) {
      const session = new Session(context);
      const drain = (): void => session.drain();
      signal.addEventListener('abort', drain);
      const reason = await session.ended;
      signal.removeEventListener('abort', drain);
      if (!reason || signal.aborted) break;
      if (!(reason instanceof UnreachableError)) throw reason;
      if (session.welcomed) log.warn(`Lost the coordinator at ${channel.address}; waiting for it.`);
      else if (!told) log.warn(`${reason.message} Waiting for it.`);
      told = true;
      await sleep(RETRY_MS);
    }
    log.info('Drained.');
  } finally {
    channel.close();
  }
}
