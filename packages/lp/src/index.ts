export * from './assembly.ts';
export * from './cost-scale.ts';
export * from './instance.ts';
export { BASIC } from './model.ts';
export type { LpModel, LpOptions, LpSolution, LpStatus, RunLimits } from './model.ts';
export * from './retries.ts';
export * from './violation.ts';
