import type { Program } from '@centrecut/program';
import type { Query } from '../evaluator.ts';
import type { PackedAnswers } from './packed-answers.ts';

/** A block's last basis, as a warm start. It is empty where it has been lost. */
export interface BlockBasis {
  block: number;
  basis: Uint8Array;
}

/** Blocks for one thread to solve, at the job's latest query. */
export interface Assignment {
  id: number;
  job: number;
  thread: number;
  blocks: Int32Array;
  /** As a round's. */
  sources: Int32Array;
  /** Sources whose bases another host has. A `bases` order will bring them. */
  awaited: Int32Array;
}

/** Begins a round on a host. The bases found in the host's last round count from here on, unless that is `discard`ed. */
export interface QueryOrder {
  kind: 'query';
  job: number;
  iteration: number;
  round: number;
  discard: boolean;
  query: Query;
}

/** What a dispatcher tells a host: the threads of this process, or a worker. */
export type Order =
  | { kind: 'open'; job: number }
  | QueryOrder
  | { kind: 'batch'; batch: Assignment }
  | { kind: 'fetch'; job: number; blocks: Int32Array }
  | { kind: 'bases'; job: number; bases: BlockBasis[] }
  | { kind: 'revoke'; id: number; thread: number }
  | { kind: 'close'; job: number };

/** A thread's one reply to a batch. */
export type Reply =
  | { kind: 'answers'; id: number; answers: PackedAnswers }
  | { kind: 'failed'; id: number; message: string; block?: number; mps?: Uint8Array }
  | { kind: 'skipped'; id: number };

/** What a host tells its dispatcher. A thread that is `lost` has been replaced, and all its batches are void. */
export type Report =
  | Reply
  | { kind: 'bases'; job: number; round: number; bases: BlockBasis[] }
  | { kind: 'lost'; thread: number; crashed: boolean; reason: string };

/** A batch with its warm starts, one after another. A length of -1 stands for one that has been lost. */
export interface ThreadBatch extends Pick<Assignment, 'id' | 'job' | 'blocks'> {
  startLengths: Int32Array;
  starts: Uint8Array;
}

/** What a host tells one of its threads. */
export type ThreadOrder =
  | { kind: 'program'; job: number; program: Program }
  | { kind: 'batch'; batch: ThreadBatch; query?: Query }
  | Extract<Order, { kind: 'revoke' | 'close' }>;
