import type { Problem, Program } from '@centrecut/program';

export type InputKind = 'case' | 'empire' | 'smps' | 'xpansion';

export interface LoadOptions {
  /** A variant that the case defines. */
  variant?: string;
  /** Overrides of the case's keys, each as `key.path=value`. */
  set?: string[];
  /** An EMPIRE run's `config.yaml`. */
  config?: string;
  /** An EMPIRE run's `sampling_key.csv`. */
  samplingKey?: string;
  /** How many scenarios to sample. */
  samples?: number;
  /** The seed for sampling. The default is fixed. */
  seed?: number;
}

/** What turns an outcome into a result folder. Plain data, so that it can wait with a job on a coordinator. */
export interface Legend {
  formatVersion: 1;
  kind: InputKind;
  name: string;
}

export interface Input {
  program: Program;
  legend: Legend;
  /** What is legal but probably wrong. */
  warnings: Problem[];
}
