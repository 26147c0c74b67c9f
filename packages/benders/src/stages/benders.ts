import { withoutCosts } from '@centrecut/lp';
import { CONTRADICTION, hasIntegers, type Program } from '@centrecut/program';
import { isFeasibilityCut } from '../cuts/cut.ts';
import { IntegerSearch } from '../integers/integer-search.ts';
import type { Decomposition, Observer } from '../loop/decomposition.ts';
import type { Region } from '../loop/region.ts';
import { Master } from '../master/master.ts';
import { withinBounds } from '../master/master-rows.ts';
import type { Proof } from '../master/requests.ts';
import type { Bounds } from '../progress/bounds.ts';
import type { Clock } from '../progress/clock.ts';
import { OPTIMAL, STALLED, type Ending } from '../progress/ending.ts';
import type { Limits } from '../progress/limits.ts';
import type { Settings } from '../settings.ts';
import { INTEGERS, ROUNDING } from '../tuning.ts';

export interface BendersParts {
  program: Program;
  settings: Settings;
  decomposition: Decomposition;
  bounds: Bounds;
  observer: Observer;
  clock: Clock;
  limits: Limits;
}

/** The stages of a solve: a first plan, the level method on the relaxation, and then the integers. */
export class Benders {
  /** The relaxation's bound. */
  proof?: Proof;
  readonly integers?: IntegerSearch;

  constructor(private readonly parts: BendersParts) {
    if (hasIntegers(parts.program.master)) this.integers = new IntegerSearch(parts);
  }

  /** @param start A plan from elsewhere, to be evaluated first. */
  async run(start?: Float64Array): Promise<Ending> {
    const { bounds } = this.parts;
    const found = (await this.tryFirstPlan(start)) ?? (await this.search());
    if (found.status.endsWith('-limit')) await this.integers?.roundAfterLimit();
    if (found.status === 'unbounded') return this.findAnyPlan(found);
    if (found.status === 'contradiction') return found;
    // A plan holds within the blocks' tolerance, so a conflict is rounding.
    if (found.status === 'infeasible') return bounds.incumbent ? STALLED : found;
    return (
      bounds.contradiction ??
      this.cutsAboveIncumbent() ??
      (bounds.converged ? OPTIMAL : found.status === 'optimal' ? STALLED : found)
    );
  }

  private async tryFirstPlan(start?: Float64Array): Promise<Ending | undefined> {
    const { decomposition, bounds, observer } = this.parts;
    const { own } = decomposition.shape;
    const plan =
      start &&
      withinBounds(
        own,
        start.map((value, j) => (own.integer?.[j] ? Math.round(value) : value)),
      );
    if (plan) return (await decomposition.tryPoint(plan, bounds, observer)).ending;
    return observer.iterations === 0 ? this.integers?.tryFirstPlan() : undefined;
  }

  private async search(): Promise<Ending> {
    const { integers } = this;
    const { settings, decomposition, bounds } = this.parts;
    if (!integers) return this.relax((upper) => bounds.tolerance(upper));
    const hasSensiblePlan = bounds.upper - bounds.lower <= 3 * INTEGERS.earlyPlanGap * bounds.magnitude(bounds.upper);
    if (decomposition.master.manyIntegers && settings.integerShortcuts && !hasSensiblePlan) {
      const ending = (await this.relaxTo(INTEGERS.earlyPlanGap)) ?? (await integers.tryEarlyPlan());
      if (ending.status !== 'optimal' && !(ending.status === 'stalled' && this.proof)) return ending;
    }
    for (const [turn, share] of ROUNDING.turns.entries()) {
      const ending = (await this.relaxTo(INTEGERS.relaxedGap, share)) ?? (await integers.tryRounding(share, turn > 0));
      if (ending && ending.status !== 'optimal') return ending;
      if (!ending || bounds.converged || !integers.mayNeedNoMip) break;
    }
    return integers.run();
  }

  /** To this relative gap, or this share of the one that is asked for. Undefined where the search may go on. */
  private async relaxTo(gap: number, share = 0.5): Promise<Ending | undefined> {
    const { bounds } = this.parts;
    const ending = await this.relax((upper) => Math.max(share * bounds.gap, gap) * bounds.magnitude(upper));
    // The relaxation's cuts hold for integer plans, however far it got.
    return ending.status === 'optimal' || (ending.status === 'stalled' && this.proof) ? undefined : ending;
  }

  private async relax(enough: (upper: number) => number): Promise<Ending> {
    const { decomposition, bounds, observer } = this.parts;
    const settled = (lower: number, upper: number): boolean => bounds.converged || upper - lower <= enough(upper);
    const region: Region = {
      upper: () => bounds.relaxedUpper,
      settled,
      start: bounds.relaxedPlan ?? bounds.incumbent?.plan,
      onEstimate: this.integers && ((best) => (bounds.relaxedEstimate = best)),
    };
    const { ending, proof } = await decomposition.search(region, bounds, observer);
    this.proof = proof ?? this.proof;
    return ending;
  }

  /** A false cut from a checkpoint, a hint or a worker may show here even where the bound has stayed below the cost. */
  private cutsAboveIncumbent(): Ending | undefined {
    const { decomposition, bounds, program } = this.parts;
    const { cuts, shape } = decomposition;
    if (!bounds.incumbent) return undefined;
    const { plan, value } = bounds.incumbent;
    let size = bounds.magnitude(value);
    for (const { group, slopes } of cuts.highestAt(plan))
      slopes.forEach((slope, k) => (size += Math.abs(slope) * (1 + Math.abs(plan[shape.groupLinks[group][k]]))));
    if (!(cuts.modelValue(plan) - value > CONTRADICTION * size)) return undefined;
    const [priced, cost] = [cuts.modelValue(plan), value].map((stored) => program.objectiveScale * stored);
    return { status: 'contradiction', evidence: `the cuts price a plan at ${priced}, and the blocks at ${cost}` };
  }

  /** With no floor to the objective, the program is unbounded if any plan is feasible, and infeasible otherwise. */
  private async findAnyPlan(unbounded: Ending): Promise<Ending> {
    const { decomposition, bounds, observer, clock, limits } = this.parts;
    const { own, groupLinks } = decomposition.shape;
    const mip = hasIntegers(own) ? { gap: 1 } : undefined;
    for (let known = -1; !bounds.incumbent;) {
      const cuts = decomposition.cuts.cuts.filter(isFeasibilityCut);
      if (cuts.length === known) return STALLED;
      known = cuts.length;
      const master = new Master({ own: withoutCosts(own), offset: 0, groupLinks }, cuts, limits.signal);
      const asked = { mip, magnitude: 1, accuracy: 0, seconds: limits.secondsLeft };
      const answer = await clock.timed('master', () => master.solve(asked)).finally(() => master.close());
      if (answer.status === 'infeasible') return answer;
      if (answer.status !== 'optimal') return limits.reached() ?? STALLED;
      const evaluation = await decomposition.tryPoint(answer.point, bounds, observer);
      if (evaluation.ending && evaluation.ending.status !== 'unbounded') return evaluation.ending;
      const tried = evaluation.cuts.length > 0 || evaluation.ending;
      if (tried && evaluation.cuts.every(({ kind }) => kind === 'optimality')) break;
    }
    return unbounded;
  }
}
