import { checkOptions } from '@centrecut/program';
import { loadInput } from './inputs/load-input.ts';
import { modelOf, type Model } from './model.ts';
import { LOAD_OPTIONS, type LoadOptions } from './options.ts';

/** Reads a case, an EMPIRE dataset, SMPS or Antares-Xpansion input. Rejects with an `InputError` that lists its problems. */
export async function load(path: string, options: LoadOptions = {}): Promise<Model> {
  checkOptions(options, LOAD_OPTIONS);
  return modelOf(await loadInput(path, options));
}
