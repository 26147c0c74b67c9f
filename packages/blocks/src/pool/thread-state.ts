import type { JobState } from './job-state.ts';

/** Blocks sent to one thread in one message. The thread replies to each batch exactly once. */
export interface Batch {
  readonly id: number;
  readonly job: number;
  readonly thread: number;
  readonly blocks: Int32Array;
}

export interface SentBatch extends Batch {
  readonly state: JobState;
  /** Seconds on a thread of ordinary speed. */
  readonly estimate: number;
  /** False once its answer is of no use: it was taken back, or another thread was quicker. */
  wanted: boolean;
  /** The same blocks on another thread. */
  duplicate?: SentBatch;
}

/** Work is queued this far ahead at each thread, so that it never waits for a round trip. */
const LOOKAHEAD_SECONDS = 0.25;
/** A batch is overdue after this many times its estimate, and this many seconds more. */
const OVERDUE_FACTOR = 3;
const OVERDUE_SECONDS = 0.5;

/** One solver thread, as the scheduler sees it. */
export class ThreadState {
  /** Batches with no reply yet. The first is being solved. */
  readonly sent: SentBatch[] = [];
  /** When the first of them began. */
  since = 0;
  /** How many times slower than the others this thread has proved. */
  slowness = 1;
  /** It gets no more work, and is about to leave. */
  draining = false;

  /** @param machine Equal for threads that would freeze, slow down or fail together. */
  constructor(
    readonly id: number,
    readonly machine: unknown,
  ) {}

  /** When the running batch should have ended long ago. */
  get deadline(): number {
    const [running] = this.sent;
    if (!running?.state.timed) return Infinity;
    return this.since + OVERDUE_FACTOR * running.state.total(running.blocks) + OVERDUE_SECONDS;
  }

  /** Seconds until all that was sent is solved. A batch that overruns is expected to overrun as much again. */
  backlog(now: number): number {
    let seconds = 0;
    this.sent.forEach(({ estimate, wanted }, position) => {
      if (position === 0) seconds += Math.abs(estimate * this.slowness - (now - this.since));
      else if (wanted) seconds += estimate * this.slowness;
    });
    return seconds;
  }

  hasRoom(now: number): boolean {
    return !this.draining && (this.sent.length < 2 || this.backlog(now) < LOOKAHEAD_SECONDS);
  }

  /** The job's batches that were sent, have not begun and could still go elsewhere. */
  notBegun(state: JobState): SentBatch[] {
    return this.sent.filter(
      (batch, position) =>
        position > 0 && batch.state === state && batch.wanted && !batch.duplicate && !state.retries.has(batch.blocks),
    );
  }
}
