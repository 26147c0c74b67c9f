import type { LoadOptions } from './inputs/input.ts';
import { loadInput } from './inputs/load-input.ts';
import { modelOf, type Model } from './model.ts';

/** Reads a case, an EMPIRE dataset, SMPS or Antares-Xpansion input. Rejects with an `InputError` that lists its problems. */
export async function load(path: string, options: LoadOptions = {}): Promise<Model> {
  return modelOf(await loadInput(path, options));
}
