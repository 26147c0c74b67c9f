import type { Conflict, MasterAnswer } from './master/questions.ts';
import { Ending, stalled } from './progress.ts';
import type { Region, Search } from './search-parts.ts';

/** What the master has proven about a region. */
export class RegionBound {
  lower = -Infinity;
  /** The master's last optimum. */
  vertex?: Float64Array;
  conflict?: Conflict;
  private cutsKnown = -1;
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

  private async ask(): Promise<MasterAnswer> {
    const { master, progress, store } = this.search;
    const { fixed } = this.region;
    const cuts = store.cuts.length;
    const magnitude = progress.magnitude(progress.relaxedUpper < Infinity ? progress.relaxedUpper : this.lower);
    const answer = await master.solve({ fixed, magnitude, seconds: progress.secondsLeft });
    if (answer.status === 'infeasible') this.conflict = answer.conflict;
    if (answer.status === 'optimal') {
      this.vertex = answer.point;
      this.cutsKnown = cuts;
      const atBest = fixed?.every((value, j) => !master.shape.own.integer?.[j] || value === progress.best?.plan[j]);
      if (atBest ?? true) progress.masterDuals = answer.duals;
    }
    if ('bound' in answer) {
      this.lower = Math.max(this.lower, answer.bound);
      if (!fixed) progress.raiseLower(answer.bound);
    }
    return answer;
  }
}
