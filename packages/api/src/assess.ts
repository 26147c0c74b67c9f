import {
  checkStudyOptions,
  runStudy,
  type StudyKind,
  type StudyOf,
  type StudyOptions,
  type StudyProgress,
} from '@centrecut/analysis';
import { InputError } from '@centrecut/program';
import { OutputFolder } from '@centrecut/store';
import { inputOf, type Model } from './model.ts';
import { runStudyInto, subjectOf } from './results/save-study.ts';
import { checkedSolverOptions, checkHooks, clusterSolve, type SolverOptions } from './solver.ts';
import { withStudySolver } from './study-solver.ts';

/** `timeLimit` is for the whole study, and the other solver options for each of its solves. */
export interface AssessOptions extends StudyOptions, Omit<SolverOptions, 'hourly' | 'certificate'> {
  /** Also write the study's folder here. An interrupted study then goes on where it was. */
  out?: string;
  /** Also use the solves of a study in `out` that ran to its end. */
  resume?: boolean;
  /** How many solves run at once. @defaultValue the threads, up to 4; on a cluster, 8 */
  parallel?: number;
  onProgress?: (progress: StudyProgress) => void;
  /** Aborting ends the study with the status `cancelled` and the figures so far. */
  signal?: AbortSignal;
}

/** Runs a study on a loaded case, EMPIRE dataset or SMPS problem. Resolves to what `assess --json` prints. */
export async function assess<Kind extends StudyKind>(
  kind: Kind,
  model: Model,
  given: AssessOptions = {},
): Promise<StudyOf<Kind>> {
  const { onProgress, signal, ...rest } = given;
  checkHooks(signal, { onProgress });
  const { options, others } = checkStudyOptions(kind, rest);
  const {
    out,
    resume,
    parallel,
    cluster,
    threads,
    memory: _,
    ...solving
  } = checkedSolverOptions(others, {
    resume: { takes: 'boolean', meaning: 'Use the solves of a finished study' },
    parallel: { takes: 'count', meaning: 'How many solves run at once' },
  });
  if ((solving as SolverOptions).certificate) throw new InputError('The option certificate is for solve, not assess.');
  const input = inputOf(model);
  const subject = subjectOf(input);
  const remote = cluster && (await clusterSolve(cluster));
  return withStudySolver({ remote, parallel, threads }, async (solver) => {
    const context = { ...solver, options: { ...input.defaults, ...solving }, onProgress, signal };
    if (out === undefined) return runStudy(kind, subject, options, context);
    const folder = await OutputFolder.open(out, (note) => process.emitWarning(note));
    return (await runStudyInto(folder, { kind, subject, options, resume }, context).finally(() => folder.close()))
      .study;
  });
}
