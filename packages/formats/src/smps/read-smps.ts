import type { Problem } from '@centrecut/program';
import { readMpsModel } from '../mps/read-mps.ts';
import { locateSmps, stemOf } from './locate.ts';
import { readStochFile } from './stoch-file.ts';
import { StochasticProgram } from './stochastic-program.ts';
import { readTimeFile } from './time-file.ts';

/** Reads and checks the three files, and counts the scenarios without listing them. */
export function readSmps(path: string): { stochastic: StochasticProgram; warnings: Problem[] } {
  const files = locateSmps(path);
  const core = readMpsModel(files.core);
  const stages = readTimeFile(files.time, core);
  const uncertainty = readStochFile(files.stoch, core, stages);
  const stochastic = new StochasticProgram(stemOf(files.stoch), core, stages, uncertainty, files.stoch);
  return { stochastic, warnings: [...core.warnings, ...uncertainty.warnings] };
}
