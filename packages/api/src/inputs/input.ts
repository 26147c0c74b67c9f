import type { CaseLegend, ResolvedCase } from '@centrecut/energy';
import type { SampleOptions, StochasticProgram, XpansionStudy } from '@centrecut/formats';
import type { Problem, Program, Risk, SolveOptions } from '@centrecut/program';

export type InputKind = 'case' | 'empire' | 'smps' | 'xpansion' | 'mps' | 'code';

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
  /** Risk aversion: the level of the CVaR of operating or recourse cost, such as 0.95. It overrides a case's. */
  cvar?: number;
  /** From 0, the mean alone, to 1, CVaR alone. @defaultValue the case's, or else 1 */
  cvarWeight?: number;
}

/** What turns an outcome into a result folder. Plain data, so that it can wait with a job on a coordinator. */
export interface Legend {
  formatVersion: 1;
  kind: InputKind;
  name: string;
  energy?: CaseLegend;
  /** The text of `sampling_key.csv`. */
  samplingKey?: string;
  xpansion?: XpansionStudy;
  /** The user asked for the hourly tables. An outcome may have its hours for the report alone. */
  hourly?: boolean;
}

export interface Input {
  program: Program;
  legend: Legend;
  /** What is legal but probably wrong. */
  warnings: Problem[];
  /** What this input needs where the user does not say otherwise. */
  defaults?: SolveOptions;
  /** For a case or an EMPIRE dataset. */
  resolved?: ResolvedCase;
  /** For SMPS. */
  stochastic?: StochasticProgram;
  /** For SMPS: how `program` was drawn from it, and made averse to risk. */
  sample?: SampleOptions;
  risk?: Risk;
}
