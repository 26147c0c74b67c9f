import type { ResolvedCase } from '@centrecut/energy';
import type { SampleOptions, StochasticProgram } from '@centrecut/formats';
import type { Program } from '@centrecut/program';
import type { Answer } from './runner.ts';
import type { Study } from './study.ts';

export interface SmpsSubject {
  stochastic: StochasticProgram;
  /** The stochastic program itself: of `sample` where there is one, and with any risk aversion. */
  program: Program;
  sample?: SampleOptions;
}

/** What a study is of. */
export type Subject = { resolved: ResolvedCase } | SmpsSubject;

type CommonKey = 'formatVersion' | 'name' | 'currency' | 'sense' | 'status' | 'solves' | 'resumedSolves' | 'seconds';

/** A study's own part of its result. `input` is the solve that tells whether the input has an optimum at all. */
export type Findings<T extends Study> = T extends unknown ? Omit<T, CommonKey> & { input: Answer } : never;

export function sampleNotes({ sample }: SmpsSubject): string[] {
  return sample ? ['The figures are those of the sample. Their intervals leave out the error of sampling.'] : [];
}
