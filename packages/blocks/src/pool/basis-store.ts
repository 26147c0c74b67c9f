import { leavesBasis, NO_BASIS, statusesOf } from '../bases.ts';
import { COLD } from '../warm-starts.ts';
import type { Assignment, BlockBasis, QueryOrder, ThreadBatch } from './messages.ts';
import { forEachBasis, withoutBases, type PackedAnswers } from './packed-answers.ts';

export const LOST = -1;

/** One job's bases on a host. They stay here, and leave only when another host is to solve their block. */
export class BasisStore {
  /** As they were when the round began. */
  private readonly settled = new Map<number, Uint8Array>();
  private readonly found = new Map<number, Uint8Array>();
  private readonly awaited = new Set<number>();
  /** The round that is under way. */
  order?: QueryOrder;

  begin(order: QueryOrder): void {
    if (!order.discard) for (const [block, basis] of this.found) this.settled.set(block, basis);
    this.found.clear();
    this.awaited.clear();
    this.order = order;
  }

  expect(blocks: Int32Array): void {
    for (const block of blocks) this.awaited.add(block);
  }

  /** In place of one that has been lost, an older basis of the block will do. */
  receive(bases: BlockBasis[]): void {
    for (const { block, basis } of bases) {
      this.awaited.delete(block);
      if (basis.length > 0) this.settled.set(block, basis);
    }
  }

  handOver(blocks: Int32Array): BlockBasis[] {
    return Array.from(blocks, (block) => ({ block, basis: this.settled.get(block) ?? NO_BASIS }));
  }

  isReady({ sources }: Assignment): boolean {
    return this.awaited.size === 0 || !sources.some((block) => this.awaited.has(block));
  }

  withStarts({ id, job, blocks, sources }: Assignment): ThreadBatch {
    const each = Array.from(sources, (block) => (block === COLD ? NO_BASIS : this.settled.get(block)));
    const starts = new Uint8Array(each.reduce((sum, start) => sum + (start?.length ?? 0), 0));
    let at = 0;
    for (const start of each) {
      if (start) starts.set(start, at);
      at += start?.length ?? 0;
    }
    return { id, job, blocks, starts, startLengths: Int32Array.from(each, (start) => start?.length ?? LOST) };
  }

  /** Keeps the answers' bases, unless their round is over, and returns the answers as that round asked for them. */
  keep(answers: PackedAnswers, order: QueryOrder): PackedAnswers {
    const { mode, withBasis } = order.query;
    if (order === this.order) {
      forEachBasis(answers, (block, status, basis) => {
        if (leavesBasis(mode, status)) this.found.set(block, basis);
      });
    }
    return withBasis ? { ...answers, bases: statusesOf(answers.bases) } : withoutBases(answers);
  }
}
