import { sharedInstance } from '@centrecut/lp';
import type { Decomposition, Observer } from '../loop/decomposition.ts';
import type { Evaluation } from '../loop/subproblems.ts';
import { nearestFeasible } from '../master/projection.ts';
import type { Box } from '../master/requests.ts';
import { withIntegersAt } from '../mip/tightening.ts';
import type { Bounds, Incumbent } from '../progress/bounds.ts';
import { STALLED } from '../progress/ending.ts';
import type { Limits } from '../progress/limits.ts';
import { POLISH } from '../tuning.ts';
import { idleProjects } from './idle-projects.ts';
import { unitCosts, withoutTraces } from './traces.ts';

interface Parts {
  decomposition: Decomposition;
  /** Converged. They are only read. */
  bounds: Bounds;
  limits: Limits;
  /** Solves every block. */
  evaluate: (point: Float64Array) => Promise<Evaluation | undefined>;
  /** How many the search took. */
  iterations: number;
}

interface Candidate {
  point: Float64Array;
  box: Box;
}

/** A centre builds a little of everything. This moves to a plan without those traces, and without idle projects. */
export class Polish {
  private readonly incumbent: Incumbent;
  private readonly costs: Float64Array;
  private readonly tolerance: number;
  private rounds = 0;

  /** @param vertex An optimum of the master, with the incumbent's integers. */
  constructor(
    private readonly parts: Parts,
    private readonly vertex: Float64Array,
  ) {
    this.incumbent = parts.bounds.incumbent!;
    this.costs = unitCosts(parts.decomposition.shape.own);
    this.tolerance = parts.bounds.tolerance(this.incumbent.value);
  }

  /** An evaluated plan within the gap; undefined where the incumbent is as clean as any that was found. */
  async run(): Promise<Incumbent | undefined> {
    const { decomposition, limits } = this.parts;
    let last: Float64Array | undefined;
    for (const share of POLISH.traceShares) {
      if (this.rounds >= POLISH.rounds || limits.reached()) break;
      const candidate = await this.candidate(share * this.tolerance);
      if (!candidate) continue;
      const { point, box } = candidate;
      if (point.every((value, j) => value === this.incumbent.plan[j])) break;
      const tried = point.every((value, j) => value === last?.[j]);
      last = point;
      const searches = share === POLISH.searchedShare && !decomposition.master.large;
      const found =
        (tried ? undefined : await this.evaluated(point)) ?? (searches ? await this.search(box, point) : undefined);
      if (found) return found;
    }
    return undefined;
  }

  private isAcceptable(cost: number): boolean {
    const { bounds } = this.parts;
    const nearIncumbent = cost <= this.incumbent.value + POLISH.dearer * this.tolerance;
    return nearIncumbent && cost - bounds.lower <= bounds.tolerance(cost);
  }

  /** The incumbent without the traces of up to this worth, and without the projects that the cuts then say can go. */
  private async candidate(worth: number): Promise<Candidate | undefined> {
    const { shape, cuts } = this.parts.decomposition;
    const { plan } = this.incumbent;
    const { vertex, costs } = this;
    let best = await this.nearest(withoutTraces(withIntegersAt(shape.own, plan), { plan, vertex, costs }, worth), plan);
    if (!best) return undefined;
    for (const project of idleProjects(shape.own, best.point, costs).slice(0, POLISH.projects)) {
      const box: Box = { colLower: best.box.colLower.slice(), colUpper: best.box.colUpper.slice() };
      box.colLower[project] = --box.colUpper[project];
      const without = await this.nearest(box, best.point);
      if (without && cuts.modelValue(without.point) < cuts.modelValue(best.point)) best = without;
    }
    return best;
  }

  private async nearest(box: Box, plan: Float64Array): Promise<Candidate | undefined> {
    const { own } = this.parts.decomposition.shape;
    // Moves are weighed in money. The least weight keeps what costs nothing where it is.
    const weights = this.costs.map((cost) => 1e-3 + Math.min((1e4 * cost) / this.tolerance, 1e4));
    const point = nearestFeasible(await sharedInstance(), { ...own, ...box }, plan, weights);
    return point && { point, box };
  }

  /** The blocks are solved only where the cuts, which never overstate a cost, leave hope. */
  private async evaluated(point: Float64Array): Promise<Incumbent | undefined> {
    const { cuts } = this.parts.decomposition;
    if (!this.isAcceptable(cuts.modelValue(point))) return undefined;
    this.rounds++;
    const { cuts: found = [], feasible } = (await this.parts.evaluate(point)) ?? {};
    cuts.addRound(found, point);
    return feasible && this.isAcceptable(feasible.value) ? feasible : undefined;
  }

  /** A few iterations of the level method, so that other builds can make up for the traces. */
  private async search(box: Box, start: Float64Array): Promise<Incumbent | undefined> {
    const { decomposition, limits, iterations } = this.parts;
    const found = this.parts.bounds.afresh();
    const most = Math.ceil(POLISH.searchShare * iterations);
    const observer: Observer = {
      iterations: 0,
      beforeIteration: async () => limits.reached() ?? (observer.iterations < most ? undefined : STALLED),
    };
    const settled = (lower: number, upper: number): boolean => this.isAcceptable(upper) || !this.isAcceptable(lower);
    const region = { box, upper: () => found.upper, settled, start, expectedGap: this.tolerance / 4 };
    await decomposition.search(region, found, observer);
    return this.isAcceptable(found.upper) ? found.incumbent : undefined;
  }
}
