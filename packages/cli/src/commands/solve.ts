import { solveHere } from '@centrecut/api';
import type { Outcome } from '@centrecut/program';
import { openCheckpoint } from '@centrecut/store';
import type { MachineFlags, RunFlags } from '../flags/flags.ts';
import { checkpointPath } from '../run/result-folder.ts';
import { runSolve, type SolveRun } from '../run/run-solve.ts';

type Flags = RunFlags & MachineFlags;

async function solveWithCheckpoint({ input, options, hooks, log, folder }: SolveRun, flags: Flags): Promise<Outcome> {
  const { resume = false, threads } = flags;
  if (options.method === 'monolithic') {
    if (resume) log.warn('The monolithic method keeps no checkpoint, so it starts afresh.');
    return solveHere(input.program, options, hooks);
  }
  const path = checkpointPath(folder);
  const checkpoint = await openCheckpoint(path, input.program, options, { resume });
  if (checkpoint.records.length > 0) log.info(`Going on from ${path}`);
  else if (resume) log.warn(`There is nothing to resume in ${folder}, so the solve starts afresh.`);
  try {
    return await solveHere(input.program, options, { ...hooks, threads, checkpoint });
  } finally {
    await checkpoint.close();
  }
}

export function solve(path: string, flags: Flags): Promise<void> {
  return runSolve(path, flags, (run) => solveWithCheckpoint(run, flags));
}
