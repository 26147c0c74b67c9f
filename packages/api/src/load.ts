import type { LoadOptions } from './inputs/input.ts';
import { loadInput } from './inputs/load-input.ts';
import { modelOf, type Model } from './model.ts';
import { checkOptions, count, share, text, type Rule } from './option-rules.ts';

const RULES: Record<keyof LoadOptions, Rule> = {
  variant: text,
  set: [(value) => Array.isArray(value) && value.every(text[0]), "a list such as ['co2.price=100']"],
  config: text,
  samplingKey: text,
  samples: count,
  seed: [(value) => Number.isInteger(value) && (value as number) >= 0, 'a whole number of 0 or more'],
  cvar: share,
  cvarWeight: share,
};

/** Reads a case, an EMPIRE dataset, SMPS or Antares-Xpansion input. Rejects with an `InputError` that lists its problems. */
export async function load(path: string, options: LoadOptions = {}): Promise<Model> {
  checkOptions(options, RULES);
  return modelOf(await loadInput(path, options));
}
