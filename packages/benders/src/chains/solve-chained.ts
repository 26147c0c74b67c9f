import type { DualBound } from '@centrecut/lp';
import {
  hasIntegers,
  programSize,
  RunError,
  type Outcome,
  type Program,
  type Result,
  type SolveOptions,
  type Undecomposed,
} from '@centrecut/program';
import { asOne, presolve } from '@centrecut/structure';
import { OPTIMAL, STALLED, type Conclusion } from '../progress/ending.ts';
import { resultOf } from '../results/result-of.ts';
import type { SolveContext } from '../context.ts';
import { blockOutcomes, conflictOf, splitDuals } from '../undecomposed/solve-undecomposed.ts';
import { Proofs } from './proofs.ts';
import { Run, type SolveAsGiven } from './run.ts';
import { solveSplit } from './strategy.ts';

/** HiGHS finds the exact vertex of a program with fewer entries in about a second. */
const SMALL_ENTRIES = 40_000;

/** An interior ray has a little of many rows, so those that weigh most are named first. */
function infeasibility(given: Undecomposed, proof: DualBound): Conclusion {
  const conflict = conflictOf(given, proof);
  const rows = conflict.rows.toSorted((a, b) => Math.abs(proof.rowDuals[b]) - Math.abs(proof.rowDuals[a]));
  return { status: 'infeasible', conflict: { ...conflict, rows } };
}

function outcomeOf(program: Program, given: Undecomposed, proofs: Proofs, run: Run, method: Result['method']): Outcome {
  const { log, limits, settings } = run;
  if (proofs.contradiction)
    throw new RunError(`The chained solve contradicts itself: ${proofs.contradiction.evidence}.`);
  const ending = proofs.conflict
    ? infeasibility(given, proofs.conflict)
    : proofs.converged
      ? OPTIMAL
      : (limits.reached(log.iterations) ?? STALLED);
  const { status, objective, bound, gap, ...rest } = resultOf(program, ending, proofs);
  const counts = { iterations: log.iterations, blockSolves: log.blockSolves, seconds: run.clock.seconds };
  const outcome: Outcome = {
    result: { formatVersion: 1, status, objective, bound, gap, ...counts, ...rest, method },
    history: run.history,
    ...(settings.certificate && proofs.multipliers && { multipliers: splitDuals(program, given, proofs.multipliers) }),
  };
  if (!proofs.incumbent) return outcome;
  const duals = (hasIntegers(given) ? undefined : proofs.multipliers) ?? proofs.planDuals;
  const prices = duals && splitDuals(program, given, duals);
  const plan = proofs.incumbent.plan.slice(0, given.colStarts[0]);
  const blocks = blockOutcomes(program, given, proofs.incumbent.plan, settings.hourly || settings.certificate);
  if (settings.hourly && prices) blocks.forEach((block, b) => (block.rowDuals = prices.blocks[b]));
  return { ...outcome, plan, blocks, masterDuals: prices?.master, ...(settings.keepHints && { hints: { plan } }) };
}

/** Solves the program as it was given. Its log follows on from that of the attempt to split it. */
async function solveUnsplit(program: Program, run: Run, why: string): Promise<Outcome> {
  const { iterations, blockSolves } = run.log;
  const { total } = run.clock.seconds;
  const { evaluator, resume, onCheckpoint, onIteration } = run.context;
  const name = program.blocks.length > 0 && !program.templates.some(hasIntegers) ? 'benders' : 'monolithic';
  const shifted = (line: Outcome['history'][number]): typeof line => ({
    ...line,
    iteration: iterations + line.iteration,
    blockSolves: blockSolves + line.blockSolves,
    seconds: total + line.seconds,
  });
  const { result, history, ...solution } = await run.solve(
    program,
    { ...run.options, method: name },
    { evaluator, resume, onCheckpoint, onIteration: (line) => onIteration?.(shifted(line)) },
  );
  const reason = `${name === 'benders' ? 'The blocks were not split further' : 'The program was not split'}: ${why}.`;
  return {
    ...solution,
    result: {
      ...result,
      iterations: iterations + result.iterations,
      blockSolves: blockSolves + result.blockSolves,
      seconds: { ...result.seconds, total: total + result.seconds.total },
      method: { name, reason },
    },
    history: [...run.history, ...history.map(shifted)],
  };
}

/** Finds chained blocks in the program's matrix and solves those. The outcome is that of the program as given. */
export async function solveChained(
  program: Program,
  options: SolveOptions,
  context: SolveContext,
  solveAsGiven: SolveAsGiven,
): Promise<Outcome> {
  const run = new Run(program, options, context, solveAsGiven);
  try {
    if (context.resume?.length && options.method !== 'barrier')
      return await solveUnsplit(program, run, 'the checkpoint is that of the blocks as they are');
    if (!options.method && !program.hints?.rowBlocks && programSize(program).entries < SMALL_ENTRIES)
      return await solveUnsplit(program, run, 'it is small');
    const given = asOne(program);
    const reduction = presolve(given);
    if (!reduction) return await solveUnsplit(program, run, 'its bounds conflict with its rows');
    const proofs = new Proofs(program, given, reduction, run.settings);
    const verdict = await solveSplit(program, proofs, run);
    if (!('unsplit' in verdict)) return outcomeOf(program, given, proofs, run, verdict);
    const unsplit = await solveUnsplit(program, run, verdict.unsplit);
    const { status, gap, iterations, blockSolves, seconds, method } = unsplit.result;
    if (!proofs.incumbent || status === 'optimal' || status === 'unbounded') return unsplit;
    // A run that is stopped returns the better of what the two attempts found.
    const earlier = outcomeOf(program, given, proofs, run, method);
    if (gap !== null && gap <= (earlier.result.gap ?? Infinity)) return unsplit;
    return { ...earlier, result: { ...earlier.result, iterations, blockSolves, seconds }, history: unsplit.history };
  } finally {
    run.limits.close();
  }
}
