import {
  blockShapes,
  InlineEvaluator,
  orderAnswers,
  WarmStarts,
  type Answer,
  type PackedAnswers,
  type PoolEvaluator,
  type Round,
} from '@centrecut/blocks';
import { pack, type Program } from '@centrecut/program';
import { errorOf } from '@centrecut/protocol';
import type { FromJob, ToJob } from './job-messages.ts';

/** A worker of the first release gives no row duals with a conflict or along a ray, so those are solved again here. */
async function withAllDuals(
  program: Program,
  round: Round,
  answers: Answer[],
  signal?: AbortSignal,
): Promise<Answer[]> {
  const lacking = round.blocks.filter((_, k) => answers[k].status !== 'unbounded' && !answers[k].rowDuals);
  if (lacking.length === 0) return answers;
  const again = await new InlineEvaluator(program).evaluate({ ...round, blocks: lacking }, signal);
  const byBlock = new Map(again.map((answer) => [answer.block, answer]));
  return answers.map((answer) => byBlock.get(answer.block) ?? answer);
}

/** A job thread's way to the workers: it passes each round to the coordinator's dispatcher. */
export class RemoteBlocks {
  private lastId = 0;
  private pending?: { resolve: (parts: PackedAnswers[]) => void; reject: (error: unknown) => void };
  /** The evaluator whose program the workers have. */
  private announced?: symbol;

  constructor(private readonly post: (message: FromJob) => void) {}

  /** Evaluators take turns: the first round of one replaces the last one's program on the workers. */
  open(program: Program): PoolEvaluator {
    const own = Symbol(program.name);
    const starts = new WarmStarts(program, async (round, signal) => {
      signal?.throwIfAborted();
      if (this.announced !== own) this.post({ kind: 'blocks', shapes: blockShapes(program), program: pack(program) });
      this.announced = own;
      const answers = orderAnswers(round.blocks, await this.solve(round, signal));
      return round.withDuals ? withAllDuals(program, round, answers, signal) : answers;
    });
    return { evaluate: (request, signal) => starts.evaluate(request, signal), close: () => undefined };
  }

  receive(message: Extract<ToJob, { kind: 'answers' | 'refused' }>): void {
    if (message.id !== this.lastId) return;
    if (message.kind === 'answers') this.pending?.resolve(message.parts);
    else this.pending?.reject(errorOf(message.failure, message.mps));
  }

  private async solve(request: Round, signal?: AbortSignal): Promise<PackedAnswers[]> {
    const abandon = (): void => {
      this.post({ kind: 'abandon' });
      this.pending?.reject(signal!.reason);
    };
    signal?.addEventListener('abort', abandon);
    try {
      this.post({ kind: 'evaluate', id: ++this.lastId, request });
      return await new Promise((resolve, reject) => (this.pending = { resolve, reject }));
    } finally {
      signal?.removeEventListener('abort', abandon);
      this.pending = undefined;
    }
  }
}
