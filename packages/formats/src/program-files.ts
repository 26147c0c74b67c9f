import { hasIntegers, InputError, type Problem, type Program, type SolveOptions } from '@centrecut/program';
import { isLpOrNl, readSingleFile } from './single-file.ts';
import { recogniseSmps } from './smps/locate.ts';
import { readSmps } from './smps/read-smps.ts';
import type { StochasticProgram } from './smps/stochastic-program.ts';
import { isXpansion } from './xpansion/options.ts';
import { readXpansion, type XpansionStudy } from './xpansion/read-xpansion.ts';

/** `mps` is one file that holds an undecomposed program, in MPS, CPLEX LP or .nl. */
export type ProgramFormat = 'smps' | 'xpansion' | 'mps';

export interface ProgramFiles {
  format: ProgramFormat;
  program: Program;
  /** How the input was read, where the user should know. */
  warnings: Problem[];
  /** What this input needs where no flag says otherwise. */
  defaults?: Pick<SolveOptions, 'method'>;
  stochastic?: StochasticProgram;
  xpansion?: XpansionStudy;
}

export interface ReadOptions {
  /** Solve a sample of this many scenarios. For SMPS only. */
  samples?: number;
  seed?: number;
}

/** What a file or folder holds, by its content. */
export function recogniseProgramFiles(path: string): ProgramFormat | undefined {
  if (isLpOrNl(path)) return 'mps';
  return isXpansion(path) ? 'xpansion' : recogniseSmps(path);
}

function readSmpsProgram(path: string, { samples, seed }: ReadOptions): ProgramFiles {
  const { stochastic, warnings } = readSmps(path);
  const program = stochastic.program(samples === undefined ? undefined : { samples, seed });
  const files: ProgramFiles = { format: 'smps', program, warnings, stochastic };
  if (samples !== undefined) {
    warnings.push({ message: 'This is a sample of the scenarios: its optimum only estimates the true one.' });
  }
  if (stochastic.stageCount > 2 && program.templates.some(hasIntegers)) {
    files.defaults = { method: 'monolithic' };
    warnings.push({
      message:
        `The ${stochastic.stageCount} stages have integer columns after the first, for which Benders cuts are not ` +
        'valid. The default for this input is --method monolithic, which keeps them integer.',
    });
  }
  return files;
}

/** Reads SMPS, Antares-Xpansion input or a single LP or MPS file. */
export function readProgramFiles(path: string, options: ReadOptions = {}): ProgramFiles {
  const format = recogniseProgramFiles(path);
  if (!format)
    throw new InputError('This is no SMPS problem, Antares-Xpansion input, LP file or MPS file.', { file: path });
  if (format === 'smps') return readSmpsProgram(path, options);
  if (options.samples !== undefined) {
    throw new InputError('This input has no distribution to sample: leave out --samples.', { file: path });
  }
  return { format, ...(format === 'mps' ? readSingleFile(path) : readXpansion(path)) };
}
