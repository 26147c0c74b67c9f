// The messages of proto/centrecut/v1/cluster.proto that clients see. worker-codec.ts has the workers'.
import {
  BlockError,
  InputError,
  messageOf,
  RunError,
  type Iteration,
  type SolveOptions,
  type Status,
} from '@centrecut/program';

export interface SubmitRequest {
  id: string;
  name: string;
  priority: number;
  options: SolveOptions;
  program: string;
  attachment?: string;
  checkpoint?: string;
}

export interface Failure {
  kind: 'input' | 'block' | 'run';
  message: string;
  block?: number;
}

export interface Job {
  id: string;
  name: string;
  state: 'queued' | 'running' | 'finished' | 'failed';
  priority: number;
  submittedAt: number;
  endedAt?: number;
  status?: Status;
  latest?: Iteration;
  failure?: Failure;
  waiting?: string;
  attachment?: string;
}

export interface JobUpdate {
  job: Job;
  iterations: Iteration[];
}

export const JOB_FILES = ['outcome', 'checkpoint', 'failed-block'] as const;
export type JobFile = (typeof JOB_FILES)[number];

export interface Hello {
  name: string;
  host: string;
  threads: number;
  memoryBytes: number;
  revision: number;
}

export interface Worker extends Omit<Hello, 'revision'> {
  connectedAt: number;
  draining: boolean;
  blockSolves: number;
  busySeconds: number;
  load: number;
  failures: number;
  setAside?: string;
}

/** What is wrong with a coordinator, each as a sentence. With a `problem`, no queued job can start. */
export interface Diagnosis {
  problem?: string;
  warning?: string;
}

export function hasEnded({ state }: Pick<Job, 'state'>): boolean {
  return state === 'finished' || state === 'failed';
}

/** The wire leaves out a bound that is null. */
export function withNullBounds(sent: Iteration): Iteration {
  const { iteration, lower, upper, gap, seconds, master, centre, blocks, blockSolves } = sent;
  const bounds = { lower: lower ?? null, upper: upper ?? null, gap: gap ?? null };
  return { iteration, ...bounds, seconds, master, centre, blocks, blockSolves };
}

export function failureOf(error: unknown): Failure {
  const message = messageOf(error);
  if (error instanceof BlockError) return { kind: 'block', message, block: error.block };
  return { kind: error instanceof InputError ? 'input' : 'run', message };
}

export function errorOf({ kind, message, block }: Failure, mps?: Uint8Array): Error {
  if (kind === 'block') return new BlockError(message, block!, mps);
  return kind === 'input' ? new InputError(message) : new RunError(message);
}
