export { emptyOutcome } from './results/result-of.ts';
export { settingsOf } from './settings.ts';
export { isDecomposed, solveProgram, workingProgram } from './solve-program.ts';
export type { SolveContext } from './context.ts';
