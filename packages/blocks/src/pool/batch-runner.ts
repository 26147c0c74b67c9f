import { setImmediate as nextTurn } from 'node:timers/promises';
import { BlockError, messageOf, type Program } from '@centrecut/program';
import { BlockSolver } from '../block-solver.ts';
import type { Answer, Query } from '../evaluator.ts';
import { LOST } from './basis-store.ts';
import type { Reply, ThreadBatch, ThreadOrder } from './messages.ts';
import { packAnswers } from './packed-answers.ts';

interface Job {
  program: Program;
  query?: Query;
  solver?: BlockSolver;
  /** By template: the last basis found here, which stands in for one that was lost with its worker. */
  spares: Map<number, Uint8Array>;
}

/** What a solver thread does: solves its batches in the order that they came, and replies to each once. */
export class BatchRunner {
  private readonly jobs = new Map<number, Job>();
  private readonly queue: { batch: ThreadBatch; query: Query }[] = [];
  private running = false;

  constructor(private readonly reply: (reply: Reply) => void) {}

  obey(order: ThreadOrder): void {
    if (order.kind === 'program') {
      this.jobs.set(order.job, { program: order.program, spares: new Map() });
    } else if (order.kind === 'batch') {
      const job = this.jobs.get(order.batch.job)!;
      job.query = order.query ?? job.query!;
      this.queue.push({ batch: order.batch, query: job.query });
    } else if (order.kind === 'revoke') {
      const position = this.queue.findIndex(({ batch }) => batch.id === order.id);
      if (position >= 0) this.reply({ kind: 'skipped', id: this.queue.splice(position, 1)[0].batch.id });
    } else {
      this.jobs.delete(order.job);
    }
    if (!this.running) void this.run();
  }

  private async run(): Promise<void> {
    this.running = true;
    for (;;) {
      // Lets messages in, so that a batch that was taken back is not begun.
      await nextTurn();
      const next = this.queue.shift();
      if (!next) break;
      this.reply(await this.solve(next.batch, next.query));
    }
    this.running = false;
  }

  private async solve({ id, job, blocks, starts, startLengths }: ThreadBatch, query: Query): Promise<Reply> {
    const state = this.jobs.get(job);
    if (!state) return { kind: 'skipped', id };
    try {
      const solver = (state.solver ??= new BlockSolver(state.program));
      const answers: Answer[] = [];
      let at = 0;
      for (const [k, block] of blocks.entries()) {
        const { template } = state.program.blocks[block];
        const start =
          startLengths[k] === LOST ? state.spares.get(template) : starts.subarray(at, (at += startLengths[k]));
        const answer = await solver.solve(block, query, start);
        if (answer.basis) state.spares.set(template, answer.basis);
        answers.push(answer);
      }
      return { kind: 'answers', id, answers: packAnswers(answers) };
    } catch (error) {
      const { block, mps } = error instanceof BlockError ? error : { block: undefined, mps: undefined };
      return { kind: 'failed', id, message: messageOf(error), block, mps };
    }
  }
}
