import { createWriteStream } from 'node:fs';
import { realpath, stat } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import { solutionText } from '@centrecut/formats';
import { InputError, type Outcome } from '@centrecut/program';
import { ifPresent, onDisk, writeByRename } from '@centrecut/store';
import { KIND_NAMES } from '../inputs/recognise.ts';
import type { Prepared } from '../prepare.ts';

export interface WithSolutionFile extends Prepared {
  saveSolution: (outcome: Outcome) => Promise<void>;
}

/**
 * Asks a solve for the duals that a solution file needs. What is wrong with the file is refused now, not hours later.
 * @param source The model's own path, where it is known.
 */
export async function withSolutionFile(prepared: Prepared, file?: string, source?: string): Promise<WithSolutionFile> {
  if (file === undefined) return { ...prepared, saveSolution: () => Promise.resolve() };
  const { program, metadata } = prepared.input;
  if (metadata.kind !== 'mps') {
    const advice = 'Leave it out, or write the program as one file with "centrecut export".';
    throw new InputError(`This is ${KIND_NAMES[metadata.kind]}, to which --solution-file does not apply. ${advice}`);
  }
  const found = await onDisk('write', file, () => ifPresent(stat(file)));
  if (found?.isDirectory()) throw new InputError('This is a folder. Give --solution-file a file.', { file });
  const target = found?.isFile() ? await realpath(file) : file;
  if (source !== undefined && target === (await realpath(source))) {
    throw new InputError('This is the input. Give --solution-file another name.', { file });
  }
  const saveSolution = (outcome: Outcome): Promise<void> => {
    const text = solutionText(program, outcome);
    if (!found || found.isFile()) return writeByRename(target, text);
    // A pipe is written as it stands: renaming would replace it.
    return onDisk('write', file, () => pipeline(text, createWriteStream(file)));
  };
  return { ...prepared, options: { ...prepared.options, hourly: true }, saveSolution };
}
