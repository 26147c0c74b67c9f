import { setImmediate } from 'node:timers/promises';
import { sharedInstance } from '@centrecut/lp';
import { isFeasibilityCut } from '../cuts/cut.ts';
import { cutRows, withinBounds, withRows } from '../master/master-rows.ts';
import { AGGREGATION, CENTRE } from '../tuning.ts';
import { Barrier } from './barrier.ts';
import { apply, interiorOf, type Interior } from './interior.ts';
import type { Aggregation, Centre, Level, StabilisedMaster, Stabiliser } from './stabiliser.ts';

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

/** From each Newton step's distance to the path. On a large master, rough directions keep that from falling far. */
function isAsCentredAsItGets(distances: readonly number[]): boolean {
  const [last, earlier] = [distances.at(-1) ?? Infinity, distances.at(-1 - AGGREGATION.idleSteps) ?? Infinity];
  const stuck = last < CENTRE.centred && last > earlier / 2;
  return stuck || last < CENTRE.tightlyCentred || distances.length >= AGGREGATION.newtonSteps;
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

  constructor(private readonly master: StabilisedMaster) {}

  prepare(): void {
    // A failure is met by the first centre.
    this.interior().catch(() => {});
  }

  async centreOf(level: Level): Promise<Centre | undefined> {
    const barrier = await this.updatedBarrier(level);
    if (!barrier) return undefined;
    const { lower, upper, gamma, fresh } = level;
    const { dimension } = barrier;
    const excessFor = (optimum: number): number => gamma * Math.max(upper - optimum, 1e-3 * (upper - lower));
    let optimum = fresh || this.lowerEstimate >= upper ? lower : Math.max(lower, this.lowerEstimate);
    barrier.setMu(excessFor(optimum) / (this.excessRatio * dimension));
    let [tooLow, tooHigh] = [0, Infinity];
    for (let step = 0; step < CENTRE.newtonSteps; step++) {
      const distance = barrier.step();
      if (distance > CENTRE.roughlyCentred) continue;
      if (!fresh) optimum = Math.max(lower, barrier.objective - this.excessRatio * barrier.mu * dimension);
      const shortfall = excessFor(optimum) / Math.max(barrier.objective - optimum, 0);
      if (Math.max(shortfall, 1 / shortfall) < CENTRE.levelLeeway || tooHigh / tooLow < CENTRE.levelLeeway) {
        if (distance < CENTRE.centred) break;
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
      point: withinBounds(this.master.box, point),
      lowerEstimate: optimum,
      calibrate,
      aggregations: (signal) => this.aggregations(barrier, calibrate, signal),
    };
  }

  /** Further down the path, the multipliers come close to the master's own. */
  private async *aggregations(
    barrier: Barrier,
    calibrate: (lower: number) => void,
    signal: AbortSignal,
  ): AsyncIterable<Aggregation> {
    const feasibilityCuts = this.master.cuts.filter(isFeasibilityCut);
    const restore = barrier.save();
    try {
      for (let count = 0; count < AGGREGATION.depths; count++) {
        const above = barrier.objective;
        barrier.setMu(barrier.mu / AGGREGATION.muFactor);
        const distances: number[] = [];
        while (!isAsCentredAsItGets(distances)) {
          // This thread also hands out the blocks.
          await setImmediate();
          if (signal.aborted) return;
          distances.push(barrier.step(true));
        }
        // The objective falls nearly in proportion to μ.
        const lowerEstimate = barrier.objective - (above - barrier.objective) / (AGGREGATION.muFactor - 1);
        if (!Number.isFinite(lowerEstimate)) return;
        calibrate(lowerEstimate);
        const { point } = barrier;
        yield { cuts: (tiers) => [...barrier.aggregatedCuts(tiers), ...feasibilityCuts], point, lowerEstimate };
      }
    } finally {
      restore();
    }
  }

  /** Of the master's own rows and the feasibility cuts so far. */
  private interior(): Promise<Interior | undefined> {
    const { shape, box } = this.master;
    const cuts = this.master.cuts.filter(isFeasibilityCut);
    if (this.known?.feasibilityCuts === cuts.length) return this.known.interior;
    const linked = new Uint8Array(shape.own.cost.length);
    for (const links of shape.groupLinks) for (const j of links) linked[j] = 1;
    const feasible = withRows(
      { ...shape.own, colLower: box.colLower, colUpper: box.colUpper },
      cutRows(shape, cuts, 1),
    );
    const interior = sharedInstance().then((instance) => interiorOf(instance, feasible, linked));
    this.known = { feasibilityCuts: cuts.length, interior };
    return interior;
  }

  private async updatedBarrier({ vertex, near }: Level): Promise<Barrier | undefined> {
    const { shape, cuts } = this.master;
    if (!this.barrier || cuts.slice(this.cutsRead).some(isFeasibilityCut)) {
      const interior = await this.interior();
      const movable = interior !== undefined && interior.columns.length > 0;
      this.barrier = movable
        ? new Barrier(shape, interior, startNear(interior, this.lastPoint ?? near ?? vertex))
        : undefined;
      this.cutsRead = 0;
    }
    this.barrier?.enclose(vertex);
    this.barrier?.addCuts(cuts.slice(this.cutsRead).filter((cut) => !isFeasibilityCut(cut)));
    this.cutsRead = cuts.length;
    return this.barrier;
  }
}
