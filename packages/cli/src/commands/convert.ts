import { loadPlanning, type LoadOptions } from '@centrecut/api';
import { writeCase } from '@centrecut/energy';
import { createLog } from '../terminal/log.ts';
import { refuseCaseFolder, writeFolder } from '../run/result-folder.ts';
import { logWarnings } from '../run/run-solve.ts';
import { print, shellWord } from '../terminal/terminal.ts';

export async function convert(path: string, flags: LoadOptions & { out: string }): Promise<void> {
  const log = await createLog();
  refuseCaseFolder(flags.out, path);
  const { resolved, warnings } = await loadPlanning(path, flags);
  logWarnings(warnings, log);
  await writeFolder(flags.out, writeCase(resolved.case), log);
  print(`Next: centrecut solve ${shellWord(flags.out)}`);
}
