import { settingsOf, solveProgram } from '@centrecut/benders';
import { availableThreads, ThreadPool } from '@centrecut/blocks';
import type { Outcome, Program, SolveHooks, SolveOptions } from '@centrecut/program';
import type { Checkpoint } from '@centrecut/store';
import type { Machine } from './options.ts';

/** Solves on this machine's threads, which end with the solve. */
export async function solveHere(
  program: Program,
  options: SolveOptions,
  { threads = availableThreads(), checkpoint, onIteration, signal }: Machine & SolveHooks & { checkpoint?: Checkpoint },
): Promise<Outcome> {
  let pool: ThreadPool | undefined;
  try {
    return await solveProgram(program, options, {
      onIteration,
      signal,
      threads,
      open: (opened) => {
        pool ??= new ThreadPool({ threads: Math.min(threads, opened.blocks.length) });
        return pool.open(opened, { staticSplit: settingsOf(options).staticSplit });
      },
      ...(checkpoint && { resume: checkpoint.records, onCheckpoint: (record) => checkpoint.append(record) }),
    });
  } finally {
    await pool?.close();
  }
}
