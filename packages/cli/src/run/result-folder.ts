import { dirname, join, resolve } from 'node:path';
import { findCaseFile } from '@centrecut/energy';
import { InputError } from '@centrecut/program';
import { FolderInUseError, OutputFolder, type Files } from '@centrecut/store';
import type { Log } from '../terminal/log.ts';

/** A user's name for something, as one harmless part of a path. */
export function fileNameOf(name: string): string {
  const safe = name.replace(/[^\p{L}\p{N}._-]+/gu, '-').replace(/^[.-]+|[.-]+$/g, '');
  return Array.from(safe).slice(0, 60).join('') || 'unnamed';
}

export function checkpointPath(folder: string): string {
  return join(folder, 'checkpoint.bin');
}

/** A result's `costs.csv` would push the case's own aside. */
export function refuseCaseFolder(out: string | undefined, input: string): void {
  const caseFile = findCaseFile(input);
  if (out === undefined || caseFile === undefined || resolve(out) !== resolve(dirname(caseFile))) return;
  const advice = `Choose another --out, such as ${join(out, 'results')}.`;
  throw new InputError(`This is the case's own folder, where results would mix with its tables. ${advice}`, {
    file: out,
  });
}

async function openFolder(out: string | undefined, name: string, log: Log): Promise<OutputFolder> {
  if (out !== undefined) return OutputFolder.open(out, log.warn);
  for (let n = 1; ; n++) {
    try {
      return await OutputFolder.open(join('results', fileNameOf(name) + (n > 1 ? `-${n}` : '')), log.warn);
    } catch (error) {
      // The runs of a sweep may go side by side, and should not need an --out each.
      if (!(error instanceof FolderInUseError)) throw error;
    }
  }
}

/** Holds `--out`, or else `results/<name>`, for as long as `work` takes. */
export async function withFolder<T>(
  out: string | undefined,
  name: string,
  log: Log,
  work: (folder: OutputFolder) => Promise<T>,
): Promise<T> {
  const folder = await openFolder(out, name, log);
  try {
    return await work(folder);
  } finally {
    await folder.close();
  }
}

/** Writes a set of files all at once, and says so. */
export async function writeFolder(path: string, files: Files, log: Log): Promise<void> {
  await withFolder(path, path, log, (folder) => folder.publish(files));
  log.info(`Written to ${path}: ${[...files.keys()].join(', ')}`);
}
