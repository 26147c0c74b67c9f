import type { Iteration, Program } from '@centrecut/program';
import type { Bounds } from '../progress/bounds.ts';
import type { Clock } from '../progress/clock.ts';
import { loggedBounds } from './result-of.ts';

/** A line for each iteration. */
export class IterationLog {
  private before: Clock['seconds'];

  constructor(
    private readonly program: Program,
    private readonly clock: Clock,
    private readonly history: Iteration[],
    /** How many of the first lines have bounds that may be false. */
    private distrusted: number,
  ) {
    this.before = clock.seconds;
  }

  get iterations(): number {
    return this.history.at(-1)?.iteration ?? 0;
  }

  get blockSolves(): number {
    return this.history.at(-1)?.blockSolves ?? 0;
  }

  /** The line of the last iteration, unless it has one. It comes as late as it can, to show that iteration's bound. */
  newLine(iteration: number, { lower, upper }: Bounds, blockSolves: number): Iteration | undefined {
    if (iteration === this.iterations) return undefined;
    const { before } = this;
    const now = (this.before = this.clock.seconds);
    this.history.push({
      iteration,
      ...loggedBounds(this.program, lower, upper),
      seconds: now.total,
      master: now.master - before.master,
      centre: now.centre - before.centre,
      blocks: now.blocks - before.blocks,
      blockSolves,
    });
    return this.history.at(-1);
  }

  /** The bounds of the lines so far may be false. */
  distrust(): void {
    this.distrusted = this.history.length;
  }

  /** The lines, without any distrusted bound that is stronger than the one that was proven since. */
  provenHistory(lower: number): Iteration[] {
    const { objectiveScale } = this.program;
    const side = objectiveScale > 0 ? 'lower' : 'upper';
    return this.history.map((line, k) => {
      const bound = line[side];
      return k < this.distrusted && bound !== null && bound / objectiveScale > lower
        ? { ...line, [side]: null, gap: null }
        : line;
    });
  }
}
