import { provenConflict, weakDuality, withoutCosts, type DualBound } from '@centrecut/lp';
import {
  compensatedDot,
  CONTRADICTION,
  FEASIBILITY_TOLERANCE,
  largestMagnitude,
  type Iteration,
  type LinearProgram,
  type Program,
} from '@centrecut/program';
import type { Reduction, Solution } from '@centrecut/structure';
import { measurePlan } from '@centrecut/verify';
import { DualMender } from '../cuts/mended-duals.ts';
import { Bounds } from '../progress/bounds.ts';
import type { Settings } from '../settings.ts';
import { RowCheck, withinBounds } from './feasibility.ts';

/** The way back from presolve adds costs to multipliers. Beside a ray of this length they vanish. */
const RAY_LENGTH = 2 ** 100;

/**
 * The best plan and the best bound, whichever method proposed them. Proposals are solutions of the presolved program,
 * and count only once they hold on the numbers of the program as it was given. The plan has that program's every column.
 */
export class Proofs extends Bounds {
  /** They prove `dualBound`, which is `lower` unless branch and bound has gone further. */
  multipliers?: Float64Array;
  dualBound = -Infinity;
  /** The multipliers of the LP that gave the best plan, with its integers fixed. */
  planDuals?: Float64Array;
  /** Multipliers that prove the program infeasible. */
  conflict?: DualBound;
  private readonly rows: RowCheck;
  private readonly mender: DualMender;
  private givenMender?: DualMender;

  constructor(
    private readonly program: Program,
    private readonly given: LinearProgram,
    readonly reduction: Reduction,
    private readonly settings: Pick<Settings, 'gap' | 'certificate'>,
  ) {
    super(settings.gap, program.objectiveScale);
    this.rows = new RowCheck(given);
    this.mender = new DualMender(reduction.lp);
  }

  /** What a cost of the presolved program stands for. */
  costOf(presolved: number): number {
    return this.program.master.offset + this.reduction.offset + this.reduction.costUnit * presolved;
  }

  /** Takes the bound that the multipliers prove, and then the plan. Returns its cost, or Infinity where it breaks a row. */
  takeBoth({ columns, rowDuals }: Solution): number {
    const solution = this.restored({ columns, rowDuals: this.mender.mended(rowDuals) });
    let proof = weakDuality(this.given, solution.rowDuals, solution.columns);
    // The way back has its own rounding.
    if (proof.bound === -Infinity && this.mender.sound) {
      this.givenMender ??= new DualMender(this.given);
      proof = weakDuality(this.given, this.givenMender.mended(solution.rowDuals), solution.columns);
    }
    const bound = this.program.master.offset + proof.bound;
    if (bound > this.dualBound) {
      [this.dualBound, this.multipliers] = [bound, proof.rowDuals];
      this.raiseLower(bound);
    }
    // A plan that costs less than a proven bound owes that to its tolerance, and is not near enough to feasible.
    if (this.undercuts(this.upper)) this.incumbent = undefined;
    return this.judge(solution);
  }

  /** As `takeBoth`, for a solution of a restricted program, whose multipliers prove nothing here. */
  takePlan(solution: Solution): number {
    return this.judge(this.restored(solution));
  }

  /** Returns whether these multipliers, which have grown without limit, prove that no plan is feasible. */
  takeRay(rowDuals: Float64Array): boolean {
    const { lp } = this.reduction;
    const unit = RAY_LENGTH / largestMagnitude(rowDuals);
    const ray = new DualMender(withoutCosts(lp)).mended(rowDuals.map((dual) => unit * dual));
    const restored = this.restored({ columns: lp.cost.map(() => 0), rowDuals: ray }).rowDuals;
    const mended = new DualMender(withoutCosts(this.given)).mended(restored);
    if (!this.incumbent) this.conflict = provenConflict(this.given, mended, { tolerance: FEASIBILITY_TOLERANCE });
    return this.conflict !== undefined;
  }

  /** An unchecked cost and gap, for the log. */
  reported(cost: number, gap: number): Iteration['estimate'] {
    return { objective: this.program.objectiveScale * cost, gap };
  }

  /** Falls back to the bound for which there are multipliers. */
  forgetUnprovenBound(): void {
    [this.lower, this.branched] = [this.dualBound, false];
  }

  private restored({ columns, rowDuals }: Solution): Solution {
    return this.reduction.back({ columns: withinBounds(this.reduction.lp, columns), rowDuals });
  }

  private undercuts(cost: number): boolean {
    return cost < this.dualBound - CONTRADICTION * this.magnitude(cost);
  }

  private judge({ columns, rowDuals }: Solution): number {
    const { given } = this;
    const plan = withinBounds(given, columns);
    const value = this.program.master.offset + compensatedDot(given.cost, plan).value;
    if (this.undercuts(value) || !this.rows.holds(plan)) return Infinity;
    // The verifier measures a row of dust against its own block, which may hold less than the rest.
    if (this.settings.certificate && measurePlan(this.program, plan).broken > 0) return Infinity;
    this.offer(
      { value, plan, blocks: [] },
      given.integer?.every((flag, j) => !flag || Number.isInteger(plan[j])) ?? true,
    );
    if (this.incumbent?.plan === plan) this.planDuals = rowDuals;
    return value;
  }
}
