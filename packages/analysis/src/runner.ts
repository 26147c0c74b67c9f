import { setImmediate } from 'node:timers/promises';
import {
  DEFAULT_GAP,
  fingerprint,
  programSize,
  type Iteration,
  type Outcome,
  type Program,
  type Solve,
  type SolveOptions,
  type Status,
} from '@centrecut/program';
import { INFEASIBLE, UNKNOWN, type Cost } from './cost.ts';
import { hintsFor, learntFrom, type Learnt } from './hints.ts';
import { Tally, type StudyProgress } from './progress.ts';
import type { SavedSolves, Solved } from './saved-solves.ts';

export interface RunContext {
  solve: Solve;
  /** For each solve, but `timeLimit`, which is for all of them together. */
  options?: SolveOptions;
  /** How many solves may run at once. @defaultValue 1 */
  parallel?: number;
  saved?: SavedSolves;
  signal?: AbortSignal;
  onProgress?: (progress: StudyProgress) => void;
}

export interface Task {
  label: string;
  /** As it was given to `expect`. */
  effort: number;
  /** A related solve to start from. Such a task goes first, so that what it holds on to is soon let go. */
  after?: Answer;
  /** A later task will start from this one. */
  keepHints?: boolean;
  /** What this program needs where the user has not said otherwise. */
  defaults?: SolveOptions;
}

export interface Answer extends Solved {
  learnt?: Learnt;
}

/** Reads what a study will need of an outcome, which is itself too large to keep. */
type Explain = (outcome: Outcome) => Solved['breakdown'];

export const UNSOLVED: Answer = { status: 'cancelled', cost: UNKNOWN };

/** HiGHS solves a program of this size undecomposed, and so exactly, in about a second. */
const SMALL = { entries: 30_000, integers: 40 };
const EXACT_GAP = 1e-9;
const BENDERS_OPTIONS = ['maxIterations', 'stabilisation', 'centre', 'preset', 'cutGroups', 'oracles'] as const;
const LONGEST_TIMER_MILLISECONDS = 2 ** 31 - 1;

function optionsFor(program: Program, given: SolveOptions): SolveOptions {
  const { entries, integers } = programSize(program);
  const small = entries <= SMALL.entries && integers <= SMALL.integers;
  const forBenders = given.method === 'benders' || BENDERS_OPTIONS.some((key) => given[key] !== undefined);
  return small && !forBenders ? { gap: EXACT_GAP, ...given, method: 'monolithic' } : given;
}

function costOf({ objectiveScale }: Program, { result: { status, objective, bound } }: Outcome): Cost {
  if (status === 'infeasible') return INFEASIBLE;
  if (status === 'unbounded') return { lower: -Infinity, upper: -Infinity };
  const sense = Math.sign(objectiveScale);
  return {
    lower: bound === null ? -Infinity : sense * bound,
    upper: objective === null ? Infinity : sense * objective,
  };
}

function solvedOf(program: Program, outcome: Outcome): Solved {
  const { result, plan, blocks } = outcome;
  const blockValues = blocks && Float64Array.from(blocks, ({ value }) => value);
  return { status: result.status, cost: costOf(program, outcome), diagnosis: result.diagnosis, plan, blockValues };
}

/** Runs a study's solves: a few at once, none that an earlier run finished, and no more once it is stopped. */
export class Runner {
  readonly tally = new Tally();
  /** Why a solve or the study ended short of its gap, if one did. */
  stopped?: Status;
  private readonly halt = new AbortController();
  private readonly timer?: NodeJS.Timeout;
  private readonly options: SolveOptions;
  private readonly waiting: (() => void)[] = [];
  private readonly running = new Set<Promise<unknown>>();
  private freeTurns: number;

  constructor(private readonly context: RunContext) {
    const { timeLimit = Infinity, hourly: _hourly, ...options } = context.options ?? {};
    this.options = options;
    this.freeTurns = context.parallel ?? 1;
    if (1000 * timeLimit < LONGEST_TIMER_MILLISECONDS) {
      this.timer = setTimeout(() => this.halt.abort('time-limit'), 1000 * timeLimit);
    }
    if (context.signal?.aborted) this.cancel();
    context.signal?.addEventListener('abort', this.cancel);
  }

  get halted(): boolean {
    return this.halt.signal.aborted;
  }

  /** Announces solves to come, for the estimate of the time left. */
  expect(effort: number, count = 1): void {
    this.tally.expect(effort, count);
  }

  /** Calls `work` in its turn, so that only the programs being solved need to exist. */
  async run<T extends Answer>(
    task: Task,
    work: (solve: (program: Program, explain?: Explain) => Promise<Answer>) => Promise<T>,
  ): Promise<Answer & Partial<T>> {
    if (this.freeTurns > 0) this.freeTurns--;
    else await new Promise<void>((start) => (task.after ? this.waiting.unshift(start) : this.waiting.push(start)));
    const attempt = this.attempt(task, work);
    this.running.add(attempt);
    try {
      return (await attempt) as Answer & Partial<T>;
    } catch (error) {
      this.cancel();
      throw error;
    } finally {
      this.running.delete(attempt);
      const next = this.waiting.shift();
      if (next) next();
      else this.freeTurns++;
    }
  }

  /** Ends whatever still runs after a failure, so that no job is left on a coordinator. */
  async close(): Promise<void> {
    clearTimeout(this.timer);
    this.context.signal?.removeEventListener('abort', this.cancel);
    this.cancel();
    await Promise.allSettled(this.running);
  }

  private readonly cancel = (): void => this.halt.abort('cancelled');

  private async attempt(task: Task, work: Parameters<Runner['run']>[1]): Promise<Answer> {
    // Small programs are solved without a pause, in which Ctrl-C could be heard.
    if (!this.halted) await setImmediate();
    if (this.halted) {
      this.stopped = this.halt.signal.reason as Status;
      return UNSOLVED;
    }
    let resumed = false;
    let sense = 1;
    const answer = await work(async (program, explain) => {
      const options = optionsFor(program, { ...task.defaults, ...this.options });
      const key = this.context.saved ? fingerprint(program) : '';
      const earlier = this.context.saved?.find(key, options.gap ?? DEFAULT_GAP);
      [resumed, sense] = [earlier !== undefined, Math.sign(program.objectiveScale)];
      return earlier ?? this.solve(program, options, task, { key, explain });
    });
    if (answer.status === 'cancelled') return answer;
    this.tally.finish(task, resumed);
    const { lower, upper } = answer.cost;
    const [objective, gap] = [sense * upper, (upper - lower) / Math.max(1, Math.abs(upper))];
    this.report(task, resumed ? 'resumed' : 'solved', objective, gap);
    return answer;
  }

  private async solve(
    program: Program,
    options: SolveOptions,
    task: Task,
    { key, explain }: { key: string; explain?: Explain },
  ): Promise<Answer> {
    const gap = options.gap ?? DEFAULT_GAP;
    const usesHints = options.method !== 'monolithic' && options.preset === undefined;
    const { learnt } = task.after ?? {};
    const hinted = usesHints && learnt ? { ...program, hints: hintsFor(program, learnt) } : program;
    const onIteration = (iteration: Iteration): void => {
      this.tally.advance(task, iteration.gap, gap);
      this.report(task, 'running', iteration[program.objectiveScale > 0 ? 'upper' : 'lower'], iteration.gap);
    };
    const asked = usesHints && task.keepHints ? { ...options, keepHints: true } : options;
    const outcome = await this.context.solve(hinted, asked, { onIteration, signal: this.halt.signal });
    const solved = { ...solvedOf(program, outcome), breakdown: explain?.(outcome) };
    const { status } = solved;
    if (status === 'optimal' || status === 'infeasible' || status === 'unbounded') {
      await this.context.saved?.add(key, Math.min(gap, outcome.result.gap ?? 0), solved);
    } else if (this.halted) this.stopped = this.halt.signal.reason as Status;
    else this.stopped ??= status;
    return { ...solved, learnt: outcome.hints && learntFrom(program, outcome.hints) };
  }

  private report(
    { label }: Task,
    state: StudyProgress['solve']['state'],
    objective: number | null,
    gap: number | null,
  ): void {
    const [value, width] = [objective, gap].map((figure) => (Number.isFinite(figure) ? figure : null));
    this.context.onProgress?.(this.tally.report({ label, state, objective: value, gap: width }));
  }
}
