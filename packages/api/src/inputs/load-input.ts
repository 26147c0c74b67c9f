import { InputError } from '@centrecut/program';
import type { Input, LoadOptions } from './input.ts';
import type { Planning } from './planning.ts';
import { KIND_NAMES, recognise } from './recognise.ts';

/** Reads any kind of input. Only the reader that it needs is loaded. */
export async function loadInput(path: string, options: LoadOptions = {}): Promise<Input> {
  const kind = recognise(path, options);
  if (kind === 'case' || kind === 'empire') return (await import('./planning.ts')).planningInput(path, kind, options);
  return (await import('./program-files.ts')).programFilesInput(path, options);
}

/** Reads a case or an EMPIRE dataset, without building its program. */
export async function loadPlanning(path: string, options: LoadOptions = {}): Promise<Planning> {
  const kind = recognise(path, options);
  if (kind === 'case' || kind === 'empire') return (await import('./planning.ts')).readPlanning(path, kind, options);
  throw new InputError(`This is ${KIND_NAMES[kind]}. Give a case or an EMPIRE dataset.`, { file: path });
}
