import type { Program } from '@centrecut/program';
import type { Query } from '../evaluator.ts';
import type { PackedAnswers } from './packed-answers.ts';

/** Blocks for one thread to solve, at the job's latest query. */
export interface Assignment {
  id: number;
  job: number;
  thread: number;
  blocks: Int32Array;
  /** Return the final bases, whatever the query says. */
  withBasis: boolean;
  /** Starts for the blocks that were last solved elsewhere. */
  bases: { block: number; basis: Uint8Array }[];
}

/** What a dispatcher tells a host: the threads of this process, or a worker. */
export type Order =
  | { kind: 'open'; job: number }
  | { kind: 'query'; job: number; iteration: number; query: Query }
  | { kind: 'batch'; batch: Assignment }
  | { kind: 'revoke'; id: number; thread: number }
  | { kind: 'close'; job: number };

/** A thread's one reply to a batch. */
export type Reply =
  | { kind: 'answers'; id: number; answers: PackedAnswers }
  | { kind: 'failed'; id: number; message: string; block?: number; mps?: Uint8Array }
  | { kind: 'skipped'; id: number };

/** What a host tells its dispatcher. A thread that is `lost` has been replaced, and all its batches are void. */
export type Report = Reply | { kind: 'lost'; thread: number; crashed: boolean; reason: string };

/** What a host tells one of its threads. */
export type ThreadOrder =
  | { kind: 'program'; job: number; program: Program }
  | { kind: 'batch'; batch: Assignment; query?: Query }
  | Extract<Order, { kind: 'revoke' | 'close' }>;

export interface ThreadSettings {
  memoryBytes: number;
}
