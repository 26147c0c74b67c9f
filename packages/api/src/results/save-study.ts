import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import {
  readStudy,
  runStudy,
  SavedSolves,
  STUDY_FILE,
  studyFiles,
  type RunContext,
  type Study,
  type StudyKind,
  type StudyOf,
  type StudyOptions,
  type Subject,
} from '@centrecut/analysis';
import { InputError } from '@centrecut/program';
import { reportHtml } from '@centrecut/report';
import { ifPresent, onDisk, type Files, type OutputFolder } from '@centrecut/store';
import type { Input } from '../inputs/input.ts';
import { KIND_NAMES } from '../inputs/recognise.ts';

export function subjectOf({ resolved, stochastic, program, sample, metadata, isRelaxed }: Input): Subject {
  if (isRelaxed) throw new InputError('A study keeps the integer variables: leave out --relax.');
  if (resolved) return { resolved };
  if (stochastic) return { stochastic, program, sample };
  throw new InputError(
    `This is ${KIND_NAMES[metadata.kind]}, which does not say what is uncertain. Give a case, an EMPIRE dataset or SMPS files.`,
  );
}

/** The study that a folder holds, if it holds one. */
export async function readSavedStudy(folder: string): Promise<Study | undefined> {
  const file = join(folder, STUDY_FILE);
  const text = await onDisk('read', file, () => ifPresent(readFile(file, 'utf8')));
  return text === undefined ? undefined : readStudy(text, file);
}

/** Only a finished study replaces the same kind of study. Anything else that the folder holds is kept. */
async function replaces(study: Study, folder: string): Promise<boolean> {
  const earlier = await readSavedStudy(folder).catch(() => undefined);
  return earlier?.study === study.study && (study.status === 'optimal' || earlier.status !== 'optimal');
}

/** Runs a study with its finished solves kept in the folder, and writes its files there all at once. */
export async function runStudyInto<Kind extends StudyKind>(
  folder: OutputFolder,
  { kind, subject, options, resume }: { kind: Kind; subject: Subject; options: StudyOptions; resume?: boolean },
  context: RunContext,
): Promise<{ study: StudyOf<Kind>; files: string[] }> {
  const saved = await SavedSolves.open(join(folder.path, `${kind}-checkpoint.bin`), { resume });
  const study = await runStudy(kind, subject, options, { ...context, saved }).finally(() => saved.close());
  const files: Files = studyFiles(study).set('report.html', await reportHtml(study));
  await folder.publish(files, { keepEarlier: !(await replaces(study, folder.path)) });
  return { study, files: [...files.keys()] };
}
