import { BoundSchedule } from './bound-schedule.ts';
import type { Proposal, Stabiliser } from './centre/stabiliser.ts';
import type { Conflict } from './master/questions.ts';
import { stalled } from './progress.ts';
import { RegionBound } from './region-bound.ts';
import { settledWithin, type Region, type Search } from './search-parts.ts';

/** The level lies this share of the way from the master's optimum to the best cost. */
const GAMMA = 0.6;
const PUBLISHED_GAMMA = 0.5;
/** How far from the last point towards the centre the blocks are solved. The mean of noisy centres is a better plan. */
const STEP = 0.45;
/** At a wider gap the last point is too poor to be worth staying near, and the level is set lower. */
const FAR_GAP = 0.3;
const FAR_GAMMA = 0.3;
/** The share of its predicted gain that a point must deliver for the cuts to be trusted all the way to the vertex. */
const TRUSTED = 0.99;
/** An estimated gap must be this share of what is asked before every block is solved to prove it. */
const PROOF_MARGIN = 0.55;
const MOST_IDLE_ITERATIONS = 3;

/** The level method in one region, until it is settled or shown to be infeasible. */
export class Descent {
  private readonly bound: RegionBound;
  private readonly schedule: BoundSchedule;
  private readonly stabiliser?: Stabiliser;
  private lastVertex?: Float64Array;
  private toVertex = false;
  private far = true;
  private idle = 0;
  private expectedGap: number;
  private trial?: AbortController;

  constructor(
    private readonly search: Search,
    private readonly region: Region,
    /** The last feasible point, from which the next step is taken. */
    private anchor?: Float64Array,
  ) {
    this.bound = new RegionBound(search, region);
    this.schedule = new BoundSchedule(this.bound, region, () => this.trial?.abort());
    this.stabiliser = search.stabiliserFor(region.fixed);
    this.expectedGap = search.asPublished ? Infinity : (region.expectedGap ?? Infinity);
  }

  async run(): Promise<Conflict | undefined> {
    const { progress, master } = this.search;
    const { bound } = this;
    this.search.trials.forgetEstimate();
    for (;;) {
      const canWait = master.large && this.stabiliser?.estimatesLower && bound.lower > -Infinity && !this.toVertex;
      if (!canWait) await bound.refresh();
      if (bound.finished) return bound.conflict;
      await progress.pause();
      await this.iterate();
    }
  }

  /** The cost to beat: evaluated, or estimated through the oracles. */
  private get upper(): number {
    return Math.min(this.region.upper(), this.search.trials.estimate()?.value ?? Infinity);
  }

  private async iterate(): Promise<void> {
    const { progress, master } = this.search;
    const { upper } = this;
    if (progress.iterations === 0 && master.large) this.stabiliser?.prepare?.();
    const proposal = await this.propose(upper);
    const stepped = new AbortController();
    const bounding = proposal && this.schedule.raiseIfDue(proposal, upper, progress.signal, stepped.signal);
    // Its failure is met below.
    bounding?.catch(() => {});
    try {
      await this.step(proposal, upper);
    } finally {
      stepped.abort();
      await progress.timed('master', async () => bounding);
    }
  }

  private async step(proposal: Proposal | undefined, upper: number): Promise<void> {
    const { bound } = this;
    const lower = proposal?.lowerEstimate ?? bound.lower;
    const { trials } = this.search;
    const estimate = trials.estimate();
    const goodEnough = (value: number): boolean => this.region.settled(lower, value);
    if (estimate && settledWithin(this.region, PROOF_MARGIN, lower, estimate.value))
      await this.solveBlocks((signal) => trials.provePoint(estimate.point, goodEnough, signal));
    else if (proposal) await this.stepTowards(proposal, upper);
    else if (bound.fresh && bound.vertex) await this.stepToVertex(bound.vertex, upper);
    else this.toVertex = true;
  }

  private async propose(known: number): Promise<Proposal | undefined> {
    const { progress, asPublished } = this.search;
    const { stabiliser } = this;
    const { lower, vertex, fresh } = this.bound;
    // Before any block is solved there is no level to speak of.
    if (!stabiliser || !vertex || this.toVertex || lower === -Infinity || progress.iterations === 0) return undefined;
    // A poor plan from elsewhere would set the level far too high. With no plan at all, any generous level will do.
    const hoped = Math.min(known, lower + (this.expectedGap *= 2));
    const upper = hoped < Infinity ? hoped : lower + progress.magnitude(lower);
    return progress.timed('centre', () =>
      stabiliser.propose({
        lower,
        vertex,
        fresh,
        upper,
        gamma: asPublished ? PUBLISHED_GAMMA : this.far ? FAR_GAMMA : GAMMA,
        near: this.anchor,
      }),
    );
  }

  private async stepTowards({ point: centre, lowerEstimate }: Proposal, upper: number): Promise<void> {
    const { store, master, asPublished, trials, progress } = this.search;
    this.far = upper - lowerEstimate > FAR_GAP * progress.magnitude(upper);
    const from = asPublished || this.far ? undefined : this.anchor;
    const point = from ? from.map((value, j) => value + STEP * (centre[j] - value)) : centre;
    const cuts = store.cuts.length;
    const predicted = asPublished || master.large || trials.sampling ? -Infinity : store.modelValue(point);
    const value = await this.solveBlocks((signal) => trials.samplePoint(point, upper - lowerEstimate, signal));
    if (value < Infinity) this.anchor = point;
    // A sampled anchor may be infeasible itself, and then so could every step from it be.
    else if (trials.sampling) this.anchor = undefined;
    const useless = store.cuts.length === cuts && !(value < upper);
    this.toVertex =
      useless || (predicted < upper && upper < Infinity && upper - value >= TRUSTED * (upper - predicted));
  }

  private async stepToVertex(vertex: Float64Array, upper: number): Promise<void> {
    const { store, trials } = this.search;
    const cuts = store.cuts.length;
    // The oracles' errors could keep an unstabilised search from ever ending.
    const value = await this.solveBlocks((signal) =>
      this.idle > 0 ? trials.tryPoint(vertex, signal) : trials.samplePoint(vertex, 0, signal),
    );
    const repeated = store.cuts.length === cuts || this.lastVertex?.every((last, j) => last === vertex[j]);
    this.idle = repeated && !(value < upper) ? this.idle + 1 : 0;
    if (this.idle >= MOST_IDLE_ITERATIONS) throw stalled();
    if (value < upper && this.anchor) this.anchor = vertex;
    this.lastVertex = vertex;
    this.toVertex = false;
  }

  /** The cost that `solve` finds; Infinity too where a bound from the background made it needless. */
  private async solveBlocks(solve: (signal: AbortSignal) => Promise<number>): Promise<number> {
    const { progress } = this.search;
    const trial = (this.trial = new AbortController());
    progress.signal.throwIfAborted();
    progress.signal.addEventListener('abort', () => trial.abort(progress.signal.reason), { signal: trial.signal });
    try {
      if (this.bound.finished) return Infinity;
      return await solve(trial.signal);
    } catch (error) {
      if (trial.signal.aborted && this.bound.finished) return Infinity;
      throw error;
    } finally {
      trial.abort();
    }
  }
}
