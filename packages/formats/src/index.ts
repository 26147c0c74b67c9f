export {
  readProgramFiles,
  recogniseProgramFiles,
  type ProgramFiles,
  type ProgramFormat,
  type ReadOptions,
} from './program-files.ts';
export { readSmps } from './smps/read-smps.ts';
export type { SampleOptions } from './smps/sampling.ts';
export type { SingleScenario, StochasticProgram } from './smps/stochastic-program.ts';
export type { XpansionStudy } from './xpansion/read-xpansion.ts';
export { readDec } from './lp/read-dec.ts';
export { solutionText } from './lp/write-solution.ts';
export { solText } from './nl/write-sol.ts';
export { readNl } from './single-file.ts';
export { mpsText } from './mps/write-mps.ts';
export { smpsFiles } from './smps/write-smps.ts';
export { xpansionOutput } from './xpansion/output.ts';
export * from './empire/index.ts';
