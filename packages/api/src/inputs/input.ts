import type { CaseMetadata, ResolvedCase } from '@centrecut/energy';
import type { SampleOptions, StochasticProgram, XpansionStudy } from '@centrecut/formats';
import type { Problem, Program, Risk, SolveOptions } from '@centrecut/program';
import type { CertificateRequest } from '@centrecut/verify';

export type InputKind = 'case' | 'empire' | 'smps' | 'xpansion' | 'mps' | 'code';

export type { LoadOptions } from '../options.ts';

/** What turns an outcome into a result folder. Plain data, so that it can wait with a job on a coordinator. */
export interface InputMetadata {
  formatVersion: 1;
  kind: InputKind;
  name: string;
  energy?: CaseMetadata;
  /** The text of `sampling_key.csv`. */
  samplingKey?: string;
  xpansion?: XpansionStudy;
  /** The user asked for the hourly tables. An outcome may have its hours for the report alone. */
  hourly?: boolean;
  /** The input's warnings, for the report. They have their keys, but no paths of the user's machine. */
  warnings?: string[];
  /** The user asked for a certificate. */
  certificate?: CertificateRequest;
}

export interface Input {
  program: Program;
  metadata: InputMetadata;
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
  /** `program` has lost its integers, but `resolved` and `stochastic` have not. */
  isRelaxed?: boolean;
}
