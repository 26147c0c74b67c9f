import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Result } from '@centrecut/program';
import { FolderInUseError, OutputFolder } from '@centrecut/store';
import type { Log } from './log.ts';

/** A user's name for something, as one harmless part of a path. */
export function fileNameOf(name: string): string {
  const safe = name.replace(/[^\p{L}\p{N}._-]+/gu, '-').replace(/^[.-]+|[.-]+$/g, '');
  return Array.from(safe).slice(0, 60).join('') || 'unnamed';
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

function standing({ status, objective }: Result): number {
  if (status === 'optimal') return 2;
  return objective === null ? 0 : 1;
}

/** Whether the folder holds an optimum, or a plan, that this result lacks. */
export async function holdsBetter(folder: OutputFolder, result: Result): Promise<boolean> {
  try {
    const earlier = JSON.parse(await readFile(join(folder.path, 'result.json'), 'utf8')) as Result;
    return standing(earlier) > standing(result);
  } catch {
    return false;
  }
}
