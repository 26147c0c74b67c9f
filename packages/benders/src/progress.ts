import {
  DEFAULT_GAP,
  type Iteration,
  type Outcome,
  type Program,
  type Seconds,
  type SolveHooks,
  type SolveOptions,
  type Status,
} from '@centrecut/program';
import { decodeRecord, encodeRecord, type Incumbent } from './checkpoint.ts';
import type { CutStore } from './cut-store.ts';
import { loggedBounds, namedSolution, reportedBounds } from './result-of.ts';

export interface ProgressHooks extends SolveHooks {
  /** Receives one record for each finished iteration, to append to a journal. */
  onCheckpoint?: (record: Uint8Array) => void | Promise<void>;
}

/** Ends the search, from wherever it is. */
export class Ending extends Error {
  constructor(
    readonly status: Status,
    readonly diagnosis?: string,
  ) {
    super(status);
  }
}

export function stalled(): Ending {
  return new Ending('iteration-limit', 'The bounds stopped moving: this gap is finer than HiGHS can resolve here.');
}

type Activity = Exclude<keyof Seconds, 'total'>;

/** Double precision, and HiGHS's tolerances, leave nothing to prove below this. */
const SMALLEST_GAP = 1e-9;
const LONGEST_TIMER_MILLISECONDS = 2 ** 31 - 1;

/** The bounds, the best plan, the clock and the log of one search, and when it must end. */
export class Progress {
  lower = -Infinity;
  best?: Incumbent;
  relaxedUpper = Infinity;
  masterDuals?: Float64Array;
  iterations = 0;
  blockSolves = 0;
  private readonly history: Iteration[] = [];
  private readonly spent = { master: 0, centre: 0, blocks: 0 };
  private spentAtLastLine = { ...this.spent };
  private readonly started = performance.now();
  private earlier = { seconds: 0, iterations: 0 };
  private recorded: { cuts: number; best?: Incumbent } = { cuts: 0 };
  private readonly halt = new AbortController();
  private readonly timer?: NodeJS.Timeout;
  private readonly cancel = (): void => this.halt.abort(new Ending('cancelled'));

  constructor(
    private readonly program: Program,
    private readonly options: SolveOptions,
    private readonly hooks: ProgressHooks,
    private readonly store: CutStore,
  ) {
    if (hooks.signal?.aborted) this.cancel();
    hooks.signal?.addEventListener('abort', this.cancel);
    if (1000 * this.secondsLeft < LONGEST_TIMER_MILLISECONDS) {
      this.timer = setTimeout(() => this.halt.abort(new Ending('time-limit')), Math.max(0, 1000 * this.secondsLeft));
    }
  }

  /** Aborts, with an `Ending` as its reason, on cancellation and at the time limit. */
  get signal(): AbortSignal {
    return this.halt.signal;
  }

  get upper(): number {
    return this.best?.value ?? Infinity;
  }

  /** Limits apply to each sitting: a resumed run has them afresh. */
  get secondsLeft(): number {
    return (this.options.timeLimit ?? Infinity) - (performance.now() - this.started) / 1000;
  }

  /** The size against which a gap at this cost is measured, in stored units. */
  magnitude(cost: number): number {
    return Math.max(Number.isFinite(cost) ? Math.abs(cost) : 0, 1 / Math.abs(this.program.objectiveScale));
  }

  /** The absolute gap that is asked for, at this cost. */
  tolerance(cost: number): number {
    return Math.max(this.options.gap ?? DEFAULT_GAP, SMALLEST_GAP) * this.magnitude(cost);
  }

  get converged(): boolean {
    return this.upper - this.lower <= this.tolerance(this.upper);
  }

  raiseLower(bound: number): void {
    if (bound > this.lower) this.lower = bound;
  }

  replay(records: readonly Uint8Array[]): void {
    for (const { line, cuts, lower, best, relaxedUpper } of records.map((record) =>
      decodeRecord(record, this.program, this.store.groups),
    )) {
      for (const cut of cuts) this.store.add(cut);
      Object.assign(this, {
        lower,
        relaxedUpper,
        best: best ?? this.best,
        iterations: line.iteration,
        blockSolves: line.blockSolves,
      });
      for (const activity of ['master', 'centre', 'blocks'] as const) this.spent[activity] += line[activity];
      this.earlier = { seconds: line.seconds, iterations: line.iteration };
      this.history.push(line);
    }
    this.spentAtLastLine = { ...this.spent };
    this.recorded = { cuts: this.store.cuts.length, best: this.best };
  }

  async timed<T>(activity: Activity, work: () => Promise<T>): Promise<T> {
    const started = performance.now();
    try {
      return await work();
    } finally {
      this.spent[activity] += (performance.now() - started) / 1000;
    }
  }

  /** Logs and saves the last iteration, then ends the search if it is done or a limit is reached. */
  async pause(): Promise<void> {
    await this.record();
    if (this.converged) throw new Ending('optimal');
    this.signal.throwIfAborted();
    if (this.secondsLeft <= 0) throw new Ending('time-limit');
    if (this.iterations - this.earlier.iterations >= (this.options.maxIterations ?? Infinity))
      throw new Ending('iteration-limit');
  }

  /** Logs and saves the last iteration, unless that is done. */
  async record(): Promise<void> {
    if (this.iterations === (this.history.at(-1)?.iteration ?? 0)) return;
    const { iterations: iteration, blockSolves, lower, relaxedUpper, spent, spentAtLastLine: before } = this;
    const split = {
      master: spent.master - before.master,
      centre: spent.centre - before.centre,
      blocks: spent.blocks - before.blocks,
    };
    const line = {
      iteration,
      ...loggedBounds(this.program, lower, this.upper),
      seconds: this.elapsed(),
      ...split,
      blockSolves,
    };
    this.spentAtLastLine = { ...spent };
    this.history.push(line);
    const news = {
      cuts: this.store.cuts.slice(this.recorded.cuts),
      best: this.best === this.recorded.best ? undefined : this.best,
    };
    this.recorded = { cuts: this.store.cuts.length, best: this.best };
    await this.hooks.onCheckpoint?.(encodeRecord({ line, lower, relaxedUpper, ...news }));
    this.hooks.onIteration?.(line);
  }

  outcome({ status, diagnosis }: Ending): Outcome {
    const hopeless = status === 'infeasible' || status === 'unbounded';
    const best = hopeless ? undefined : this.best;
    const result = {
      formatVersion: 1 as const,
      status,
      ...reportedBounds(this.program, hopeless ? -Infinity : this.lower, best?.value ?? Infinity),
      iterations: this.iterations,
      blockSolves: this.blockSolves,
      seconds: { total: this.elapsed(), ...this.spent },
      solution: namedSolution(this.program, best?.plan),
      ...(diagnosis !== undefined && { diagnosis }),
    };
    return {
      result,
      history: this.history,
      ...(best && { plan: best.plan, blocks: best.blocks, masterDuals: this.masterDuals }),
    };
  }

  close(): void {
    clearTimeout(this.timer);
    this.hooks.signal?.removeEventListener('abort', this.cancel);
  }

  private elapsed(): number {
    return this.earlier.seconds + (performance.now() - this.started) / 1000;
  }
}
