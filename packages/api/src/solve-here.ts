import { isDecomposed, solveProgram, workingProgram } from '@centrecut/benders';
import { availableThreads, ThreadPool } from '@centrecut/blocks';
import type { Outcome, Program, SolveHooks, SolveOptions } from '@centrecut/program';
import type { Checkpoint } from '@centrecut/store';
import type { Machine } from './options.ts';

/** Solves on this machine's threads, which end with the solve. */
export async function solveHere(
  program: Program,
  options: SolveOptions,
  {
    threads = availableThreads(),
    memory,
    checkpoint,
    onIteration,
    signal,
  }: Machine & SolveHooks & { checkpoint?: Checkpoint },
): Promise<Outcome> {
  const context = {
    onIteration,
    signal,
    ...(checkpoint && { resume: checkpoint.records, onCheckpoint: (record: Uint8Array) => checkpoint.append(record) }),
  };
  if (!isDecomposed(program, options)) return solveProgram(program, options, context);
  const working = workingProgram(program, options);
  const pool = new ThreadPool({ threads: Math.min(threads, working.blocks.length), memoryBytes: memory });
  try {
    const evaluator = pool.open(working, { staticSplit: options.preset === 'paper' });
    return await solveProgram(program, options, { ...context, evaluator });
  } finally {
    await pool.close();
  }
}
