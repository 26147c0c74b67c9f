import { existsSync } from 'node:fs';
import { findCaseFile } from '@centrecut/energy';
import { isEmpire, recogniseProgramFiles } from '@centrecut/formats';
import { InputError } from '@centrecut/program';
import { readText } from '@centrecut/tables';
import type { InputKind, LoadOptions } from './input.ts';

export const KIND_NAMES: Record<InputKind, string> = {
  case: 'a Centrecut case',
  empire: 'an EMPIRE dataset',
  smps: 'an SMPS problem',
  xpansion: 'Antares-Xpansion input',
  mps: 'a single LP, MPS or .nl file',
  code: 'a model built in code',
};

/** An option that would be ignored is refused, as the user would take the result for something that it is not. */
const LIMITED_OPTIONS: [option: keyof LoadOptions, flag: string, kinds: InputKind[]][] = [
  ['variant', '--variant', ['case']],
  ['set', '--set', ['case']],
  ['config', '--config', ['empire']],
  ['samplingKey', '--sampling-key', ['case', 'empire']],
  ['samples', '--samples', ['case', 'empire', 'smps']],
  ['dec', '--dec', ['mps']],
  ['cvar', '--cvar', ['case', 'empire', 'smps']],
];

function kindOf(path: string): InputKind {
  if (!existsSync(path)) throw new InputError('There is no such file or folder.', { file: path });
  const caseFile = findCaseFile(path);
  if (caseFile && /^forecast_horizon_year *:/m.test(readText(caseFile))) {
    const advice = "Give the dataset's folder as the input, and this file with --config.";
    throw new InputError(`This is an EMPIRE run's configuration. ${advice}`, { file: caseFile });
  }
  if (caseFile) return 'case';
  if (isEmpire(path)) return 'empire';
  const kind = recogniseProgramFiles(path);
  if (kind) return kind;
  throw new InputError(
    'Centrecut does not recognise this input. Give a case.yaml, an SMPS core or list file, or an Antares-Xpansion ' +
      'options file; the folder of one of these, or of an EMPIRE dataset; or an LP or MPS file. "centrecut init DIR" starts a case.',
    { file: path },
  );
}

/** Tells the kind of input by its content, and refuses options that do not apply to it. */
export function recognise(path: string, options: LoadOptions): InputKind {
  const kind = kindOf(path);
  for (const [option, flag, kinds] of LIMITED_OPTIONS) {
    if (options[option] === undefined || kinds.includes(kind)) continue;
    const advice =
      kind === 'empire' ? 'Leave it out, or make it a case first with "centrecut convert"' : 'Leave it out';
    throw new InputError(`This is ${KIND_NAMES[kind]}, to which ${flag} does not apply. ${advice}.`, { file: path });
  }
  return kind;
}
