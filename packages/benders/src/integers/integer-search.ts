import { programSize, type Outcome, type Program } from '@centrecut/program';
import type { Decomposition, Observer } from '../loop/decomposition.ts';
import type { MasterAnswer, MipRequest, Proof } from '../master/requests.ts';
import { withIntegersAt } from '../mip/tightening.ts';
import type { Bounds } from '../progress/bounds.ts';
import type { Clock } from '../progress/clock.ts';
import { OPTIMAL, STALLED, type Ending, type Interruption } from '../progress/ending.ts';
import type { Limits } from '../progress/limits.ts';
import type { Settings } from '../settings.ts';
import { INTEGERS, ROUNDING } from '../tuning.ts';
import { solveUndecomposedOnThread } from '../undecomposed/on-thread.ts';
import { roundedPlan, type Goal } from './rounding.ts';

interface Parts {
  program: Program;
  settings: Pick<Settings, 'gap' | 'hourly' | 'integerShortcuts'>;
  decomposition: Decomposition;
  bounds: Bounds;
  observer: Observer;
  clock: Clock;
  limits: Limits;
}

/** The MIP master proposes integers and proves the bound; the level method then explores what they leave free. */
export class IntegerSearch {
  /** Of the last region that held the incumbent, for prices if the run is stopped. */
  incumbentProof?: Proof;
  /** What the undecomposed MIP found, if it took over. */
  undecomposed?: Outcome;
  /** For each choice of integers, the iteration at which it was last left. */
  private readonly tried = new Map<string, number>();
  private strict = false;
  /** Of the MIPs so far. */
  private work = 0;

  constructor(private readonly parts: Parts) {}

  /** Solves the blocks at the master's first integer plan, so that an early stop has one to show. */
  async tryFirstPlan(): Promise<Ending | undefined> {
    const { decomposition, bounds, observer } = this.parts;
    const relaxed = await this.solveMaster();
    if (relaxed.status !== 'optimal') return undefined;
    bounds.raiseLower(relaxed.bound, relaxed.duals);
    const first = await this.propose({ gap: Infinity });
    return 'status' in first ? first : (await decomposition.tryPoint(first, bounds, observer)).ending;
  }

  /** Solves the blocks once, at an integer plan near the relaxation's. */
  async tryEarlyPlan(): Promise<Ending> {
    const { decomposition, bounds, observer } = this.parts;
    const rounded = await this.round(bounds.relaxedPlan);
    if (rounded) return (await decomposition.tryPoint(rounded, bounds, observer)).ending ?? OPTIMAL;
    const [point, before] = [await this.propose(this.request()), observer.iterations];
    return 'status' in point ? point : this.explore(point, () => observer.iterations > before);
  }

  /**
   * Rounds the relaxation's plan, or `again` the best one, and searches around it to within this share of the gap.
   * Undefined where rounding is not tried, or fails.
   */
  async tryRounding(share: number, again: boolean): Promise<Ending | undefined> {
    const { bounds } = this.parts;
    const point = await this.round(again ? bounds.incumbent?.plan : bounds.relaxedPlan);
    return point && this.explore(point, (bound, upper) => this.isExplored(bound, upper, share), point);
  }

  /** After a limit that cut a long relaxation short, its rounded plan is far better than the early one. */
  async roundAfterLimit(): Promise<void> {
    const { decomposition, bounds, limits } = this.parts;
    const { relaxedEstimate, upper } = bounds;
    if (!relaxedEstimate || upper - relaxedEstimate.value < INTEGERS.earlyPlanGap * bounds.magnitude(upper)) return;
    const reached = (): Interruption | undefined => (limits.cancellation?.aborted ? limits.interruption : undefined);
    const point = await this.round(relaxedEstimate.plan, { reached, secondsLeft: Infinity });
    if (point) await decomposition.tryAfterLimit(point, bounds);
  }

  /** Whether the best plan's integers could meet the gap against the relaxation's bound alone. */
  get mayNeedNoMip(): boolean {
    const { bounds } = this.parts;
    return (this.incumbentProof?.bound ?? Infinity) - bounds.relaxedUpper < bounds.tolerance(bounds.relaxedUpper);
  }

  async run(): Promise<Ending> {
    const { bounds, observer, program } = this.parts;
    while (!bounds.converged) {
      if (this.cutsHaveHadTheirTurn) return this.solveUndecomposed();
      const { lower } = bounds;
      const point = await this.propose(this.request());
      if ('status' in point) return point;
      // Integers that come back with nothing learnt since have slipped through the MIP's tolerance.
      const key = point.filter((_, j) => program.master.integer?.[j] === 1).join();
      if (this.tried.get(key) === observer.iterations && bounds.lower === lower) {
        if (this.strict) return STALLED;
        this.strict = true;
      }
      const ending = await this.explore(point, (bound, upper) => this.isExplored(bound, upper));
      if (ending.status !== 'optimal') return ending;
      this.tried.set(key, observer.iterations);
    }
    return OPTIMAL;
  }

  /** Whether other integers may well do better than a region with these bounds. */
  private isExplored(bound: number, upper: number, share = 0.5): boolean {
    const { bounds } = this.parts;
    const enough = share * Math.max(2 * INTEGERS.regionShare * (upper - bounds.lower), bounds.tolerance(upper));
    return upper < Infinity && upper - bound <= enough;
  }

  /** Only where the MIP master is costly. */
  private async round(
    plan?: Float64Array,
    limits: Goal['limits'] = this.parts.limits,
  ): Promise<Float64Array | undefined> {
    const { settings, decomposition, bounds, clock } = this.parts;
    const { master, shape, cuts } = decomposition;
    if (!plan || bounds.converged || !settings.integerShortcuts || !master.large || !master.manyIntegers)
      return undefined;
    const magnitude = bounds.magnitude(bounds.relaxedUpper);
    const goal = { magnitude, tolerance: ROUNDING.gapShare * this.doubt, limits };
    return clock.timed('master', () => roundedPlan(shape, cuts.cuts, plan, goal));
  }

  /** How far the cuts are thought to lie below the true cost, around the master's optimum. */
  private get doubt(): number {
    const { bounds } = this.parts;
    return Math.max(bounds.relaxedUpper - bounds.lower, bounds.tolerance(bounds.relaxedUpper));
  }

  /** Once the search has cost a good part of what the undecomposed MIP would, that is the safer way to the end. */
  private get cutsHaveHadTheirTurn(): boolean {
    const { program, settings, observer } = this.parts;
    const { entries, rows } = programSize(program);
    const { least, perIteration, perIterationEntry, pivotsPerRow } = INTEGERS.work;
    const work = this.work + observer.iterations * (perIteration + perIterationEntry * entries);
    const enough = Math.max(least, pivotsPerRow * rows * entries);
    return settings.integerShortcuts && entries <= INTEGERS.undecomposedEntries && work >= enough;
  }

  private request(): MipRequest {
    const { bounds, decomposition } = this.parts;
    const { upper, lower, incumbent } = bounds;
    const { large, manyIntegers } = decomposition.master;
    // Loose while the Benders gap is wide: proving more of the MIP would not end the run.
    const usual = Math.min(0.1 * (upper - lower), this.doubt);
    const costly = Math.min(INTEGERS.costlyShare * (upper - lower), INTEGERS.costlyGap * bounds.magnitude(lower));
    const loose = Math.max(
      usual,
      large && manyIntegers ? costly : 0,
      0.4 * bounds.tolerance(Math.min(upper, bounds.relaxedUpper)),
    );
    const known = incumbent && {
      incumbent: { plan: incumbent.plan, value: upper },
      target: upper - 0.99 * bounds.tolerance(upper),
    };
    return { gap: this.strict ? 0 : loose, strict: this.strict, ...known };
  }

  private solveMaster(mip?: MipRequest): Promise<MasterAnswer> {
    const { decomposition, bounds, clock, limits } = this.parts;
    const magnitude = bounds.magnitude(bounds.relaxedUpper);
    return clock.timed('master', () =>
      decomposition.master.solve({ mip, magnitude, accuracy: 0, seconds: limits.secondsLeft }),
    );
  }

  /** The MIP's plan, or the ending where it has none or its bound closes the gap. */
  private async propose(mip: MipRequest): Promise<Float64Array | Ending> {
    const { bounds, limits } = this.parts;
    const answer = await this.solveMaster(mip);
    if ('bound' in answer) bounds.raiseLower(answer.bound, { branched: true });
    if (answer.status === 'optimal') this.work += answer.work ?? 0;
    if (bounds.converged) return bounds.contradiction ?? OPTIMAL;
    if (answer.status === 'optimal') return answer.point;
    if (answer.status === 'infeasible') return answer;
    return limits.reached() ?? STALLED;
  }

  /** `optimal` where the search may go on with other integers. */
  private async explore(
    point: Float64Array,
    enough: (lower: number, upper: number) => boolean,
    start?: Float64Array,
  ): Promise<Ending> {
    const { decomposition, bounds, observer } = this.parts;
    const { own } = decomposition.shape;
    const settled = (lower: number, upper: number): boolean => bounds.converged || enough(lower, upper);
    const region = {
      box: withIntegersAt(own, point),
      upper: () => bounds.upper,
      settled,
      expectedGap: this.doubt,
      start,
    };
    const { ending, proof } = await decomposition.search(region, bounds, observer);
    if (point.every((value, j) => !own.integer?.[j] || value === bounds.incumbent?.plan[j]))
      this.incumbentProof = proof;
    return ending.status === 'infeasible' || ending.status === 'stalled' ? OPTIMAL : ending;
  }

  /** Keeps every block in the MIP. The blocks are then solved at its plan as at any other. */
  private async solveUndecomposed(): Promise<Ending> {
    const { program, settings, decomposition, bounds, observer, clock, limits } = this.parts;
    const stopped = await observer.beforeIteration();
    if (stopped) return stopped;
    // A start would send HiGHS down another path, which was measured to take twice as long as `--method monolithic`.
    const asked = { ...settings, certificate: false, timeLimit: limits.secondsLeft, target: this.request().target };
    const found = await clock.timed('master', () => solveUndecomposedOnThread(program, asked, limits.signal));
    const { result, plan, blocks } = (this.undecomposed = found);
    if (result.status === 'infeasible')
      return { status: 'infeasible', conflict: { rows: [], blocks: [], columns: [], integersOnly: true } };
    const stored = (value: number): number => value / program.objectiveScale;
    if (result.bound !== null) bounds.raiseLower(stored(result.bound), { branched: true });
    if (plan && blocks && result.objective !== null) {
      const { feasible } = await decomposition.tryPoint(plan, bounds, observer);
      // After a limit the blocks are not solved again, and need not be.
      if (!feasible || !bounds.converged) bounds.offer({ value: stored(result.objective), plan, blocks }, true);
    }
    return bounds.contradiction ?? (bounds.converged ? OPTIMAL : (limits.reached() ?? STALLED));
  }
}
