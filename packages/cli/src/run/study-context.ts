import type { RunContext } from '@centrecut/analysis';
import { withStudySolver } from '@centrecut/api';
import type { Solve } from '@centrecut/program';
import { connectionOf, type ConnectionFlags } from '../flags/connection-flags.ts';
import type { MachineFlags } from '../flags/flags.ts';
import type { Log } from '../terminal/log.ts';
import { progressLines } from './progress-lines.ts';

export type Where = 'here' | 'cluster';

async function clusterSolve(flags: ConnectionFlags & { priority?: number }, log: Log): Promise<Solve> {
  // Every waiting job would say the same.
  const said = new Map<string, number>();
  const onNotice = (message: string): void => {
    if (Date.now() - (said.get(message) ?? 0) < 30_000) return;
    said.set(message, Date.now());
    log.info(message);
  };
  return (await import('@centrecut/protocol')).remoteSolve({
    ...connectionOf(flags),
    priority: flags.priority,
    onNotice,
  });
}

/** Gives `work` what many solves need: somewhere to run, and a log of their progress. */
export async function withStudyContext<T>(
  where: Where,
  flags: MachineFlags & ConnectionFlags & { parallel?: number },
  log: Log,
  work: (context: RunContext) => Promise<T>,
): Promise<T> {
  const remote = where === 'cluster' ? await clusterSolve(flags, log) : undefined;
  return withStudySolver({ ...flags, remote }, (solver) => work({ ...solver, onProgress: progressLines(log) }));
}
