import { checkReplicable, replicate } from '@centrecut/analysis';
import type { Prepared } from '@centrecut/api';
import { InputError, type Outcome, type SolveHooks } from '@centrecut/program';
import type { MachineFlags, RunFlags } from '../flags/flags.ts';
import type { Log } from '../terminal/log.ts';
import { withStudyContext, type Where } from './study-context.ts';

/** Solves the sample, then adds a confidence interval on the true optimum to its result. */
export async function solveWithReplications<Run extends Prepared & { hooks: Required<SolveHooks>; log: Log }>(
  run: Run,
  flags: RunFlags & MachineFlags & { replications: number },
  where: Where,
  solve: (run: Run) => Promise<Outcome>,
): Promise<Outcome> {
  const { input, options, hooks, log } = run;
  const { replications } = flags;
  if (input.isRelaxed) throw new InputError('Replications keep the integer variables: leave out --relax.');
  const sampled = checkReplicable(input);
  const outcome = await solve(run);
  const { plan, result } = outcome;
  if (!plan || hooks.signal.aborted) return outcome;
  const timeLimit = options.timeLimit === undefined ? undefined : options.timeLimit - result.seconds.total;
  const confidence = await withStudyContext(where, flags, log, (context) =>
    replicate(
      { ...sampled, plan, replications },
      { ...context, options: { ...options, timeLimit }, signal: hooks.signal },
    ),
  );
  if (confidence) return { ...outcome, result: { ...result, confidence } };
  log.warn('The replications were stopped, so there is no confidence interval.');
  return { ...outcome, result: { ...result, status: hooks.signal.aborted ? 'cancelled' : 'time-limit' } };
}
