import { programSize, type Outcome, type Program } from '@centrecut/program';
import { emptyOutcome } from '../results/result-of.ts';
import { SolverThread } from '../threads/solver-thread.ts';
import { INTEGERS } from '../tuning.ts';
import { solveUndecomposed, type UndecomposedSettings } from './solve-undecomposed.ts';

export interface UndecomposedTask {
  kind: 'undecomposed';
  program: Program;
  settings: UndecomposedSettings;
}

/** An undecomposed program with fewer entries is solved before a thread would have started. */
const QUICK_ENTRIES = 2000;

/** Solves the undecomposed program where Ctrl-C can be heard meanwhile. */
export async function solveUndecomposedOnThread(
  program: Program,
  settings: UndecomposedSettings,
  signal: AbortSignal = new AbortController().signal,
): Promise<Outcome> {
  const started = performance.now();
  const { entries, integers } = programSize(program);
  if (entries < QUICK_ENTRIES && integers < INTEGERS.many && !signal.aborted)
    return solveUndecomposed(program, settings);
  const thread = new SolverThread<UndecomposedTask, Outcome>();
  try {
    const outcome = await thread.run({ kind: 'undecomposed', program, settings }, signal, integers > 0);
    return outcome ?? emptyOutcome('cancelled', (performance.now() - started) / 1000);
  } finally {
    thread.close();
  }
}
