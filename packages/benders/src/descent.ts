import { dot, type Program } from '@centrecut/program';
import type { Proposal, Stabiliser } from './centre/stabiliser.ts';
import type { CutStore } from './cut-store.ts';
import type { Master } from './master/master.ts';
import type { Conflict, MasterAnswer } from './master/master-solver.ts';
import { Ending, type Progress } from './progress.ts';
import type { Trials } from './trials.ts';

/** The parts of one search. */
export interface Search {
  program: Program;
  store: CutStore;
  master: Master;
  progress: Progress;
  trials: Trials;
  /** Undefined for no stabilisation. */
  stabiliserFor(fixed?: Float64Array): Stabiliser | undefined;
  /** Keep γ at its first value, and never step to the master's vertex by choice. */
  asPublished: boolean;
}

/** A convex part of the search: the whole relaxation, or one setting of the integers. */
export interface Region {
  fixed?: Float64Array;
  /** The cost to beat. */
  upper(): number;
  /** Whether this bound on the region is enough. */
  settled(lower: number): boolean;
}

const GAMMA = Number(process.env.GAMMA ?? 0.5);
/** The share of its predicted gain that a point must deliver for the cuts to be trusted all the way to the vertex. */
const TRUSTED = 0.99;
/** The log's bound is brought up to date once the true gap is thought to be this much smaller. */
const STALE_GAP_RATIO = Number(process.env.STALE ?? 3);
const MOST_IDLE_ITERATIONS = 3;

export const STALLED = 'The bounds stopped moving: this gap is finer than the solver can resolve on this program.';

/** The level method in one region, until it is settled or shown to be infeasible. */
export class Descent {
  lower = -Infinity;
  private vertex?: Float64Array;
  /** How many cuts the last solve of the master knew. */
  private cutsKnown = -1;
  private conflict?: Conflict;
  private readonly stabiliser?: Stabiliser;
  /** A solve of the master that runs while the blocks do. */
  private background?: Promise<void>;
  private backgroundError?: unknown;
  private trial?: AbortController;
  private toVertex = false;
  private idle = 0;

  constructor(
    private readonly search: Search,
    private readonly region: Region,
  ) {
    this.stabiliser = search.stabiliserFor(region.fixed);
  }

  async run(): Promise<Conflict | undefined> {
    const { progress, master } = this.search;
    for (;;) {
      const lazy = master.large && this.stabiliser?.estimatesLower && this.lower > -Infinity && !this.toVertex;
      if (!lazy) await this.solveMaster();
      if (this.backgroundError) throw this.backgroundError;
      if (this.finished) break;
      await progress.pause();
      await this.iterate();
    }
    return this.conflict;
  }

  private get finished(): boolean {
    return this.conflict !== undefined || (this.lower > -Infinity && this.region.settled(this.lower));
  }

  private get fresh(): boolean {
    return this.cutsKnown === this.search.store.cuts.length;
  }

  private async iterate(): Promise<void> {
    const { progress, store, trials } = this.search;
    const proposal = await this.propose();
    if (!proposal && !this.fresh) {
      this.toVertex = true;
      return;
    }
    const point = proposal?.point ?? this.vertex;
    if (!point) return;
    if (proposal && !this.fresh) this.boundIfDue(proposal);

    const [upper, cuts, predicted] = [this.region.upper(), store.cuts.length, this.modelValue(point)];
    const trial = (this.trial = new AbortController());
    progress.signal.addEventListener('abort', () => trial.abort(progress.signal.reason), { signal: trial.signal });
    let value: number;
    try {
      progress.signal.throwIfAborted();
      value = await trials.tryPoint(point, trial.signal);
    } catch (error) {
      if (this.finished && trial.signal.aborted) return;
      throw error;
    } finally {
      trial.abort();
    }
    const useless = store.cuts.length === cuts && value >= upper;
    const trusted =
      !this.search.asPublished && !this.search.master.large && upper - value >= TRUSTED * (upper - predicted);
    this.toVertex =
      proposal !== undefined && (useless || trusted || (value === Infinity && store.cuts.length === cuts));
    const repeated =
      !proposal &&
      value >= upper - 1e-12 * progress.magnitude(upper) &&
      this.lastVertex?.every((v, j) => v === point[j]);
    this.idle = repeated || (useless && !proposal) ? this.idle + 1 : proposal ? this.idle : 0;
    if (!proposal) this.lastVertex = point;
    if (this.idle >= MOST_IDLE_ITERATIONS) throw new Ending('iteration-limit', STALLED);
  }

  private lastVertex?: Float64Array;

  private async propose(): Promise<Proposal | undefined> {
    const { progress } = this.search;
    const { stabiliser, lower, vertex, fresh } = this;
    if (!stabiliser || !vertex || this.toVertex || lower === -Infinity) return undefined;
    // Before the first feasible point, any generous level will do.
    const upper = this.region.upper() < Infinity ? this.region.upper() : lower + progress.magnitude(lower);
    return progress.timed('centre', () => stabiliser.propose({ lower, vertex, fresh, upper, gamma: GAMMA }));
  }

  /** Starts the master in the background when its bound may settle the region, or the log's has fallen far behind. */
  private boundIfDue({ lowerEstimate, calibrate }: Proposal): void {
    const upper = this.region.upper();
    if (process.env.TRACE) console.error('est gap', (upper - lowerEstimate) / upper);
    const due = this.region.settled(lowerEstimate) || upper - this.lower >= STALE_GAP_RATIO * (upper - lowerEstimate);
    if (!due || this.background) return;
    const t0 = performance.now();
    this.background = this.askMaster()
      .then((answer) => {
        if (process.env.TRACE) console.error('bound took', performance.now() - t0);
        if (answer.status === 'optimal') calibrate?.(answer.bound);
        if (this.finished) this.trial?.abort();
      })
      .catch((error: unknown) => void (this.backgroundError = error))
      .finally(() => (this.background = undefined));
  }

  /** Brings the bound and the vertex up to date, following rays for as long as the master is unbounded. */
  private async solveMaster(): Promise<void> {
    const { progress, trials } = this.search;
    while (!this.fresh) {
      const answer = await progress.timed('master', () => this.askMaster());
      if (answer.status === 'optimal' || answer.status === 'infeasible') return;
      await progress.pause();
      if (answer.status === 'stopped') throw new Ending('time-limit');
      const cuts = this.search.store.cuts.length;
      await trials.tryRay(answer.ray);
      if (this.search.store.cuts.length === cuts) throw new Ending('iteration-limit', STALLED);
    }
  }

  private async askMaster(): Promise<MasterAnswer> {
    const { master, progress, store } = this.search;
    const { fixed } = this.region;
    const cuts = store.cuts.length;
    const magnitude = progress.magnitude(Math.min(progress.relaxedUpper, progress.upper));
    const answer = await master.solve({ fixed, magnitude, seconds: progress.secondsLeft });
    if (answer.status === 'infeasible') this.conflict = answer.conflict;
    if (answer.status === 'optimal') {
      this.vertex = answer.point;
      this.cutsKnown = cuts;
      if (
        !fixed ||
        !progress.best ||
        answer.point.every((v, j) => !master.shape.own.integer?.[j] || v === progress.best?.plan[j])
      )
        progress.masterDuals = answer.duals;
    }
    if ('bound' in answer) {
      this.lower = Math.max(this.lower, answer.bound);
      if (!fixed) progress.raiseLower(answer.bound);
    }
    return answer;
  }

  /** What the cuts so far say that the point costs. */
  private modelValue(x: Float64Array): number {
    const { program, store, master } = this.search;
    if (master.large) return -Infinity;
    return store.groups.reduce(
      (sum, _, group) => sum + store.groupValue(group, x),
      program.master.offset + dot(program.master.cost, x),
    );
  }
}
