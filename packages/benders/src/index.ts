export { emptyOutcome } from './results/result-of.ts';
export { settingsOf } from './settings.ts';
export { isDecomposed, solveProgram, workingProgram, type SolveContext } from './solve-program.ts';
