import type { Centre, Stabiliser } from '../centre/stabiliser.ts';
import type { CutPool } from '../cuts/cut-pool.ts';
import type { Bounds } from '../progress/bounds.ts';
import type { Clock } from '../progress/clock.ts';
import type { LevelSettings } from '../settings.ts';
import { INEXACT, LEVEL, ORACLES } from '../tuning.ts';
import type { LowerBound } from './lower-bound.ts';
import { settledWithin, type Region } from './region.ts';
import type { Evaluation, Trial } from './subproblems.ts';

interface Parts {
  level: LevelSettings;
  stabiliser?: Stabiliser;
  lowerBound: LowerBound;
  cuts: CutPool;
  bounds: Bounds;
  clock: Clock;
  /** Whether a point's cost can be held against the cuts' prediction: the master is small, and no oracle stands in. */
  comparable: boolean;
  /** Whether oracles stand in for most blocks. */
  sampling: boolean;
  /** Whether the blocks' solves may be stopped early. */
  inexact: () => boolean;
}

/** A trial, and what was known when it was chosen. */
export type Proposal = Trial & {
  source: 'centre' | 'vertex' | 'sampled';
  centre?: Centre;
  upper: number;
  cutCount: number;
  predicted?: number;
};

/** Chooses where the blocks are solved next: a step towards the centre of the level set, or the master's optimum. */
export class TrialPoints {
  /** The best point whose cost is only estimated, and by how much the cuts are thought to fall short there. */
  sampled?: { point: Float64Array; error: number };
  /** The last feasible point, from which the next step is taken. */
  private anchor?: Float64Array;
  private lastVertex?: Float64Array;
  private toVertex = false;
  private wide = true;
  private idle = 0;
  /** The gap when it last shrank, and the iterations since. */
  private progress = { gap: Infinity, since: 0 };
  private lastError = 0;
  private expectedGap: number;

  constructor(
    private readonly region: Region,
    private readonly parts: Parts,
  ) {
    this.anchor = region.start;
    this.expectedGap = (parts.level.shortcuts ? region.expectedGap : undefined) ?? Infinity;
  }

  /** Whether the next point needs the master's optimum with every cut. */
  get needsVertex(): boolean {
    return this.toVertex || !this.parts.stabiliser?.estimatesLower;
  }

  get stalled(): boolean {
    return this.idle >= LEVEL.idleIterations || this.progress.since >= LEVEL.fruitlessIterations;
  }

  async propose(): Promise<Proposal> {
    const { lowerBound, cuts } = this.parts;
    const estimate = this.estimate();
    const known = { upper: Math.min(this.region.upper(), estimate), cutCount: cuts.cuts.length };
    const centre = await this.centre(known.upper);
    const lower = centre?.lowerEstimate ?? lowerBound.value;
    if (centre && !this.parts.sampling) {
      const step = this.stepTowards(centre, known.upper);
      return this.mayBeInexact(lower, known.upper)
        ? {
            kind: 'inexact',
            source: 'centre',
            point: step.point,
            allowance: this.allowance(step.gap, known.upper),
            centre,
            ...known,
          }
        : { kind: 'exact', source: 'centre', ...step, centre, ...known };
    }
    if (this.sampled && settledWithin(this.region, ORACLES.proofMargin, lower, estimate)) {
      const goodEnough = (value: number): boolean => this.region.settled(lower, value);
      return { kind: 'proof', source: 'sampled', point: this.sampled.point, goodEnough, centre, ...known };
    }
    if (centre) return { kind: 'sample', source: 'centre', ...this.stepTowards(centre, known.upper), centre, ...known };
    await lowerBound.update(true);
    if (lowerBound.ray) return { kind: 'ray', source: 'vertex', point: lowerBound.ray, ...known };
    // The oracles' errors could keep an unstabilised search from ever ending.
    return { kind: this.idle > 0 ? 'exact' : 'sample', source: 'vertex', point: lowerBound.vertex!, gap: 0, ...known };
  }

  /** Learns from a proposal's evaluation, once its cuts are in the pool. */
  observe(proposal: Proposal, evaluation: Evaluation): void {
    const { point, upper, predicted = Infinity } = proposal;
    const value = this.costOf(proposal, evaluation);
    if (!this.parts.sampling)
      this.region.onEstimate?.(this.sampled && { plan: this.sampled.point, value: this.estimate() });
    const noNewCuts = this.parts.cuts.cuts.length === proposal.cutCount;
    if (proposal.source === 'centre') {
      if (value < Infinity) this.anchor = point;
      // A sampled anchor may be infeasible itself, and then so could every step from it be.
      else if (evaluation.error !== undefined) this.anchor = undefined;
      const trusted = predicted < upper && upper < Infinity && upper - value >= LEVEL.trustedGain * (upper - predicted);
      this.toVertex = trusted || (noNewCuts && !(value < upper));
    } else if (proposal.source === 'vertex') {
      const repeated = noNewCuts || this.lastVertex?.every((last, j) => last === point[j]);
      this.idle = repeated && !(value < upper) ? this.idle + 1 : 0;
      if (value < upper && this.anchor) this.anchor = point;
      this.lastVertex = point;
      this.toVertex = false;
    }
    if (value < upper) this.idle = 0;
    const gap = Math.min(upper, value) - this.parts.lowerBound.value;
    const shrank = !(gap >= (1 - LEVEL.leastProgress) * this.progress.gap && gap < Infinity);
    this.progress = shrank ? { gap, since: 0 } : { ...this.progress, since: this.progress.since + 1 };
  }

  /** Not near the end, which needs an evaluated plan, nor where the last such plan has fallen far behind. */
  private mayBeInexact(lower: number, upper: number): boolean {
    const { region } = this;
    if (!this.parts.inexact() || !(upper > lower && upper < Infinity)) return false;
    const stale = !this.wide && upper - lower < INEXACT.staleShare * (region.upper() - lower);
    return region.onEstimate !== undefined || !(stale || settledWithin(region, INEXACT.finalShare, lower, upper));
  }

  /** The wider the gap, the rougher a cut may be: it only has to show the way. */
  private allowance(gap: number, upper: number): number {
    const { least, most } = INEXACT.gapShare;
    return gap * Math.min(Math.max(gap / this.parts.bounds.magnitude(upper), least), most);
  }

  private estimate(): number {
    return this.sampled ? this.parts.cuts.modelValue(this.sampled.point) + this.sampled.error : Infinity;
  }

  /** Evaluated, or else estimated. Infinity for a point that is not feasible. */
  private costOf({ point, kind }: Proposal, { feasible, error }: Evaluation): number {
    if (kind !== 'ray' && (error === undefined || kind === 'proof')) this.sampled = undefined;
    if (error === undefined || error === Infinity) return feasible?.value ?? Infinity;
    // A few solves can be lucky once.
    const cautious = kind === 'proof' ? error : Math.max(error, (error + this.lastError) / 2);
    this.lastError = error;
    const value = this.parts.cuts.modelValue(point) + cautious;
    if (kind === 'proof' || value < Math.min(this.estimate(), this.parts.bounds.upper))
      this.sampled = { point, error: cautious };
    return value;
  }

  private async centre(known: number): Promise<Centre | undefined> {
    const { stabiliser, lowerBound, cuts, level, bounds, clock } = this.parts;
    const { value: lower, vertex, fresh } = lowerBound;
    // Before any block is solved there is no level to speak of.
    if (!cuts.hasBlockCuts) stabiliser?.prepare?.();
    if (!stabiliser || !vertex || this.toVertex || lower === -Infinity || !cuts.hasBlockCuts) return undefined;
    // A poor plan from elsewhere would set the level far too high. With no plan at all, any generous level will do.
    const hoped = Math.min(known, lower + (this.expectedGap *= 2));
    const upper = hoped < Infinity ? hoped : lower + bounds.magnitude(lower);
    const gamma = this.wide ? level.wideGamma : level.gamma;
    return clock.timed('centre', () => stabiliser.centreOf({ lower, vertex, fresh, upper, gamma, near: this.anchor }));
  }

  private stepTowards(centre: Centre, upper: number): { point: Float64Array; gap: number; predicted?: number } {
    const { level, bounds, cuts, comparable } = this.parts;
    const gap = upper - centre.lowerEstimate;
    this.wide = gap > LEVEL.wideGap * bounds.magnitude(upper);
    const from = this.wide || level.step === 1 ? undefined : this.anchor;
    const point = from ? from.map((value, j) => value + level.step * (centre.point[j] - value)) : centre.point;
    return { point, gap, predicted: level.shortcuts && comparable ? cuts.modelValue(point) : undefined };
  }
}
