// The published surface. Whatever is exported here must keep working in every later version.
export type { Study, StudyProgress } from '@centrecut/analysis';
export { InputError, RunError, type Iteration, type Problem, type Result, type Status } from '@centrecut/program';
export type { Verdict } from '@centrecut/verify';
export { assess, type AssessOptions } from './assess.ts';
export { build } from './build.ts';
export type { BlockWriter, Bounds, ModelWriter, Term, Variable, VariableOptions } from './build.ts';
export { load } from './load.ts';
export type { Model } from './model.ts';
export type { ClusterOptions, LoadOptions } from './options.ts';
export type { Summary } from './results/published-summary.ts';
export { solve, type BlockResult, type Solved, type SolveOptions } from './solve.ts';
export { verify } from './verify.ts';
