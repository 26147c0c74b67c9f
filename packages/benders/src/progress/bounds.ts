import { CONTRADICTION, FEASIBILITY_TOLERANCE, type BlockOutcome } from '@centrecut/program';
import type { Contradiction } from './ending.ts';

/** A feasible plan with its evaluated cost. */
export interface Incumbent {
  value: number;
  plan: Float64Array;
  blocks: BlockOutcome[];
}

export type Estimate = Pick<Incumbent, 'value' | 'plan'>;

/** What a checkpoint keeps of the bounds. */
export type SavedBounds = Pick<Bounds, 'lower' | 'branched' | 'incumbent' | 'relaxedUpper'> & {
  relaxedPlan?: Float64Array;
};

/** L and U: what is proven of the program's optimum, in stored units. */
export class Bounds {
  lower = -Infinity;
  /** `lower` rests on branch and bound, and not on weak duality alone. */
  branched = false;
  incumbent?: Incumbent;
  /** The relaxation's best plan by inexact solves. It steers, and proves nothing. */
  relaxedEstimate?: Estimate;
  /** The least cost evaluated anywhere, at fractional plans too, or the least that a checkpoint knew of. */
  private relaxedIncumbent: Pick<Estimate, 'value'> & Partial<Estimate> = { value: Infinity };
  /** The size of the terms that `lower` is summed from, where that is known. */
  private lowerSize = 0;
  /** Stands for the cost until there is one. The master's unit of money follows from it. */
  private typicalCost = 0;

  /** @param objectiveScale The reported objective over the stored one. */
  constructor(
    readonly gap: number,
    private readonly objectiveScale: number,
  ) {}

  get upper(): number {
    return this.incumbent?.value ?? Infinity;
  }

  get relaxedUpper(): number {
    return this.bestRelaxed.value;
  }

  get relaxedPlan(): Float64Array | undefined {
    return this.bestRelaxed.plan;
  }

  get converged(): boolean {
    return this.upper - this.lower <= this.tolerance(this.upper);
  }

  /** Defined where L has passed U by more than a plan's tolerance explains. */
  get contradiction(): Contradiction | undefined {
    const explained = CONTRADICTION * this.magnitude(this.upper) + 10 * FEASIBILITY_TOLERANCE * this.lowerSize;
    if (!(this.lower - this.upper > explained)) return undefined;
    const [bound, cost] = [this.lower, this.upper].map((value) => this.objectiveScale * value);
    return { status: 'contradiction', evidence: `the bound ${bound} has passed the cost of a feasible plan, ${cost}` };
  }

  /** The size against which a gap at this cost is measured. */
  magnitude(cost: number): number {
    return Math.max(Number.isFinite(cost) ? Math.abs(cost) : this.typicalCost, 1 / Math.abs(this.objectiveScale));
  }

  /** The absolute gap that is asked for, at this cost. */
  tolerance(cost: number): number {
    return this.gap * this.magnitude(cost);
  }

  /** Bounds that know only how large costs are, for a search whose plans and proofs are not to count here. */
  afresh(): Bounds {
    const bounds = new Bounds(this.gap, this.objectiveScale);
    bounds.typicalCost = this.magnitude(this.relaxedUpper);
    return bounds;
  }

  restore({ lower, branched, incumbent, relaxedUpper, relaxedPlan }: SavedBounds): void {
    Object.assign(this, { lower, branched, incumbent, relaxedIncumbent: { value: relaxedUpper, plan: relaxedPlan } });
  }

  raiseLower(
    bound: number,
    { size = this.lowerSize, branched = false }: { size?: number; branched?: boolean } = {},
  ): void {
    if (!(bound > this.lower)) return;
    this.lower = bound;
    this.lowerSize = size;
    this.branched = branched;
  }

  /** Takes a feasible point, which is a plan if it is `integral`. */
  offer(evaluated: Incumbent, integral: boolean): void {
    const { value, plan } = evaluated;
    if (value < this.relaxedIncumbent.value) this.relaxedIncumbent = { value, plan };
    if (integral && evaluated.value < this.upper) this.incumbent = evaluated;
  }

  private get bestRelaxed(): Bounds['relaxedIncumbent'] {
    const { relaxedEstimate, relaxedIncumbent } = this;
    return relaxedEstimate && relaxedEstimate.value < relaxedIncumbent.value ? relaxedEstimate : relaxedIncumbent;
  }
}
