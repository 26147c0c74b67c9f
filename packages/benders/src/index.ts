export { emptyOutcome } from './monolithic.ts';
export { solveProgram, workingProgram, type SolveContext } from './solve-program.ts';
