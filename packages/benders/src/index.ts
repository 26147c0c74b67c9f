export { solveProgram, workingProgram, type SolveContext } from './solve-program.ts';
