import { join } from 'node:path';
import {
  loadInput,
  prepare,
  saveResult,
  withSolutionFile,
  type Input,
  type InputMetadata,
  type LoadOptions,
  type Prepared,
} from '@centrecut/api';
import {
  BlockError,
  describeProblem,
  programSize,
  RunError,
  type Outcome,
  type Problem,
  type SolveHooks,
} from '@centrecut/program';
import { writeByRename, type OutputFolder } from '@centrecut/store';
import type { Where } from './study-context.ts';
import { ending } from '../terminal/ending.ts';
import { exitStatusOf } from '../terminal/exit-status.ts';
import { solveOptionsOf, type OutputFlags, type RunFlags } from '../flags/flags.ts';
import { interruptSignal } from '../terminal/interrupt.ts';
import { createLog, type Log } from '../terminal/log.ts';
import { refuseCaseFolder, withFolder } from './result-folder.ts';
import { counted, print, printJson } from '../terminal/terminal.ts';

const MOST_WARNINGS = 10;

/** What a way of solving, here or on a cluster, is given. */
export interface SolveRun extends Prepared {
  /** Prints each iteration, and aborts on Ctrl-C. */
  hooks: Required<SolveHooks>;
  log: Log;
  /** The result folder's path. */
  folder: string;
}

export function logWarnings(warnings: Problem[], log: Log): void {
  for (const warning of warnings.slice(0, MOST_WARNINGS)) log.warn(describeProblem(warning));
  const unlisted = warnings.length - MOST_WARNINGS;
  if (unlisted > 0) log.warn(`"centrecut check" lists ${counted(unlisted, 'more warning')}.`);
}

/** Loads the input, and logs its warnings and size. */
export async function loadAndAnnounce(path: string, options: LoadOptions, log: Log): Promise<Input> {
  const input = await loadInput(path, options);
  logWarnings(input.warnings, log);
  const size = programSize(input.program);
  const parts = `${counted(size.masterColumns, 'strategic variable')} and ${counted(size.blocks, 'block')}`;
  const total = `${counted(size.columns, 'column')} and ${counted(size.rows, 'row')}`;
  log.info(`${input.program.name}: ${size.blocks > 0 ? `${parts}; ${total} in all` : total}`, size);
  return input;
}

/** The input and the options that `solve` and `submit` hand to the engine. */
export async function prepareRun(path: string, flags: RunFlags, log: Log): Promise<Prepared> {
  return prepare(await loadAndAnnounce(path, flags, log), solveOptionsOf(flags));
}

/** Does `work`, and saves a block that fails in it as MPS, for a bug report. */
export async function savingFailedBlock<T>(folder: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof BlockError && error.mps)) throw error;
    const path = join(folder, `failed-block-${error.block}.mps`);
    await writeByRename(path, error.mps).catch(() => Promise.reject(error));
    throw new RunError(`${error.message}\nThe block is saved as ${path}.`, { cause: error });
  }
}

async function publish(
  folder: OutputFolder,
  metadata: InputMetadata,
  outcome: Outcome,
  flags: OutputFlags,
  log: Log,
): Promise<void> {
  const { result } = outcome;
  const { run, files } = await saveResult(folder, metadata, outcome).catch((error: unknown) => {
    // The plan may have taken hours, and this is the only place left for it.
    printJson(result);
    log.warn('The result folder could not be written, so the result object is on standard output.');
    throw error;
  });
  const text = (): string => ending(run, folder.path, files);
  if (flags.logFormat === 'json') {
    const { status, objective, bound, diagnosis, stall } = result;
    log.info('finished', { status, objective, bound, diagnosis, stall, folder: folder.path });
  } else {
    log.info(flags.json ? `\n${text()}` : '');
  }
  if (flags.json) printJson(result);
  else print(text());
  process.exitCode = exitStatusOf(result.status);
}

/** The second half of `runSolve`, for an outcome that was found earlier: the folder, the ending and the exit status. */
export function deliver(metadata: InputMetadata, outcome: Outcome, flags: OutputFlags, log: Log): Promise<void> {
  return withFolder(flags.out, metadata.name, log, (folder) => publish(folder, metadata, outcome, flags, log));
}

/** All of `solve` and `submit` but the solving itself. */
export async function runSolve(
  path: string,
  flags: RunFlags,
  solve: (run: SolveRun) => Promise<Outcome>,
  where: Where = 'here',
): Promise<void> {
  const log = await createLog(flags.logFormat);
  const hooks = { onIteration: log.iteration, signal: interruptSignal(log) };
  refuseCaseFolder(flags.out, path);
  const prepared = await prepareRun(path, flags, log);
  const { input, options, saveSolution } = await withSolutionFile(prepared, flags.solutionFile, path);
  await withFolder(flags.out, input.metadata.name, log, async (folder) => {
    const run = { input, options, hooks, log, folder: folder.path };
    const { replications } = flags;
    const outcome = await savingFailedBlock(folder.path, async () => {
      if (replications === undefined) return solve(run);
      const { solveWithReplications } = await import('./replications.ts');
      return solveWithReplications(run, { ...flags, replications }, where, solve);
    });
    await publish(folder, input.metadata, outcome, flags, log).finally(() => saveSolution(outcome));
  });
}
