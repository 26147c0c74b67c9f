import { blockShapes, WarmStarts, type PackedAnswers, type PoolEvaluator, type Round } from '@centrecut/blocks';
import { pack, type Program } from '@centrecut/program';
import { errorOf } from '@centrecut/protocol';
import type { FromJob, ToJob } from './job-messages.ts';
import { ProvenAnswers } from './proven-answers.ts';

/** A job thread's way to the workers: it passes each round to the coordinator's dispatcher. */
export class RemoteBlocks {
  private lastId = 0;
  /** By the round's id. */
  private readonly pending = new Map<
    number,
    { resolve: (parts: PackedAnswers[]) => void; reject: (error: unknown) => void }
  >();

  constructor(private readonly post: (message: FromJob) => void) {}

  /** The workers hear of the program with its first round, so one that is never evaluated is never sent. */
  open(program: Program, staticSplit: boolean): PoolEvaluator {
    const key = ++this.lastId;
    const proven = new ProvenAnswers(program);
    let announced = false;
    const starts = new WarmStarts(program, async (round, signal) => {
      signal?.throwIfAborted();
      if (!announced) {
        const hints = program.hints && { bases: program.hints.bases };
        this.post({
          kind: 'open',
          key,
          shapes: blockShapes(program),
          staticSplit,
          program: pack({ ...program, hints }),
        });
      }
      announced = true;
      return proven.of(round, await this.solve(key, round, signal), signal);
    });
    return {
      evaluate: (request, signal) => starts.evaluate(request, signal),
      close: () => this.post({ kind: 'close', key }),
    };
  }

  receive(message: Extract<ToJob, { kind: 'answers' | 'refused' }>): void {
    const pending = this.pending.get(message.id);
    if (message.kind === 'answers') pending?.resolve(message.parts);
    else pending?.reject(errorOf(message.failure, message.mps));
  }

  private async solve(key: number, request: Round, signal?: AbortSignal): Promise<PackedAnswers[]> {
    const id = ++this.lastId;
    const abandon = (): void => {
      this.post({ kind: 'abandon', id });
      this.pending.get(id)?.reject(signal!.reason);
    };
    signal?.addEventListener('abort', abandon);
    try {
      this.post({ kind: 'evaluate', id, key, request });
      return await new Promise((resolve, reject) => this.pending.set(id, { resolve, reject }));
    } finally {
      signal?.removeEventListener('abort', abandon);
      this.pending.delete(id);
    }
  }
}
