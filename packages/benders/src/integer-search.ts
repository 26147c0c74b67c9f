import { Descent } from './descent.ts';
import { pointOf } from './master/master-point.ts';
import { stalled } from './progress.ts';
import type { Search } from './search-parts.ts';

/** The MIP master proposes integers and proves the bound; the level method then explores what they leave free. */
export class IntegerSearch {
  /** For each choice of integers, the iteration at which it was last left. */
  private readonly tried = new Map<string, number>();
  private strict = false;

  constructor(private readonly search: Search) {}

  /** Solves the blocks once, at a whole plan near the relaxation's. */
  async sketch(): Promise<void> {
    const { progress } = this.search;
    const fixed = await this.propose();
    const before = progress.iterations;
    if (fixed) await this.descend(fixed, () => progress.iterations > before);
  }

  async run(): Promise<void> {
    const { progress, program } = this.search;
    while (!progress.converged) {
      const { lower } = progress;
      const fixed = await this.propose();
      if (!fixed) return;
      // Integers that come back with nothing learnt since have slipped through the MIP's tolerance.
      const key = fixed.filter((_, j) => program.master.integer?.[j] === 1).join();
      if (this.tried.get(key) === progress.iterations && progress.lower === lower) {
        if (this.strict) throw stalled();
        this.strict = true;
      }
      // Until other integers may well do better.
      const enough = (upper: number): number =>
        Math.max(0.4 * (upper - progress.lower), 0.5 * progress.tolerance(upper));
      await this.descend(fixed, (bound, upper) => upper < Infinity && upper - bound <= enough(upper));
      this.tried.set(key, progress.iterations);
    }
  }

  /** How far the cuts are thought to lie below the true cost, around the master's optimum. */
  private get doubt(): number {
    const { relaxedUpper, lower } = this.search.progress;
    return Math.max(relaxedUpper - lower, this.search.progress.tolerance(relaxedUpper));
  }

  /** Undefined where the MIP's bound closes the gap. */
  private async propose(): Promise<Float64Array | undefined> {
    const { progress, master } = this.search;
    const { upper, lower, best } = progress;
    // Loose while the Benders gap is wide: proving more of the MIP would not end the run.
    const loose = Math.max(
      Math.min(0.1 * (upper - lower), this.doubt),
      0.25 * progress.tolerance(Math.min(upper, progress.relaxedUpper)),
    );
    const cutoff = master.manyIntegers && best ? upper - 0.99 * progress.tolerance(upper) : undefined;
    const mip = { gap: this.strict ? 0 : loose, strict: this.strict, cutoff };
    const question = { mip, magnitude: progress.magnitude(progress.relaxedUpper), seconds: progress.secondsLeft };
    const answer = await progress.timed('master', () => master.solve(question));
    if ('bound' in answer) progress.raiseLower(answer.bound);
    return progress.converged ? undefined : pointOf(this.search, answer);
  }

  private async descend(fixed: Float64Array, enough: (lower: number, upper: number) => boolean): Promise<void> {
    const { progress } = this.search;
    const settled = (lower: number, upper: number): boolean => progress.converged || enough(lower, upper);
    await new Descent(this.search, { fixed, upper: () => progress.upper, settled, expectedGap: this.doubt }).run();
  }
}
