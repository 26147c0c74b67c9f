import { checkStudyOptions, type StudyKind } from '@centrecut/analysis';
import { runStudyInto, subjectOf } from '@centrecut/api';
import { exitStatusOf } from '../terminal/exit-status.ts';
import { solveOptionsOf } from '../flags/flags.ts';
import { interruptSignal } from '../terminal/interrupt.ts';
import { createLog } from '../terminal/log.ts';
import { refuseCaseFolder, withFolder } from '../run/result-folder.ts';
import { loadAndAnnounce, savingFailedBlock } from '../run/run-solve.ts';
import { print, printJson } from '../terminal/terminal.ts';
import type { AssessFlags } from './index.ts';
import { withStudyContext } from '../run/study-context.ts';
import { studyEnding } from './study-ending.ts';

export async function assess(kind: StudyKind, path: string, flags: AssessFlags): Promise<void> {
  const log = await createLog(flags.logFormat);
  const signal = interruptSignal(log);
  refuseCaseFolder(flags.out, path);
  const input = await loadAndAnnounce(path, flags, log);
  const request = {
    kind,
    subject: subjectOf(input),
    options: checkStudyOptions(kind, flags).options,
    resume: flags.resume,
  };
  const options = { ...input.defaults, ...solveOptionsOf(flags) };
  if (flags.coordinator) log.info(`The solves queue as jobs at ${flags.coordinator}.`);
  await withFolder(flags.out, `${input.metadata.name}-${kind}`, log, async (folder) => {
    const { study, files } = await withStudyContext(flags.coordinator ? 'cluster' : 'here', flags, log, (context) =>
      savingFailedBlock(folder.path, () => runStudyInto(folder, request, { ...context, options, signal })),
    );
    const text = studyEnding(study, folder.path, files);
    if (flags.logFormat === 'json')
      log.info('finished', { status: study.status, notes: study.notes, folder: folder.path });
    else log.info(flags.json ? `\n${text}` : '');
    if (flags.json) printJson(study);
    else print(text);
    process.exitCode = exitStatusOf(study.status);
  });
}
