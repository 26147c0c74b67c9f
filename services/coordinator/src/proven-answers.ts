import { setImmediate as nextTurn } from 'node:timers/promises';
import {
  BlockSolver,
  orderAnswers,
  statusesOf,
  unpackAnswers,
  type Answer,
  type PackedAnswers,
  type Round,
} from '@centrecut/blocks';
import type { Program } from '@centrecut/program';

/**
 * A worker of the first release passes HiGHS's duals on unchecked, so its cuts can be false. Only its basis is used:
 * the block is solved again here from that, which takes no pivot where the worker was right.
 */
export class ProvenAnswers {
  private solver?: BlockSolver;

  constructor(private readonly program: Program) {}

  /** The round's answers, in its order. */
  async of(round: Round, parts: readonly PackedAnswers[], signal?: AbortSignal): Promise<Answer[]> {
    const again = new Map<number, Answer>();
    for (const part of parts.filter(({ unproven }) => unproven)) {
      for (const { block, basis: start } of unpackAnswers(part)) {
        const { basis, ...answer } = await (this.solver ??= new BlockSolver(this.program)).solve(block, round, start);
        again.set(block, { ...answer, basis: basis && round.withBasis ? statusesOf(basis) : undefined });
      }
      // A cancellation is heard only between turns of the event loop.
      await nextTurn();
      signal?.throwIfAborted();
    }
    const answers = orderAnswers(round.blocks, parts);
    return again.size === 0 ? answers : answers.map((answer) => again.get(answer.block) ?? answer);
  }
}
