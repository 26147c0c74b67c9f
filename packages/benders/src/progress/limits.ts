import type { Settings } from '../settings.ts';
import type { Interruption } from './ending.ts';

const LONGEST_TIMER_MILLISECONDS = 2 ** 31 - 1;

/** What stops a run early. Limits apply to each sitting: a resumed run has them afresh. */
export class Limits {
  private readonly deadline: number;
  private readonly lastIteration: number;
  private readonly halt = new AbortController();
  private readonly timer?: NodeJS.Timeout;
  private readonly cancel = (): void => this.halt.abort();

  constructor(
    { timeLimit, maxIterations }: Pick<Settings, 'timeLimit' | 'maxIterations'>,
    earlierIterations: number,
    /** The caller's own signal, which the time limit does not abort. */
    readonly cancellation?: AbortSignal,
  ) {
    this.deadline = performance.now() + 1000 * timeLimit;
    this.lastIteration = earlierIterations + maxIterations;
    if (cancellation?.aborted) this.cancel();
    cancellation?.addEventListener('abort', this.cancel);
    if (1000 * timeLimit < LONGEST_TIMER_MILLISECONDS) this.timer = setTimeout(this.cancel, 1000 * timeLimit);
  }

  /** Aborts on cancellation and at the time limit. */
  get signal(): AbortSignal {
    return this.halt.signal;
  }

  get secondsLeft(): number {
    return (this.deadline - performance.now()) / 1000;
  }

  /** The ending for work that was cut short. */
  get interruption(): Interruption {
    return { status: this.cancellation?.aborted ? 'cancelled' : 'time-limit' };
  }

  /** @param iterations Left out for work that is no iteration. */
  reached(iterations = -1): Interruption | undefined {
    if (this.signal.aborted || this.secondsLeft <= 0) return this.interruption;
    return iterations >= this.lastIteration ? { status: 'iteration-limit' } : undefined;
  }

  close(): void {
    clearTimeout(this.timer);
    this.cancellation?.removeEventListener('abort', this.cancel);
  }
}
