import { setImmediate } from 'node:timers/promises';
import { RunError } from '@centrecut/program';
import type { Summary } from './centre/stabiliser.ts';
import { MasterSolver } from './master/master-solver.ts';
import type { Conflict, MasterAnswer, MasterRequest } from './master/questions.ts';
import { Ending, stalled } from './progress.ts';
import type { Region, Search } from './search-parts.ts';

/** A summary is mended, this often at most, while it proves a gap this much wider than the estimated one. */
const MOST_MENDINGS = 3;
const WEAK_SUMMARY = 1.25;
/** Where that is not enough, later summaries have more means for each group, up to this many. */
const MOST_TIERS = 8;

/** What the master has proven about a region. */
export class RegionBound {
  lower = -Infinity;
  /** The last optimum of the master, or of a summary. */
  vertex?: Float64Array;
  conflict?: Conflict;
  private cutsKnown = -1;
  private tiers = 1;
  private background?: Promise<void>;
  private failure?: { error: unknown };

  constructor(
    private readonly search: Search,
    private readonly region: Region,
  ) {}

  /** Whether `lower` and `vertex` take every cut into account. */
  get fresh(): boolean {
    return this.cutsKnown === this.search.store.cuts.length;
  }

  /** Whether the master is being solved in the background. */
  get busy(): boolean {
    return this.background !== undefined;
  }

  get finished(): boolean {
    if (this.failure) throw this.failure.error;
    return (
      this.conflict !== undefined || (this.lower > -Infinity && this.region.settled(this.lower, this.region.upper()))
    );
  }

  /** Brings the bound up to date, following rays for as long as the master is unbounded. */
  async refresh(): Promise<void> {
    const { progress, trials, store } = this.search;
    if (this.background) await progress.timed('master', async () => this.background);
    while (!this.fresh && !this.finished) {
      const answer = await progress.timed('master', () => this.ask());
      if (answer.status === 'optimal' || answer.status === 'infeasible') return;
      await progress.pause();
      if (answer.status === 'stopped') throw new Ending('time-limit');
      const cuts = store.cuts.length;
      await trials.tryRay(answer.ray);
      if (store.cuts.length === cuts) throw stalled();
    }
  }

  /** Solves the master while the blocks are solved, unless it is at work already. */
  refreshInBackground(onBound: (lower: number) => void): void {
    this.background ??= this.ask()
      .then((answer) => (answer.status === 'optimal' ? onBound(answer.bound) : undefined))
      .catch((error: unknown) => void (this.failure = { error }))
      .finally(() => (this.background = undefined));
  }

  /**
   * Raises the bound to what a summary proves, which may be nothing. Its small errors can send its optimum far astray,
   * and the true cuts that are highest there mend most of that.
   */
  async raiseWith(summary: Summary, upper: number): Promise<void> {
    const { master, store } = this.search;
    const solver = new MasterSolver(master.shape);
    try {
      for (let cuts = summary.cuts(this.tiers), round = 0; round <= MOST_MENDINGS; round++) {
        const answer = await solver.solve({ ...this.question(), cuts });
        if (answer.status !== 'optimal') return;
        // The centre's box must hold it, or the search could settle in a corner of the box.
        this.vertex = answer.point;
        if (answer.bound > this.lower) this.accept(answer);
        if (this.finished || upper - answer.bound < WEAK_SUMMARY * (upper - summary.lowerEstimate)) return;
        cuts = store.highestAt(answer.point);
        await setImmediate();
      }
      this.tiers = Math.min(4 * this.tiers, MOST_TIERS);
    } catch (error) {
      if (!(error instanceof RunError)) throw error;
    } finally {
      solver.dispose();
    }
  }

  private question(): Omit<MasterRequest, 'cuts'> {
    const { progress } = this.search;
    const magnitude = progress.magnitude(progress.relaxedUpper < Infinity ? progress.relaxedUpper : this.lower);
    return { fixed: this.region.fixed, magnitude, seconds: progress.secondsLeft };
  }

  private async ask(): Promise<MasterAnswer> {
    const cuts = this.search.store.cuts.length;
    const answer = await this.search.master.solve(this.question());
    if (answer.status === 'infeasible') this.conflict = answer.conflict;
    if (answer.status === 'optimal') {
      this.vertex = answer.point;
      this.cutsKnown = cuts;
    }
    if ('bound' in answer) this.accept(answer);
    return answer;
  }

  private accept({ bound, duals }: { bound: number; duals?: Float64Array }): void {
    const { master, progress } = this.search;
    const { fixed } = this.region;
    const atBest = fixed?.every((value, j) => !master.shape.own.integer?.[j] || value === progress.best?.plan[j]);
    if (duals && (atBest ?? true)) progress.masterDuals = duals;
    this.lower = Math.max(this.lower, bound);
    if (!fixed) progress.raiseLower(bound);
  }
}
