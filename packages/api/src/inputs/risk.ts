import { checkRisk, InputError, type Risk } from '@centrecut/program';
import type { LoadOptions } from './input.ts';

/** The options' risk aversion, over the input's own. */
export function riskOf({ cvar, cvarWeight }: LoadOptions, own?: Risk): Risk | undefined {
  const level = cvar ?? own?.cvar;
  if (level !== undefined) return checkRisk({ cvar: level, weight: cvarWeight ?? own?.weight ?? 1 });
  if (cvarWeight === undefined) return undefined;
  throw new InputError('--cvar-weight needs a level too, such as --cvar 0.95.');
}
