import { runWorker } from '@centrecut/worker';
import { interruptSignal } from '../terminal/interrupt.ts';
import { createLog } from '../terminal/log.ts';
import { connectionOf } from '../flags/connection-flags.ts';
import type { WorkerFlags } from './service-commands.ts';

export async function runWorkerCommand(flags: WorkerFlags): Promise<void> {
  const log = await createLog(flags.logFormat);
  const { name, threads, memory: memoryBytes } = flags;
  await runWorker({ ...connectionOf(flags), name, threads, memoryBytes, log, signal: interruptSignal(log) });
}
