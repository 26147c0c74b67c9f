import { setImmediate } from 'node:timers/promises';
import type { Program } from '@centrecut/program';
import { leavesBasis, statusesOf } from './bases.ts';
import { BlockSolver } from './block-solver.ts';
import type { Answer, Evaluator, Request } from './evaluator.ts';
import { WarmStarts, type Round } from './warm-starts.ts';

const YIELD_MILLISECONDS = 50;

/** Solves the blocks in the calling thread: for programs too small to repay starting threads. */
export class InlineEvaluator implements Evaluator {
  private readonly solver: BlockSolver;
  private readonly warmStarts: WarmStarts;
  private readonly bases = new Map<number, Uint8Array>();
  private yielded = performance.now();

  constructor(program: Program) {
    this.solver = new BlockSolver(program);
    this.warmStarts = new WarmStarts(program, (round, signal) => this.solveRound(round, signal));
  }

  evaluate(request: Request, signal?: AbortSignal): Promise<Answer[]> {
    return this.warmStarts.evaluate(request, signal);
  }

  dispose(): void {
    this.solver.dispose();
    this.bases.clear();
  }

  private async solveRound(round: Round, signal?: AbortSignal): Promise<Answer[]> {
    const answers: Answer[] = [];
    for (const [k, block] of round.blocks.entries()) {
      if (performance.now() - this.yielded > YIELD_MILLISECONDS) {
        // Signals and timers are heard only between turns of the event loop.
        await setImmediate();
        this.yielded = performance.now();
      }
      signal?.throwIfAborted();
      answers.push(await this.solver.solve(block, round, this.bases.get(round.sources[k])));
    }
    for (const answer of answers) {
      const { block, status, basis } = answer;
      if (basis && leavesBasis(round.mode, status)) this.bases.set(block, basis);
      answer.basis = basis && round.withBasis ? statusesOf(basis) : undefined;
    }
    return answers;
  }
}
