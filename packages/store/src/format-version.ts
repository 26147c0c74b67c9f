import { InputError } from '@centrecut/program';

/** Refuses a stored `kind` of thing, such as a checkpoint, that a later Centrecut wrote. */
export function refuseNewerFormat(kind: string, found: unknown, known: number, file: string): void {
  if (typeof found !== 'number' || found <= known) return;
  const versions = `format version ${found}, and this Centrecut reads up to ${known}`;
  throw new InputError(`This ${kind} has ${versions}. Upgrade Centrecut.`, { file });
}
