import { createWriteStream } from 'node:fs';
import { realpath, stat } from 'node:fs/promises';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import type { LoadOptions } from '@centrecut/api';
import { mpsText, smpsFiles } from '@centrecut/formats';
import { InputError } from '@centrecut/program';
import { errorCode, ifPresent, onDisk, writeByRename } from '@centrecut/store';
import { createLog } from '../terminal/log.ts';
import { writeFolder } from '../run/result-folder.ts';
import { loadAndAnnounce } from '../run/run-solve.ts';

async function writeMps(file: string, text: Iterable<string>, input: string): Promise<void> {
  const content = file.endsWith('.gz') ? Readable.from(text).compose(createGzip()) : text;
  const found = await ifPresent(stat(file));
  if (found?.isDirectory()) throw new InputError('This is a folder. Give --mps the name of a file.', { file });
  // A pipe is written as it stands: renaming would replace it.
  if (found && !found.isFile()) return pipeline(content, createWriteStream(file));
  const target = found ? await realpath(file) : file;
  if (target === (await realpath(input))) throw new InputError('This is the input. Give --mps another name.', { file });
  return writeByRename(target, content);
}

function ignoreWriteError(error: unknown): void {
  if (errorCode(error) === undefined) throw error;
}

export async function exportProgram(path: string, flags: LoadOptions & { mps?: string; smps?: string }): Promise<void> {
  const { mps, smps } = flags;
  if (mps === undefined && smps === undefined) throw new InputError('Say what to write: --mps FILE or --smps DIR.');
  const log = await createLog();
  const { program } = await loadAndAnnounce(path, flags, log);
  if (smps !== undefined) await writeFolder(smps, smpsFiles(program), log);
  if (mps === undefined) return;
  // A failure of standard output is reported where all of them are.
  if (mps === '-') return pipeline(mpsText(program), process.stdout, { end: false }).catch(ignoreWriteError);
  await onDisk('write', mps, () => writeMps(mps, mpsText(program), path));
  log.info(`Written to ${mps}`);
}
