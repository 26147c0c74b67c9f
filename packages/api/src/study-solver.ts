import type { RunContext } from '@centrecut/analysis';
import { settingsOf, solveProgram } from '@centrecut/benders';
import { availableThreads, ThreadPool } from '@centrecut/blocks';
import type { Solve } from '@centrecut/program';
import type { Machine } from './options.ts';

/** One solve's master runs while another's blocks do. More than this only takes memory, as masters share a thread. */
const MOST_LOCAL_SOLVES = 4;
const QUEUED_JOBS = 8;

export interface StudySolver extends Machine {
  /** Solves on a cluster, in place of this machine. */
  remote?: Solve;
  parallel?: number;
}

/** Gives `work` a way to run many solves: as jobs, or on one pool of threads that ends with it. */
export async function withStudySolver<T>(
  { remote, parallel, threads = availableThreads() }: StudySolver,
  work: (solver: Pick<RunContext, 'solve' | 'parallel'>) => Promise<T>,
): Promise<T> {
  if (remote) return work({ solve: remote, parallel: parallel ?? QUEUED_JOBS });
  let pool: ThreadPool | undefined;
  const solve: Solve = (program, options = {}, hooks = {}) =>
    solveProgram(program, options, {
      ...hooks,
      threads,
      open: (opened) => {
        pool ??= new ThreadPool({ threads });
        return pool.open(opened, { staticSplit: settingsOf(options).staticSplit });
      },
    });
  try {
    return await work({ solve, parallel: parallel ?? Math.min(threads, MOST_LOCAL_SOLVES) });
  } finally {
    await pool?.close();
  }
}
