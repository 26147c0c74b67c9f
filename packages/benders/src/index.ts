export { emptyOutcome } from './monolithic.ts';
export { isDecomposed, solveProgram, workingProgram, type SolveContext } from './solve-program.ts';
