import { setImmediate } from 'node:timers/promises';
import { sharedInstance } from '@centrecut/lp';
import { isFeasibilityCut, type CutStore } from '../cut-store.ts';
import { boundsWith, cleanPoint, cutRows, withRows, type MasterShape } from '../master/master-rows.ts';
import { Barrier } from './barrier.ts';
import { apply, interiorOf, type Interior } from './interior.ts';
import type { Level, Proposal, Stabiliser, Summary } from './stabiliser.ts';

const MOST_STEPS = 200;
/** Near enough to the central path: the squared Newton decrement as a share of the dimension. */
const CENTRED = 0.01;
/** Near enough for the multipliers to prove a good bound. */
const TIGHTLY_CENTRED = 5e-4;
/** Each summary comes from a μ this much smaller than the last. */
const DEEPER = 3;
const MOST_SUMMARIES = 3;
const MOST_SUMMARY_STEPS = 30;
/** Near enough to tell which way μ must go. */
const ROUGHLY_CENTRED = 0.3;
/** The factor by which the objective's excess over the optimum may miss the level's. */
const LEVEL_LEEWAY = 1.25;

/** As far from the known inside point towards x as stays well inside. */
function startNear({ columns, slacks, inside }: Interior, x: Float64Array): Float64Array {
  const target = Float64Array.from(columns, (j) => x[j]);
  const [here, there] = [apply(slacks, inside), apply(slacks, target)];
  const share = here.reduce(
    (least, slack, row) => (there[row] < 0.1 * slack ? Math.min(least, (0.9 * slack) / (slack - there[row])) : least),
    1,
  );
  return inside.map((value, k) => value + share * (target[k] - value));
}

/**
 * The centre of the level set, found by following the master's central path from the last centre. On that path the
 * objective exceeds the master's optimum by about μ × dimension, so the level needs no fresh solve of the master.
 */
export class NewtonCentre implements Stabiliser {
  readonly estimatesLower = true;
  private barrier?: Barrier;
  private known?: { feasibilityCuts: number; interior: Promise<Interior | undefined> };
  private cutsRead = 0;
  private lastPoint?: Float64Array;
  /** (objective − master's optimum) ÷ (μ × dimension), as last measured. */
  private excessRatio = 0.5;
  private lowerEstimate = -Infinity;

  constructor(
    private readonly shape: MasterShape,
    private readonly store: CutStore,
    private readonly fixed?: Float64Array,
  ) {}

  prepare(): void {
    // A failure is met by the first proposal.
    this.interior().catch(() => {});
  }

  async propose(level: Level): Promise<Proposal | undefined> {
    const barrier = await this.updatedBarrier(level);
    if (!barrier) return undefined;
    const { lower, upper, gamma, fresh } = level;
    const { dimension } = barrier;
    const excessFor = (optimum: number): number => gamma * Math.max(upper - optimum, 1e-3 * (upper - lower));
    let optimum = fresh || this.lowerEstimate >= upper ? lower : Math.max(lower, this.lowerEstimate);
    barrier.setMu(excessFor(optimum) / (this.excessRatio * dimension));
    let [tooLow, tooHigh] = [0, Infinity];
    for (let step = 0; step < MOST_STEPS; step++) {
      const distance = barrier.step();
      if (distance > ROUGHLY_CENTRED) continue;
      if (!fresh) optimum = Math.max(lower, barrier.objective - this.excessRatio * barrier.mu * dimension);
      const shortfall = excessFor(optimum) / Math.max(barrier.objective - optimum, 0);
      if (Math.max(shortfall, 1 / shortfall) < LEVEL_LEEWAY || tooHigh / tooLow < LEVEL_LEEWAY) {
        if (distance < CENTRED) break;
        continue;
      }
      if (shortfall > 1) tooLow = barrier.mu;
      else tooHigh = barrier.mu;
      // The estimate of the optimum moves with μ, so rescaling alone can swing for ever.
      const rescaled = barrier.mu * Math.min(Math.max(shortfall, 0.1), 10);
      barrier.setMu(tooLow > 0 && tooHigh < Infinity ? Math.sqrt(tooLow * tooHigh) : rescaled);
    }
    const { objective, mu, point } = barrier;
    if (!point.every(Number.isFinite) || !(objective < upper || optimum >= upper)) {
      this.barrier = undefined;
      return undefined;
    }
    const calibrate = (proven: number): void => {
      this.excessRatio = Math.min(Math.max((objective - proven) / (mu * dimension), 0.1), 5);
    };
    // The first cuts say nothing of the ratio near the optimum.
    if (fresh && this.lastPoint) calibrate(lower);
    this.lowerEstimate = optimum;
    this.lastPoint = point;
    return {
      point: cleanPoint(this.shape.own, point, this.fixed !== undefined),
      lowerEstimate: optimum,
      calibrate,
      summaries: (signal) => this.summaries(barrier, calibrate, signal),
    };
  }

  /** Further down the path, the multipliers come close to the master's own. */
  private async *summaries(
    barrier: Barrier,
    calibrate: (lower: number) => void,
    signal: AbortSignal,
  ): AsyncIterable<Summary> {
    const feasibilityCuts = this.store.cuts.filter(isFeasibilityCut);
    const restore = barrier.save();
    try {
      for (let count = 0; count < MOST_SUMMARIES; count++) {
        const above = barrier.objective;
        barrier.setMu(barrier.mu / DEEPER);
        for (let step = 0; step < MOST_SUMMARY_STEPS; step++) {
          // This thread also hands out the blocks.
          await setImmediate();
          if (signal.aborted) return;
          if (barrier.step(true) < TIGHTLY_CENTRED) break;
        }
        // The objective falls nearly in proportion to μ.
        const lowerEstimate = barrier.objective - (above - barrier.objective) / (DEEPER - 1);
        if (!Number.isFinite(lowerEstimate)) return;
        calibrate(lowerEstimate);
        yield { cuts: (tiers) => [...barrier.mixtures(tiers), ...feasibilityCuts], lowerEstimate };
      }
    } finally {
      restore();
    }
  }

  /** Of the master's own rows and the feasibility cuts so far. */
  private interior(): Promise<Interior | undefined> {
    const { shape } = this;
    const cuts = this.store.cuts.filter(isFeasibilityCut);
    if (this.known?.feasibilityCuts === cuts.length) return this.known.interior;
    const linked = new Uint8Array(shape.own.cost.length);
    for (const links of shape.groupLinks) for (const j of links) linked[j] = 1;
    const feasible = withRows({ ...shape.own, ...boundsWith(shape.own, this.fixed) }, cutRows(shape, cuts, 1));
    const interior = sharedInstance().then((instance) => interiorOf(instance, feasible, linked));
    this.known = { feasibilityCuts: cuts.length, interior };
    return interior;
  }

  private async updatedBarrier({ vertex, near }: Level): Promise<Barrier | undefined> {
    const { shape, store } = this;
    if (!this.barrier || store.cuts.slice(this.cutsRead).some(isFeasibilityCut)) {
      const interior = await this.interior();
      const movable = interior !== undefined && interior.columns.length > 0;
      this.barrier = movable
        ? new Barrier(shape, interior, startNear(interior, this.lastPoint ?? near ?? vertex))
        : undefined;
      this.cutsRead = 0;
    }
    this.barrier?.enclose(vertex);
    this.barrier?.addCuts(store.cuts.slice(this.cutsRead).filter((cut) => !isFeasibilityCut(cut)));
    this.cutsRead = store.cuts.length;
    return this.barrier;
  }
}
