import { pack, RunError, unpack, type Program } from '@centrecut/program';
import type { Evaluator } from '../evaluator.ts';
import { WarmStarts } from '../warm-starts.ts';
import { Dispatcher } from './dispatcher.ts';
import { blockShapes, orderAnswers } from './packed-answers.ts';
import { SolverThreads, type PoolOptions } from './solver-threads.ts';

export interface PoolEvaluator extends Evaluator {
  /** Frees the program's models and bases. The pool stays. */
  close(): void;
}

/** Solves blocks on this machine's threads, for any number of programs, in turn or at once. */
export class ThreadPool {
  private readonly dispatcher = new Dispatcher();
  private readonly programs = new Map<number, Program>();
  private readonly threads: SolverThreads;
  private closed = false;

  /** The threads start at once, so that they load the solver while the caller reads its input. */
  constructor(options: PoolOptions = {}) {
    this.threads = new SolverThreads(options, (report) => {
      try {
        this.dispatcher.receive(host, report);
      } catch (error) {
        if (report.kind !== 'answers') throw error;
        const message = `The solver's answer cannot be used: ${(error as Error).message}.`;
        this.dispatcher.receive(host, { kind: 'failed', id: report.id, message });
      }
    });
    const host = this.dispatcher.addHost('this machine', this.threads.count, (order) => {
      this.threads.obey(order);
      if (order.kind === 'open') this.threads.load(order.job, { program: this.programs.get(order.job)! });
    });
  }

  open(program: Program, { staticSplit = false } = {}): PoolEvaluator {
    if (this.closed) throw new RunError('The thread pool has been closed.');
    const job = this.dispatcher.openJob(blockShapes(program), { staticSplit });
    const hints = program.hints && { bases: program.hints.bases };
    this.programs.set(job, unpack(pack({ ...program, hints }), { shared: true }) as Program);
    const starts = new WarmStarts(program, async (round, signal) =>
      orderAnswers(round.blocks, await this.dispatcher.solve(job, round, signal)),
    );
    return { evaluate: (request, signal) => starts.evaluate(request, signal), close: () => this.closeJob(job) };
  }

  async close(): Promise<void> {
    this.closed = true;
    for (const job of this.programs.keys()) this.closeJob(job);
    await this.threads.close();
  }

  private closeJob(job: number): void {
    this.dispatcher.closeJob(job);
    this.programs.delete(job);
  }
}
