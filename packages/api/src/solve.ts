import type { Summary as FullSummary } from '@centrecut/energy';
import { InputError, type Iteration, type Outcome, type Result, type SolveHooks } from '@centrecut/program';
import { OutputFolder } from '@centrecut/store';
import type { Input } from './inputs/input.ts';
import { inputOf, type Model } from './model.ts';
import { prepare } from './prepare.ts';
import { publishedSummary, type Summary } from './results/published-summary.ts';
import { saveResult } from './results/save-result.ts';
import { withSolutionFile } from './results/solution-file.ts';
import { solveHere } from './solve-here.ts';
import { checkedSolverOptions, checkHooks, clusterSolve, type SolverOptions } from './solver.ts';

export interface SolveOptions extends SolverOptions, SolveHooks {
  /** Also write a result folder here, with the tables and the report that the command writes. */
  out?: string;
  /** For one LP or MPS file: also write every value and dual here, in HiGHS's raw style. */
  solutionFile?: string;
}

/** One block at the best plan. */
export interface BlockResult {
  name: string;
  weight: number;
  /** Unweighted, in the objective's own units and sense. */
  objective: number;
  /** The sums that the block named with `output`. */
  outputs: Record<string, number>;
}

/** The result object that the command prints, and more. */
export interface Solved extends Result {
  history: Iteration[];
  /** For a model built in code; empty for any other, and where there is no plan. */
  blocks: BlockResult[];
  /** For a case or an EMPIRE dataset: the plan in planners' words, as in `summary.json`. */
  summary?: Summary;
}

function blockResults({ program, metadata }: Input, { blocks = [] }: Outcome): BlockResult[] {
  if (metadata.kind !== 'code') return [];
  return blocks.map(({ value, outputs }, index) => {
    const { name, weight, template } = program.blocks[index];
    const named = program.templates[template].outputNames.map((output, k) => [output, outputs[k]] as const);
    return { name, weight, objective: value * program.objectiveScale, outputs: Object.fromEntries(named) };
  });
}

async function summaryOf({ metadata }: Input, outcome: Outcome): Promise<FullSummary | undefined> {
  return metadata.energy && (await import('./results/energy-files.ts')).energyFiles(metadata.energy, outcome).summary;
}

/**
 * Solves on this machine's threads, or on a cluster. A limit, an abort and an infeasible model all resolve, with that
 * `status`. Bad input rejects with an `InputError`, and any other failure with a `RunError`.
 */
export async function solve(model: Model, { onIteration, signal, ...settings }: SolveOptions = {}): Promise<Solved> {
  checkHooks(signal, { onIteration });
  const {
    out,
    cluster,
    threads,
    memory: _,
    solutionFile,
    ...given
  } = checkedSolverOptions(settings, {
    solutionFile: { takes: 'path', meaning: 'The solution file to write' },
  });
  if (given.certificate && out === undefined) {
    throw new InputError('A certificate is saved in the result folder, so give the option out too.');
  }
  const { input, options, saveSolution } = await withSolutionFile(prepare(inputOf(model), given), solutionFile);
  const hooks = { onIteration, signal };
  const folder = out === undefined ? undefined : await OutputFolder.open(out, (note) => process.emitWarning(note));
  try {
    const outcome = cluster
      ? await (
          await clusterSolve(cluster)
        )(input.program, options, hooks)
      : await solveHere(input.program, options, { ...hooks, threads });
    const summary = folder
      ? (await saveResult(folder, input.metadata, outcome)).run.summary
      : await summaryOf(input, outcome);
    await saveSolution(outcome);
    return {
      ...outcome.result,
      history: outcome.history,
      blocks: blockResults(input, outcome),
      ...(summary && { summary: publishedSummary(summary) }),
    };
  } finally {
    await folder?.close();
  }
}
