import { existsSync, statSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { readStudy, STUDY_FILE } from '@centrecut/analysis';
import { readSavedRun, RESULT_FILE } from '@centrecut/api';
import { InputError, messageOf } from '@centrecut/program';
import { reportHtml, type ReportSubject } from '@centrecut/report';
import { onDisk } from '@centrecut/store';
import { createLog } from '../terminal/log.ts';
import { withFolder } from '../run/result-folder.ts';
import { print } from '../terminal/terminal.ts';

/** A study's or a solve's, whichever was written last. */
function mainFileIn(folder: string): string {
  const writtenAt = (name: string): number => statSync(join(folder, name), { throwIfNoEntry: false })?.mtimeMs ?? -1;
  return writtenAt(STUDY_FILE) > writtenAt(RESULT_FILE) ? STUDY_FILE : RESULT_FILE;
}

async function readSubject(folder: string, main: string): Promise<ReportSubject> {
  const file = join(folder, main);
  if (main === RESULT_FILE) return readSavedRun(folder);
  return readStudy(await onDisk('read', file, () => readFile(file, 'utf8')), file);
}

export async function report(path: string): Promise<void> {
  if (!existsSync(path)) throw new InputError('There is no such folder.', { file: path });
  const folder = statSync(path).isDirectory() ? path : dirname(path);
  await withFolder(folder, folder, await createLog(), async (output) => {
    const main = mainFileIn(folder);
    const html = await reportHtml(await readSubject(folder, main)).catch((error: unknown) => {
      if (!(error instanceof TypeError)) throw error;
      throw new InputError(`The saved result is damaged (${messageOf(error)}). Solve again.`, { file: folder });
    });
    await output.amend(main, 'report.html', html);
  });
  print(`Written to ${join(folder, 'report.html')}`);
}
