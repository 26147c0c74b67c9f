import { readFile } from 'node:fs/promises';
import { basename, join, resolve } from 'node:path';
import type { Summary } from '@centrecut/energy';
import { InputError, type Iteration, type Result } from '@centrecut/program';
import { ifPresent, onDisk, refuseNewerFormat } from '@centrecut/store';
import { fullSummary, publishedSummary, type Summary as StoredSummary } from './published-summary.ts';

/** All that the ending and the report show of a solve. */
export interface SavedRun {
  name: string;
  result: Result;
  history: Iteration[];
  /** The plan in planners' words, for a case or an EMPIRE dataset that has one. */
  summary?: Summary;
  warnings?: string[];
}

export const RESULT_FILE = 'result.json';
const FORMAT_VERSION = 1;

export class DamagedFileError extends InputError {}

/** The files that `readSavedRun` reads, `result.json` first. */
export function savedRunFiles({ name, result, history, summary, warnings }: SavedRun): Map<string, string> {
  const files = new Map([
    [RESULT_FILE, `${JSON.stringify(result, null, 2)}\n`],
    ['run.json', `${JSON.stringify({ formatVersion: FORMAT_VERSION, name, history, warnings })}\n`],
  ]);
  return summary ? files.set('summary.json', `${JSON.stringify(publishedSummary(summary))}\n`) : files;
}

function parsed(text: string): unknown {
  try {
    return JSON.parse(text.replace(/^\uFEFF/, ''));
  } catch {
    return undefined;
  }
}

/** One of the folder's JSON files, which must have these keys; undefined where it is absent. */
async function readPart<T>(file: string, keys: (keyof T & string)[]): Promise<T | undefined> {
  const text = await onDisk('read', file, () => ifPresent(readFile(file, 'utf8')));
  if (text === undefined) return undefined;
  const part = Object(parsed(text)) as Record<string, unknown>;
  const { formatVersion } = part;
  refuseNewerFormat('result', formatVersion, FORMAT_VERSION, file);
  if (formatVersion !== FORMAT_VERSION || keys.some((key) => part[key] === undefined)) {
    throw new DamagedFileError('This file is damaged, or was not written by Centrecut. Solve again to replace it.', {
      file,
    });
  }
  return part as T;
}

export async function readResult(folder: string): Promise<Result> {
  const result = await readPart<Result>(join(folder, RESULT_FILE), ['status', 'objective', 'seconds', 'solution']);
  if (!result) {
    throw new InputError('There is no result.json here. Give the folder that "centrecut solve" wrote.', {
      file: folder,
    });
  }
  return result;
}

export async function readSavedRun(folder: string): Promise<SavedRun> {
  const result = await readResult(folder);
  const run = await readPart<SavedRun>(join(folder, 'run.json'), ['name', 'history']);
  const summary = await readPart<StoredSummary>(join(folder, 'summary.json'), [
    'nodes',
    'first',
    'costs',
    'costParts',
    'energy',
    'dispatch',
  ]);
  return {
    name: run?.name ?? basename(resolve(folder)),
    result,
    history: run?.history ?? [],
    summary: summary && fullSummary(summary),
    warnings: run?.warnings,
  };
}
