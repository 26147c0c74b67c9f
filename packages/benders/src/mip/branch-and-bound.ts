import { primalPoint, solveProven, type LpInstance, type Optimum, type RunLimits } from '@centrecut/lp';
import { CONTRADICTION, FEASIBILITY_TOLERANCE, type LinearProgram } from '@centrecut/program';
import { INTEGERS } from '../tuning.ts';
import { solveWithHighs, type HighsMipAnswer, type HighsMipOptions } from './highs-mip.ts';
import { tightened, withIntegersAt } from './tightening.ts';

export interface MipGoal extends HighsMipOptions {
  /** Some plan is known to cost no more than this. */
  ceiling?: number;
}

export interface MipAnswer {
  /** `optimal` is within the gap, or at the target. */
  status: 'optimal' | 'infeasible' | 'stopped' | 'failed';
  bound: number;
  /** The best plan, exactly integer. */
  columns?: Float64Array;
  /** Of the LP with that plan's integers fixed, where it was solved. */
  rowDuals?: Float64Array;
  /** Pivots × entries: a measure of time that repeats. */
  work: number;
}

interface Node extends Pick<LinearProgram, 'colLower' | 'colUpper'> {
  bound: number;
}

type Plan = Pick<Optimum, 'columns' | 'value'> & Partial<Optimum>;

/** Nodes in all, beyond which the numbers are taken to be too much for either method. */
const MOST_NODES = 5000;

/**
 * Best-first branch and bound. With few integers each node is a proven LP, so the bound is weak duality at every leaf.
 * With more, HiGHS solves the root as a MIP, and this only branches where its plan does not survive rounding.
 */
class Tree {
  private readonly open: Node[];
  /** The least bound of the nodes that are closed. */
  private closed = Infinity;
  private best?: Plan;
  private nodes = 0;
  private pivots = 0;
  private highsContradicted = false;
  private readonly integers: number[];
  private readonly deadline: number;

  constructor(
    private readonly instance: LpInstance,
    private readonly mip: LinearProgram,
    private readonly goal: MipGoal,
    private readonly given: RunLimits,
  ) {
    this.open = [{ colLower: mip.colLower, colUpper: mip.colUpper, bound: -Infinity }];
    this.integers = [...mip.cost.keys()].filter((j) => mip.integer?.[j]);
    this.deadline = performance.now() + 1000 * (given.seconds ?? Infinity);
  }

  search(): MipAnswer {
    let status: MipAnswer['status'] = 'optimal';
    while (this.open.length > 0 && status === 'optimal') {
      const node = this.open.reduce((lowest, other) => (other.bound <= lowest.bound ? other : lowest));
      if (this.isEnough(node.bound)) break;
      if (this.given.shouldStop?.() || this.limits.seconds! <= 0) status = 'stopped';
      else if (this.nodes++ >= MOST_NODES) status = 'failed';
      else status = this.explore(node);
    }
    const least = this.open.reduce((bound, node) => Math.min(bound, node.bound), this.closed);
    const { best } = this;
    const work = this.pivots * this.mip.matrix.values.length;
    // No plan at all, where one is known, is a contradiction and no proof.
    if (least === Infinity && !best)
      return { status: this.ceiling < Infinity ? 'failed' : 'infeasible', bound: -Infinity, work };
    // Tightening left out only the plans that cost more than the ceiling.
    return {
      status,
      bound: Math.min(least, this.ceiling),
      columns: best?.columns,
      rowDuals: best?.rowDuals,
      work,
    };
  }

  private get limits(): RunLimits {
    return { ...this.given, seconds: (this.deadline - performance.now()) / 1000 };
  }

  private get ceiling(): number {
    return Math.min(this.goal.ceiling ?? Infinity, this.best?.value ?? Infinity);
  }

  private isEnough(bound: number): boolean {
    const { best, goal } = this;
    if (bound >= (goal.target ?? Infinity)) return true;
    const { absolute, relative = 0, offset = 0 } = goal.gap;
    // A little more than HiGHS was asked for, as its plan's cost is worked out anew.
    return (
      best !== undefined && best.value - bound <= 1.05 * Math.max(absolute, relative * Math.abs(best.value + offset))
    );
  }

  private explore(node: Node): MipAnswer['status'] {
    const { ceiling, integers, mip } = this;
    const few = integers.length < INTEGERS.many && mip.matrix.values.length <= INTEGERS.provenEntries;
    const byHighs = !this.highsContradicted && !(few && this.nodes <= INTEGERS.provenNodes);
    const lp = { ...mip, colLower: node.colLower, colUpper: node.colUpper };
    const { status, bound, columns, pivots } = byHighs ? this.solveAsMip(lp) : this.solveAsLp(lp);
    this.pivots += pivots ?? lp.rowLower.length;
    const plan = columns && this.complete(lp, columns, status === 'stopped');
    if (plan && plan.value < (this.best?.value ?? Infinity)) this.best = plan;
    const size = Math.abs(plan?.value ?? 0) + (plan?.size ?? 0);
    const knowsPlan = this.nodes === 1 && ceiling < Infinity;
    const refuted = plan
      ? bound > plan.value + CONTRADICTION * size
      : knowsPlan && bound > ceiling + CONTRADICTION * Math.abs(ceiling);
    if (byHighs && (status === 'failed' || refuted)) {
      this.highsContradicted = true;
      return 'optimal';
    }
    node.bound = Math.max(node.bound, bound);
    if (status === 'stopped' || status === 'failed') return status;
    // A much cheaper plan shrinks the big-Ms, and HiGHS deserves another try with those.
    if (byHighs && columns && !this.isEnough(node.bound) && ceiling - this.ceiling > 0.1 * Math.abs(this.ceiling))
      return 'optimal';
    this.open.splice(this.open.indexOf(node), 1);
    if (!columns || this.isEnough(node.bound) || !this.branch(node, columns))
      this.closed = Math.min(this.closed, node.bound);
    return 'optimal';
  }

  private solveAsMip(lp: LinearProgram): HighsMipAnswer {
    const start = this.nodes === 1 ? this.goal.start : undefined;
    return solveWithHighs(this.instance, tightened(lp, this.ceiling), { ...this.goal, start }, this.limits);
  }

  private solveAsLp(lp: LinearProgram): HighsMipAnswer {
    const verdict = solveProven(this.instance, lp, { limits: this.limits });
    if (verdict.status === 'optimal')
      return { status: 'optimal', bound: verdict.optimum.bound, columns: verdict.optimum.columns };
    if (verdict.status === 'infeasible') return { status: 'infeasible', bound: Infinity };
    return { status: verdict.status === 'stopped' ? 'stopped' : 'failed', bound: -Infinity };
  }

  /** The best plan with these integers rounded: to the nearest, or else up, which pays for a project that leaked. */
  private complete(lp: LinearProgram, columns: Float64Array, hurried: boolean): Plan | undefined {
    const rounded = (round: (value: number) => number): Float64Array =>
      columns.map((value, j) =>
        lp.integer?.[j] ? Math.min(Math.max(round(value), lp.colLower[j]), lp.colUpper[j]) + 0 : value,
      );
    const nearest = rounded(Math.round);
    // A master's plan is only a proposal, so it need not be exact.
    const tolerance = (this.goal.lean ? 100 : 1) * FEASIBILITY_TOLERANCE;
    const asItIs = primalPoint(lp, nearest, { tolerance });
    if (asItIs.violation === 0 && (hurried || this.goal.lean)) return asItIs;
    const plans = [nearest, rounded(Math.ceil)].flatMap((point, k) => {
      if (k > 0 && (asItIs.violation === 0 || point.every((value, j) => value === nearest[j]))) return [];
      const verdict = solveProven(this.instance, { ...lp, ...withIntegersAt(lp, point) });
      return verdict.status === 'optimal' ? [verdict.optimum] : [];
    });
    return plans.sort((a, b) => a.value - b.value)[0];
  }

  /** On the integer that is farthest from one. False where all are exact. */
  private branch(node: Node, columns: Float64Array): boolean {
    const distance = (j: number): number =>
      columns[j] > node.colLower[j] && columns[j] < node.colUpper[j]
        ? Math.abs(columns[j] - Math.round(columns[j]))
        : 0;
    const j = this.integers.reduce((farthest, other) => (distance(other) > distance(farthest) ? other : farthest));
    if (distance(j) === 0) return false;
    this.open.push(
      { ...node, colUpper: node.colUpper.with(j, Math.floor(columns[j])) },
      { ...node, colLower: node.colLower.with(j, Math.ceil(columns[j]) + 0) },
    );
    return true;
  }
}

/** Solves a MIP whose relaxation is bounded, and whose integer columns have integer bounds. */
export function branchAndBound(instance: LpInstance, mip: LinearProgram, goal: MipGoal, limits: RunLimits): MipAnswer {
  return new Tree(instance, mip, goal, limits).search();
}
