import { setImmediate } from 'node:timers/promises';
import type { Program } from '@centrecut/program';
import { BlockSolver } from './block-solver.ts';
import type { Answer, Evaluator, Request } from './evaluator.ts';

const YIELD_MILLISECONDS = 50;

/** Solves the blocks in the calling thread: for programs too small to repay starting threads. */
export class InlineEvaluator implements Evaluator {
  private readonly solver: BlockSolver;
  private yielded = performance.now();

  constructor(program: Program) {
    this.solver = new BlockSolver(program);
  }

  async evaluate(request: Request, signal?: AbortSignal): Promise<Answer[]> {
    const answers: Answer[] = [];
    for (const block of request.blocks) {
      if (performance.now() - this.yielded > YIELD_MILLISECONDS) {
        // Signals and timers are heard only between turns of the event loop.
        await setImmediate();
        this.yielded = performance.now();
      }
      signal?.throwIfAborted();
      answers.push(await this.solver.solve(block, request));
    }
    return answers;
  }

  dispose(): void {
    this.solver.dispose();
  }
}
