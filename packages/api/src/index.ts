// What the command shares with the library. The published surface is library.ts.
export type * from './inputs/input.ts';
export * from './inputs/load-input.ts';
export * from './inputs/recognise.ts';
export * from './inputs/relax.ts';
export * from './prepare.ts';
export * from './results/solution-file.ts';
export * from './results/save-result.ts';
export * from './results/save-study.ts';
export * from './results/saved-run.ts';
export * from './solve-here.ts';
export * from './study-solver.ts';
export { verifyFolder } from './verify.ts';
