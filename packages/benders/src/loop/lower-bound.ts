import { setImmediate } from 'node:timers/promises';
import type { Aggregation, Centre } from '../centre/stabiliser.ts';
import { isFeasibilityCut, meanPlane, type MasterCut } from '../cuts/cut.ts';
import type { CutPool } from '../cuts/cut-pool.ts';
import type { Master } from '../master/master.ts';
import { MasterSolver } from '../master/master-solver.ts';
import type { MasterAnswer, MasterRequest, Proof } from '../master/requests.ts';
import type { Bounds } from '../progress/bounds.ts';
import type { Clock } from '../progress/clock.ts';
import { OPTIMAL, STALLED, type Ending } from '../progress/ending.ts';
import type { Limits } from '../progress/limits.ts';
import { AGGREGATION, MASTER } from '../tuning.ts';
import { settledWithin, type Region } from './region.ts';

interface Parts {
  master: Master;
  cuts: CutPool;
  bounds: Bounds;
  clock: Clock;
  limits: Limits;
  /** The proofs of earlier searches. */
  earlier: readonly Proof[];
}

/** A solve of the master that runs beside the blocks. It is read at a fixed iteration, so that runs repeat. */
interface Pending {
  answer: Promise<MasterAnswer>;
  cuts: number;
  iterationsLeft: number;
  calibrate?: (lower: number) => void;
}

/** For each group, the mean of its cuts under the proof's multipliers. These prove as much, in a far quicker LP. */
function provingCuts({ cuts, duals }: Proof): MasterCut[] {
  const weighted = [...duals.cuts.keys()].filter((k) => duals.cuts[k] !== 0);
  const byGroup = new Map<number, number[]>();
  for (const k of weighted) {
    if (!isFeasibilityCut(cuts[k])) byGroup.set(cuts[k].group, [...(byGroup.get(cuts[k].group) ?? []), k]);
  }
  const means = [...byGroup].map(([group, members]) => {
    const weights = Float64Array.from(members, (k) => duals.cuts[k]);
    return {
      group,
      ...meanPlane(
        members.map((k) => cuts[k]),
        weights,
      ),
    };
  });
  return [...means, ...weighted.map((k) => cuts[k]).filter(isFeasibilityCut)];
}

/** What the master proves about a region. A large master is solved rarely: aggregated cuts stand in for it. */
export class LowerBound {
  value = -Infinity;
  proof?: Proof;
  /** The last optimum of the master, with all its cuts or with aggregated ones. */
  vertex?: Float64Array;
  /** Where the master is unbounded: a direction in which it is. */
  ray?: Float64Array;
  private failure?: Ending;
  private cutsKnown = -1;
  private pending?: Pending;
  private tiers = 1;
  /** The estimated gap as a share of the one that aggregated cuts prove, as last seen near the end. */
  private yield: number = AGGREGATION.firstYield;

  constructor(
    private readonly region: Region,
    private readonly parts: Parts,
  ) {}

  /** Whether `value`, `vertex` and `ray` take every cut into account. */
  get fresh(): boolean {
    return this.cutsKnown === this.parts.cuts.cuts.length;
  }

  /** Defined once the region is settled, or its master has no answer. */
  get ending(): Ending | undefined {
    return this.value > -Infinity && this.region.settled(this.value, this.region.upper()) ? OPTIMAL : this.failure;
  }

  /** The first bound. For a large master a few cuts may do. */
  async start(): Promise<void> {
    const { master, clock } = this.parts;
    const few = master.large ? this.firstCuts() : undefined;
    if (few) {
      const answer = await clock.timed('master', () => master.solveAlone({ ...this.request(), cuts: few }, true));
      if (answer.status === 'optimal') this.accept(answer, few);
    }
    await this.update(this.value === -Infinity);
  }

  /** Solves the master with every cut, unless it is large and the next point can do without. */
  async update(required: boolean): Promise<void> {
    const { master, cuts, clock } = this.parts;
    const due = !master.large || ((required || this.value === -Infinity) && !this.ending);
    await clock.timed('master', async () => {
      const { pending } = this;
      if (pending && (due || --pending.iterationsLeft <= 0) && !this.ending) {
        this.pending = undefined;
        const answer = await pending.answer;
        // Aggregated cuts may yet do without it.
        if (answer.status !== 'stopped' && answer.status !== 'failed') this.take(answer, pending.cuts);
        if (answer.status === 'optimal') pending.calibrate?.(answer.bound);
      }
      if (!due || this.fresh || (master.large && this.ending)) return;
      const count = cuts.cuts.length;
      this.take(await master.solve(this.request()), count);
    });
  }

  /** Runs beside the blocks. It raises a large master's bound when that may end the search, or the log's is stale. */
  async raiseFrom(centre: Centre | undefined, upper: number): Promise<void> {
    const { region } = this;
    if (!centre || this.fresh || this.pending) return;
    let { lowerEstimate } = centre;
    const stale = (): boolean => upper - this.value >= AGGREGATION.staleGapRatio * (upper - lowerEstimate);
    const within = (share: number): boolean => settledWithin(region, share, lowerEstimate, upper);
    if (!stale() && !within(this.yield)) return;
    for await (const aggregation of centre.aggregations?.(this.parts.limits.signal) ?? []) {
      await this.raiseWith(aggregation, upper);
      ({ lowerEstimate } = aggregation);
      if (region.settled(this.value, upper) || !within(1)) break;
      const seen = (upper - lowerEstimate) / (upper - this.value);
      this.yield = Math.min(Math.max(seen, AGGREGATION.leastYield), this.yield);
      if (!within(this.yield)) break;
    }
    if (region.settled(this.value, upper) || !(stale() || within(AGGREGATION.leastYield))) return;
    const answer = this.parts.master.solve(this.request());
    // Its failure is met when it is read.
    answer.catch(() => {});
    this.pending = {
      answer,
      cuts: this.parts.cuts.cuts.length,
      iterationsLeft: MASTER.lag,
      calibrate: centre.calibrate,
    };
  }

  /** Those that proved another region's bound or, after a checkpoint, those that are highest at the best point. */
  private firstCuts(): MasterCut[] | undefined {
    const { cuts, bounds, earlier } = this.parts;
    const { start } = this.region;
    if (earlier.length > 0) return [...new Set([...cuts.floors, ...earlier.flatMap(provingCuts)])];
    const resumes = start && bounds.lower > -Infinity && cuts.cuts.length > MASTER.fewRounds * cuts.groups.length;
    return resumes
      ? [...new Set([...cuts.floors, ...cuts.cuts.filter(isFeasibilityCut), ...cuts.highestAt(start)])]
      : undefined;
  }

  /** Small errors in the aggregation can send its optimum far astray. The true cuts on the way there mend that. */
  private async raiseWith(aggregation: Aggregation, upper: number): Promise<void> {
    const solver = new MasterSolver(this.parts.master.shape, true);
    const sent: MasterCut[] = [];
    try {
      // With the floors the LP is seldom unbounded, which takes long to prove.
      let cuts = [...aggregation.cuts(this.tiers), ...this.parts.cuts.floors];
      for (let round = 0; round <= AGGREGATION.repairs; round++) {
        for (const cut of cuts) sent.push(cut);
        const answer = await solver.solve({ ...this.request(), cuts });
        if (answer.status === 'unbounded') {
          cuts = this.parts.cuts.steepestAlong(answer.ray);
          continue;
        }
        if (answer.status !== 'optimal') return;
        this.accept(answer, sent);
        const strong = upper - answer.bound < AGGREGATION.weakRatio * (upper - aggregation.lowerEstimate);
        if (strong || this.region.settled(this.value, upper)) return;
        const between = aggregation.point.map((value, j) => value + AGGREGATION.repairStep * (answer.point[j] - value));
        cuts = this.parts.cuts.highestAt(between);
        await setImmediate();
      }
      this.tiers = Math.min(4 * this.tiers, AGGREGATION.tiers);
    } finally {
      solver.dispose();
    }
  }

  private request(): Omit<MasterRequest, 'cuts'> {
    const { bounds, limits } = this.parts;
    // An early plan may pay penalties that dwarf the optimum, and a floor says nothing of it.
    const sizes = [bounds.relaxedUpper, this.value].map(Math.abs).filter((size) => size > 0);
    const magnitude = bounds.magnitude(Math.min(...sizes));
    return { box: this.region.box, magnitude, accuracy: MASTER.accuracy * bounds.gap, seconds: limits.secondsLeft };
  }

  private take(answer: MasterAnswer, count: number): void {
    this.cutsKnown = count;
    this.ray = answer.status === 'unbounded' ? answer.ray : undefined;
    if (answer.status === 'optimal') this.accept(answer, this.parts.cuts.cuts);
    else if (answer.status === 'infeasible') this.failure = answer;
    else if (answer.status === 'stopped') this.failure = this.parts.limits.interruption;
    else if (answer.status === 'failed') this.failure = STALLED;
  }

  private accept({ point, bound, duals }: MasterAnswer & { status: 'optimal' }, cuts: readonly MasterCut[]): void {
    this.vertex = point;
    if (!(bound >= this.value && bound > -Infinity)) return;
    this.value = bound;
    this.proof = duals && { bound, vertex: point, duals, cuts };
    if (!this.region.box) this.parts.bounds.raiseLower(bound, duals);
  }
}
