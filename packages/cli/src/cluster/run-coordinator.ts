import { once } from 'node:events';
import { startCoordinator, type Coordinator } from '@centrecut/coordinator';
import { interruptSignal } from '../terminal/interrupt.ts';
import { createLog, type Log } from '../terminal/log.ts';
import { connectionOf } from '../flags/connection-flags.ts';
import type { CoordinatorFlags } from './service-commands.ts';

export function startFromFlags(flags: CoordinatorFlags, log: Log): Promise<Coordinator> {
  const { token, tls } = connectionOf(flags);
  return startCoordinator({ ...flags, token, tls, redis: flags.redis || 'redis://127.0.0.1:6379', log });
}

export async function aborted(signal: AbortSignal): Promise<void> {
  if (!signal.aborted) await once(signal, 'abort');
}

/** BullMQ goes on calling a Redis that has gone, which would keep the process alive. */
export function exitSoon(): void {
  setTimeout(() => process.exit(), 200).unref();
}

export async function runCoordinator(flags: CoordinatorFlags): Promise<void> {
  const log = await createLog(flags.logFormat);
  const signal = interruptSignal(log);
  const coordinator = await startFromFlags(flags, log);
  await aborted(signal);
  await coordinator.stop();
  exitSoon();
}
