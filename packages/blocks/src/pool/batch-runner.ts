import { setImmediate as nextTurn } from 'node:timers/promises';
import { BlockError, messageOf, type Program } from '@centrecut/program';
import { BlockSolver } from '../block-solver.ts';
import type { Answer, Query } from '../evaluator.ts';
import type { Assignment, Reply, ThreadOrder, ThreadSettings } from './messages.ts';
import { packAnswers } from './packed-answers.ts';

interface Job {
  program: Program;
  query?: Query;
  solver?: BlockSolver;
  /** The memory that `solver` was given. */
  share: number;
}

/** What a solver thread does: solves its batches in the order that they came, and replies to each once. */
export class BatchRunner {
  private readonly jobs = new Map<number, Job>();
  private readonly queue: { batch: Assignment; query: Query }[] = [];
  private readonly closed: Job[] = [];
  private running = false;

  constructor(
    private readonly settings: ThreadSettings,
    private readonly reply: (reply: Reply) => void,
  ) {}

  obey(order: ThreadOrder): void {
    if (order.kind === 'program') {
      this.jobs.set(order.job, { program: order.program, share: 0 });
    } else if (order.kind === 'batch') {
      const job = this.jobs.get(order.batch.job)!;
      job.query = order.query ?? job.query!;
      this.queue.push({ batch: order.batch, query: job.query });
    } else if (order.kind === 'revoke') {
      const position = this.queue.findIndex(({ batch }) => batch.id === order.id);
      if (position >= 0) this.reply({ kind: 'skipped', id: this.queue.splice(position, 1)[0].batch.id });
    } else {
      this.closed.push(this.jobs.get(order.job)!);
      this.jobs.delete(order.job);
    }
    if (!this.running) void this.run();
  }

  private async run(): Promise<void> {
    this.running = true;
    for (;;) {
      // Lets messages in, so that a batch that was taken back is not begun.
      await nextTurn();
      for (const { solver } of this.closed.splice(0)) solver?.dispose();
      const next = this.queue.shift();
      if (!next) break;
      this.reply(await this.solve(next.batch, next.query));
    }
    this.running = false;
  }

  private async solve({ id, job, blocks, bases, withBasis }: Assignment, query: Query): Promise<Reply> {
    const state = this.jobs.get(job);
    if (!state) return { kind: 'skipped', id };
    try {
      this.shareMemory();
      const solver = state.solver!;
      for (const { block, basis } of bases) solver.setBasis(block, basis);
      const asked = { ...query, withBasis: withBasis || query.withBasis };
      const answers: Answer[] = [];
      for (const block of blocks) answers.push(await solver.solve(block, asked));
      return { kind: 'answers', id, answers: packAnswers(answers) };
    } catch (error) {
      const { block, mps } = error instanceof BlockError ? error : { block: undefined, mps: undefined };
      return { kind: 'failed', id, message: messageOf(error), block, mps };
    }
  }

  /** The open programs share the budget evenly. A solver whose share is far off is replaced, and its bases kept. */
  private shareMemory(): void {
    const share = this.settings.memoryBytes / this.jobs.size;
    for (const job of this.jobs.values()) {
      if (job.share <= share && 2 * job.share > share) continue;
      const solver = new BlockSolver(job.program, { memoryBytes: share });
      for (let block = 0; job.solver && block < job.program.blocks.length; block++) {
        const basis = job.solver.basis(block);
        if (basis) solver.setBasis(block, basis);
      }
      job.solver?.dispose();
      Object.assign(job, { solver, share });
    }
  }
}
