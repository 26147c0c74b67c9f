import type { Order } from './messages.ts';

export interface RoundMark {
  readonly id: number;
  /** Whether it ran to its end, so that its bases count. */
  kept: boolean;
}

/** A machine's threads, as the dispatcher sees them. */
export interface Host {
  readonly name: string;
  readonly send: (order: Order) => void;
  /** The scheduler's number for each thread. */
  readonly threads: number[];
  /** For each job that it has opened, the last round that it was told of. */
  readonly rounds: Map<number, RoundMark>;
  draining: boolean;
  /** It has gone, or has said nothing since it left a request for bases unanswered. */
  silent: boolean;
  blockSolves: number;
  busySeconds: number;
  /** How many batches it could not solve. */
  failures: number;
  /** Why it was set aside, until it solves something again. */
  setAside?: string;
}
