import type { Iteration, Outcome, Program, SolveOptions } from '@centrecut/program';
import type { Bounds } from '../progress/bounds.ts';
import { Clock } from '../progress/clock.ts';
import { IterationLog } from '../results/iteration-log.ts';
import { Limits } from '../progress/limits.ts';
import { settingsOf, type Settings } from '../settings.ts';
import type { SolveContext } from '../context.ts';

/** The engine, for a program whose blocks are to be solved as they are. */
export type SolveAsGiven = (program: Program, options: SolveOptions, context: SolveContext) => Promise<Outcome>;

/** One clock, one log and one set of limits for all the stages of a chained solve. */
export class Run {
  readonly settings: Settings;
  readonly clock = new Clock();
  readonly limits: Limits;
  readonly history: Iteration[] = [];
  readonly log: IterationLog;

  constructor(
    program: Program,
    readonly options: SolveOptions,
    readonly context: SolveContext,
    private readonly solveAsGiven: SolveAsGiven,
  ) {
    this.settings = settingsOf(options);
    this.limits = new Limits(this.settings, 0, context.signal);
    this.log = new IterationLog(program, this.clock, this.history, 0);
  }

  /** Whether a limit has been reached. */
  get over(): boolean {
    return this.limits.reached(this.log.iterations) !== undefined;
  }

  get iterationsLeft(): number {
    return this.settings.maxIterations - this.log.iterations;
  }

  record(bounds: Bounds, blockSolves: number, estimate?: Iteration['estimate']): void {
    const { log } = this;
    const line = log.newLine(log.iterations + 1, bounds, log.blockSolves + blockSolves);
    if (line) this.context.onIteration?.(estimate ? { ...line, estimate } : line);
  }

  /** Hands a program to the engine, with what is left of the limits. */
  solve(program: Program, options: SolveOptions, context: SolveContext): Promise<Outcome> {
    const { open, threads, signal } = this.context;
    const timeLimit = Math.max(1e-3, this.limits.secondsLeft);
    const maxIterations = Math.min(options.maxIterations ?? Infinity, this.iterationsLeft);
    return this.solveAsGiven(program, { ...options, timeLimit, maxIterations }, { open, threads, signal, ...context });
  }
}
