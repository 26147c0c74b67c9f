import { InputError } from '@centrecut/program';
import type { Input, LoadOptions } from './input.ts';
import type { Planning } from './planning.ts';
import { KIND_NAMES, recognise } from './recognise.ts';
import { relaxedInput } from './relax.ts';

/** Reads any kind of input. Only the reader that it needs is loaded. */
export async function loadInput(path: string, options: LoadOptions = {}): Promise<Input> {
  const input = await readInput(path, options);
  return options.relax ? relaxedInput(input) : input;
}

async function readInput(path: string, options: LoadOptions): Promise<Input> {
  const kind = recognise(path, options);
  if (kind === 'case' || kind === 'empire') return (await import('./planning.ts')).planningInput(path, kind, options);
  const input = (await import('./program-files.ts')).programFilesInput(path, options);
  return options.dec === undefined ? input : (await import('./decomposition.ts')).withDecomposition(input, options.dec);
}

/** Reads a case or an EMPIRE dataset, without building its program. */
export async function loadPlanning(path: string, options: LoadOptions = {}): Promise<Planning> {
  if (options.relax) throw new InputError('This command builds no program, so --relax does not apply. Leave it out.');
  const kind = recognise(path, options);
  if (kind === 'case' || kind === 'empire') return (await import('./planning.ts')).readPlanning(path, kind, options);
  throw new InputError(`This is ${KIND_NAMES[kind]}. Give a case or an EMPIRE dataset.`, { file: path });
}
