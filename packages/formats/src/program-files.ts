import { hasIntegers, InputError, type Problem, type Program, type SolveOptions } from '@centrecut/program';
import { isLp, readLpModel } from './lp/read-lp.ts';
import { masterOf, wholeOf } from './mps/parts.ts';
import { readMpsModel } from './mps/read-mps.ts';
import { recogniseSmps, stemOf } from './smps/locate.ts';
import { readSmps } from './smps/read-smps.ts';
import type { StochasticProgram } from './smps/stochastic-program.ts';
import { isXpansion } from './xpansion/options.ts';
import { readXpansion, type XpansionStudy } from './xpansion/read-xpansion.ts';

/** `mps` is one file that holds a whole program, in MPS or CPLEX LP. */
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
  if (isLp(path)) return 'mps';
  return isXpansion(path) ? 'xpansion' : recogniseSmps(path);
}

function readPlainMps(file: string): ProgramFiles {
  const model = readMpsModel(file);
  const master = masterOf(model, wholeOf(model));
  const program = { name: stemOf(file), objectiveScale: model.sense, master, templates: [], blocks: [] };
  const alone = { file, message: 'No time or stoch file goes with it, so it is read as one deterministic program.' };
  return { format: 'mps', program, warnings: [alone, ...model.warnings] };
}

function readLp(file: string): ProgramFiles {
  const { master, sense, warnings } = readLpModel(file);
  const program = { name: stemOf(file), objectiveScale: sense, master, templates: [], blocks: [] };
  return { format: 'mps', program, warnings };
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
  if (isLp(path)) return readLp(path);
  return format === 'mps' ? readPlainMps(path) : { format, ...readXpansion(path) };
}
