import { sharedInstance } from '@centrecut/lp';
import { stabiliserFor } from '../centre/stabilisers.ts';
import type { CutPool } from '../cuts/cut-pool.ts';
import { Master } from '../master/master.ts';
import { type MasterShape } from '../master/master-rows.ts';
import { nearestFeasible } from '../master/projection.ts';
import type { Proof } from '../master/requests.ts';
import { withIntegersAt } from '../mip/tightening.ts';
import type { Bounds } from '../progress/bounds.ts';
import type { Clock } from '../progress/clock.ts';
import { STALLED, type Ending } from '../progress/ending.ts';
import type { Limits } from '../progress/limits.ts';
import type { Settings } from '../settings.ts';
import { levelMethod } from './level-method.ts';
import { LowerBound } from './lower-bound.ts';
import type { Region } from './region.ts';
import type { Evaluation, Subproblems, Trial } from './subproblems.ts';
import { TrialPoints } from './trial-points.ts';

/** Whoever watches the iterations: the log and the checkpoint, or a budget of work. */
export interface Observer {
  /** Counted so far. */
  iterations: number;
  /** Called before each further iteration, which it may forbid. */
  beforeIteration(): Promise<Ending | undefined>;
}

export interface DecompositionParts {
  settings: Pick<Settings, 'stabilisation' | 'centre' | 'level'>;
  subproblems: Subproblems;
  clock: Clock;
  limits: Limits;
}

/** How a search of a region ended, and the best bound that it proved there. */
export interface Searched {
  ending: Ending;
  proof?: Proof;
}

/** A master with its cuts, and the blocks behind them. It puts the level method together for any region. */
export class Decomposition {
  readonly master: Master;
  /** The last proofs, of the relaxation and of a box. */
  private readonly proofs = new Map<'relaxation' | 'box', Proof>();

  constructor(
    readonly shape: MasterShape,
    readonly cuts: CutPool,
    private readonly parts: DecompositionParts,
  ) {
    this.master = new Master(shape, cuts.cuts, parts.limits.signal);
  }

  async search(region: Region, bounds: Bounds, observer: Observer): Promise<Searched> {
    const { master, cuts, shape } = this;
    const { settings, subproblems, clock, limits } = this.parts;
    const earlier = [...this.proofs.values()];
    const lowerBound = new LowerBound(region, { master, cuts, bounds, clock, limits, earlier });
    const stabiliser = stabiliserFor(settings, { shape, cuts: cuts.cuts, box: region.box ?? shape.own });
    const comparable = !master.large && !subproblems.sampling;
    const trialPoints = new TrialPoints(region, {
      level: settings.level,
      stabiliser,
      lowerBound,
      cuts,
      bounds,
      clock,
      comparable,
      sampling: subproblems.sampling,
      inexact: () => settings.level.shortcuts && subproblems.suitInexactSolves,
    });
    const ending = await levelMethod({
      trialPoints,
      evaluate: (trial) => this.evaluate(trial, observer),
      cuts,
      updateIncumbent: (evaluation) => this.offer(evaluation, bounds),
      lowerBound,
      stoppingRule: async (last) =>
        bounds.contradiction ??
        last?.ending ??
        lowerBound.ending ??
        (trialPoints.stalled ? STALLED : observer.beforeIteration()),
    });
    // A limit leaves a plan to show, even where the best one so far was only sampled.
    if (trialPoints.sampled && !region.onEstimate && ending.status.endsWith('-limit'))
      await this.tryAfterLimit(trialPoints.sampled.point, bounds);
    if (lowerBound.proof) this.proofs.set(region.box ? 'box' : 'relaxation', lowerBound.proof);
    return { ending, proof: lowerBound.proof };
  }

  /** One iteration at a plan that comes from elsewhere, or at the nearest point that meets the master's rows. */
  async tryPoint(plan: Float64Array, bounds: Bounds, observer: Observer): Promise<Evaluation> {
    const ending = await observer.beforeIteration();
    if (ending) return { cuts: [], ending };
    const { own } = this.shape;
    const point = nearestFeasible(await sharedInstance(), { ...own, ...withIntegersAt(own, plan) }, plan);
    if (!point) return { cuts: [] };
    const evaluation = await this.evaluate({ kind: 'exact', point }, observer);
    this.cuts.addRound(evaluation.cuts, point);
    this.offer(evaluation, bounds);
    return evaluation;
  }

  /** Solves every block at a point that meets the master's rows. That is no iteration, and heeds only Ctrl-C. */
  async tryAfterLimit(point: Float64Array, bounds: Bounds): Promise<void> {
    const last = await this.parts.subproblems.evaluateAfterwards({ mode: 'outputs', point });
    if (last) this.offer(last, bounds);
  }

  close(): void {
    this.master.close();
  }

  private async evaluate(trial: Trial, observer: Observer): Promise<Evaluation> {
    const evaluation = await this.parts.subproblems.evaluate(trial, observer.iterations + 1);
    if (evaluation) observer.iterations++;
    return evaluation ?? { cuts: [], ending: this.parts.limits.interruption };
  }

  private offer({ feasible }: Evaluation, bounds: Bounds): void {
    const { integer } = this.shape.own;
    if (feasible)
      bounds.offer(
        feasible,
        feasible.plan.every((value, j) => !integer?.[j] || Number.isInteger(value)),
      );
  }
}
