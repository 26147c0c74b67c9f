import { basename } from 'node:path';
import { InputError, type Problem } from '@centrecut/program';
import { collecting } from '@centrecut/tables';
import { readMpsModel } from '../mps/read-mps.ts';
import { locateSmps, type SmpsFiles, stemOf } from './locate.ts';
import { readStochFile } from './stoch-file.ts';
import { StochasticProgram } from './stochastic-program.ts';
import { readTimeFile } from './time-file.ts';

interface Smps {
  stochastic: StochasticProgram;
  warnings: Problem[];
}

function readFiles(files: SmpsFiles): Smps {
  const core = readMpsModel(files.core);
  const stages = readTimeFile(files.time, core);
  const uncertainty = readStochFile(files.stoch, core, stages);
  const stochastic = new StochasticProgram(stemOf(files.stoch), core, stages, uncertainty, files.stoch);
  return { stochastic, warnings: [...core.warnings, ...uncertainty.warnings] };
}

/** Reads and checks the three files, and counts the scenarios without listing them. */
export function readSmps(path: string): Smps {
  const { files, otherCores } = locateSmps(path);
  const readWith = (core: string): (Smps & { core: string })[] => {
    const read = collecting([], () => readFiles({ ...files, core }));
    return read ? [{ ...read, core }] : [];
  };
  const note = (core: string, message: string): Problem => ({
    file: core,
    message: `This is read as the core, ${message}. To choose, list the three files in a .smps file.`,
  });
  const problems: Problem[] = [];
  const read = collecting(problems, () => readFiles(files));
  if (read) {
    const rival = otherCores.find((core) => stemOf(core) === stemOf(files.time) && stemOf(core) !== stemOf(files.core));
    if (rival && readWith(rival).length > 0) read.warnings.push(note(files.core, `but ${basename(rival)} fits too`));
    return read;
  }
  // A file of the likeliest name may be the undecomposed program, kept beside its parts.
  const fitting = problems.some(({ file }) => file === files.core) ? [] : otherCores.flatMap(readWith);
  if (fitting.length !== 1) throw new InputError(problems);
  const [{ stochastic, warnings, core }] = fitting;
  return {
    stochastic,
    warnings: [note(core, `since ${basename(files.core)} does not fit the other files`), ...warnings],
  };
}
