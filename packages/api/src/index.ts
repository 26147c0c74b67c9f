// What the command shares with the library. The published surface is library.ts.
export type * from './inputs/input.ts';
export * from './inputs/load-input.ts';
export * from './results/result-files.ts';
export * from './results/saved-run.ts';
