import {
  provenOptimum,
  runWithRetries,
  sharedInstance,
  solveProven,
  withoutFarBounds,
  type DualBound,
  type LpInstance,
  type LpModel,
  type LpStatus,
  type Precision,
  type RunLimits,
  type Verdict,
} from '@centrecut/lp';
import { MASTER_FEASIBILITY_TOLERANCE, RunError, type LinearProgram } from '@centrecut/program';
import { isFeasibilityCut } from '../cuts/cut.ts';
import { branchAndBound } from '../mip/branch-and-bound.ts';
import type { Conflict } from '../progress/ending.ts';
import { conflictingParts } from '../results/diagnosis.ts';
import { cutRows, divisorOf, masterProgram, moneyUnit, withinBounds, type MasterShape } from './master-rows.ts';
import type { MasterAnswer, MasterDuals, MasterRequest, MipRequest } from './requests.ts';
import { WorkingSet, type HeldCut } from './working-set.ts';

const HIGHS_TOLERANCES = { primal_feasibility_tolerance: 1e-8, dual_feasibility_tolerance: 1e-8 };
const LEAST_PIVOTS = 1000;
const MOST_INTERIOR_STEPS = 200;

/** A few dense cuts can leave the LP so degenerate that the simplex pivots for minutes. The interior-point method copes. */
function runBriefly(model: LpModel, { cost, rowLower }: LinearProgram, limits: RunLimits): LpStatus {
  model.setOptions({ solver: 'simplex', simplex_iteration_limit: LEAST_PIVOTS + cost.length + rowLower.length });
  const status = model.run(limits);
  if (status !== 'failed') return status;
  model.forget();
  model.setOptions({ solver: 'ipm', ipm_iteration_limit: MOST_INTERIOR_STEPS });
  return model.run(limits);
}

/** The master in HiGHS, warm from one solve to the next. Its bound is proven from the multipliers, never read off. */
export class MasterSolver {
  private readonly set: WorkingSet;
  private readonly groupsWithCuts = new Set<number>();
  private model?: LpModel;
  private unit = 1;

  /** @param tentative For a few cuts that only stand in for all. It fails where it would take long. */
  constructor(
    private readonly shape: MasterShape,
    private readonly tentative = false,
  ) {
    this.set = new WorkingSet(shape.groupLinks);
  }

  async solve(request: MasterRequest, shouldStop?: () => boolean): Promise<MasterAnswer> {
    const instance = await sharedInstance();
    this.take(request);
    return request.mip
      ? this.solveMip(instance, request.mip, { seconds: request.seconds, shouldStop })
      : this.solveLp(instance, request);
  }

  dispose(): void {
    this.model?.dispose();
    this.model = undefined;
  }

  private take({ cuts, magnitude }: MasterRequest): void {
    const groupsBefore = this.groupsWithCuts.size;
    for (const cut of cuts) if (!isFeasibilityCut(cut)) this.groupsWithCuts.add(cut.group);
    const unit = moneyUnit(magnitude);
    if (this.model?.lost || this.groupsWithCuts.size > groupsBefore || Math.abs(Math.log2(unit / this.unit)) > 4) {
      this.dispose();
      this.unit = unit;
    }
    this.enter(this.set.hold(cuts));
  }

  private enter(entering: HeldCut[]): void {
    this.set.enter(entering);
    if (!this.model || entering.length === 0) return;
    const cuts = entering.map(({ cut }) => cut);
    const { matrix, lower, upper } = cutRows(this.shape, cuts, this.unit);
    this.model.addRows(matrix, lower, upper);
  }

  private inMoney(objective: number): number {
    const { groupLinks, offset } = this.shape;
    return this.groupsWithCuts.size < groupLinks.length ? -Infinity : offset + this.unit * objective;
  }

  private solveLp(instance: LpInstance, { box, accuracy, seconds }: MasterRequest): MasterAnswer {
    const { own, groupLinks } = this.shape;
    const deadline = performance.now() + 1000 * seconds;
    for (let bound = -Infinity; ;) {
      const lp = masterProgram(this.shape, this.set.cuts, this.unit, box);
      const verdict = this.verdictOn(instance, lp, accuracy, { seconds: (deadline - performance.now()) / 1000 });
      if (verdict.status === 'stopped') return { status: 'stopped', bound };
      if (verdict.status === 'infeasible') return { status: 'infeasible', conflict: this.conflict(lp, verdict.proof) };
      if (verdict.status !== 'optimal') {
        const { outside } = this.set;
        this.enter(outside);
        if (outside.length > 0) continue;
        if (verdict.status === 'unbounded') return { status: 'unbounded', ray: verdict.ray.slice(0, own.cost.length) };
        return { status: 'failed', bound };
      }
      const { optimum, basis } = verdict;
      bound = this.inMoney(optimum.bound);
      const thetas = optimum.columns.subarray(own.cost.length).map((theta) => theta * this.unit);
      const slack = (1e-3 * accuracy * Math.abs(this.shape.offset + this.unit * optimum.value)) / groupLinks.length;
      const violated = this.set.violatedAt(optimum.columns, thetas, slack);
      this.enter(violated);
      if (violated.length > 0) continue;
      const duals = this.dualsOf(optimum);
      const leaving = basis ? this.set.retireIdle(basis.subarray(lp.cost.length + own.rowLower.length)) : [];
      this.model?.deleteRows(leaving.map((k) => own.rowLower.length + k));
      return { status: 'optimal', point: withinBounds(box ?? own, optimum.columns), bound, duals };
    }
  }

  /** The warm model's answer where that holds on the LP's own numbers, and otherwise a careful solve from its basis. */
  private verdictOn(instance: LpInstance, lp: LinearProgram, accuracy: number, limits: RunLimits): Verdict {
    const { rowLower } = this.shape.own;
    const { rows } = this.set;
    // θ may be a little short of an optimality cut. That moves no x, and the bound does not rest on it.
    const rowSizes = lp.rowLower.map((_, row) => {
      const cut = rows[row - rowLower.length]?.cut;
      return cut && !isFeasibilityCut(cut) ? (1e4 * this.unit) / divisorOf(cut, this.unit) : 1;
    });
    const precision: Precision = { tolerance: MASTER_FEASIBILITY_TOLERANCE, rowSizes };
    let basis: Uint8Array | undefined;
    try {
      const opened = withoutFarBounds(lp);
      const model = (this.model ??= instance.create(opened, HIGHS_TOLERANCES));
      model.setColBounds(opened.colLower, opened.colUpper);
      const status = this.tentative ? runBriefly(model, lp, limits) : runWithRetries(model, limits);
      if (status === 'stopped' || (status === 'failed' && this.tentative)) return { status };
      if (status === 'optimal') {
        const { colValue, rowDual } = model.solution();
        basis = model.basis();
        const gap = accuracy * Math.abs(this.shape.offset / this.unit + model.objective());
        const optimum = provenOptimum(lp, colValue, rowDual, { ...precision, gap });
        if (optimum) return { status, optimum, basis };
      }
    } catch (error) {
      if (instance.lost || !(error instanceof RunError)) throw error;
      this.dispose();
    }
    const verdict = solveProven(instance, lp, { precision, limits, basis, rayColumns: this.shape.own.cost.length });
    if (verdict.status === 'optimal' && verdict.basis) this.model?.setBasis(verdict.basis);
    return verdict;
  }

  private dualsOf({ rowDuals, reducedCosts, size }: DualBound): MasterDuals {
    const { own } = this.shape;
    const inMoney = (duals: Float64Array, count: number): Float64Array =>
      duals.subarray(0, count).map((dual) => dual * this.unit);
    const cuts = new Float64Array(this.set.all.length);
    this.set.rows.forEach(({ cut, index }, k) => {
      const dual = rowDuals[own.rowLower.length + k];
      if (dual !== 0) cuts[index] = (dual * this.unit) / divisorOf(cut, this.unit);
    });
    const rows = inMoney(rowDuals, own.rowLower.length);
    return { rows, cuts, reducedCosts: inMoney(reducedCosts, own.cost.length), size: size * this.unit };
  }

  /** Only after an LP solve has shown the relaxation to be bounded. */
  private solveMip(
    instance: LpInstance,
    { gap, target, incumbent, strict }: MipRequest,
    limits: RunLimits,
  ): MasterAnswer {
    const { own, offset } = this.shape;
    this.set.pinTight();
    const lp = masterProgram(this.shape, this.set.cuts, this.unit);
    const integer = new Uint8Array(lp.cost.length);
    integer.set(own.integer ?? []);
    const inUnits = (money: number): number => (money - offset) / this.unit;
    const goal = {
      gap: { absolute: gap / this.unit },
      target: inUnits(target ?? Infinity),
      ceiling: inUnits(incumbent?.value ?? Infinity),
      start: incumbent?.plan,
      strict,
      lean: true,
    };
    const { status, bound, columns, work } = branchAndBound(instance, { ...lp, integer }, goal, limits);
    if (status === 'infeasible') {
      const blocks = [...new Set(this.set.cuts.flatMap((cut) => cut.infeasibleBlock ?? []))];
      return { status, conflict: { rows: [...own.rowLower.keys()], blocks, columns: [], integersOnly: true } };
    }
    if (status === 'optimal' && columns)
      return { status, point: withinBounds(own, columns), bound: this.inMoney(bound), work };
    return { status: status === 'failed' ? status : 'stopped', bound: this.inMoney(bound) };
  }

  private conflict(lp: LinearProgram, proof?: DualBound): Conflict {
    const { rows, columns } = conflictingParts(lp, proof);
    const ownRows = this.shape.own.rowLower.length;
    const blocks = new Set(rows.flatMap((row) => this.set.rows[row - ownRows]?.cut.infeasibleBlock ?? []));
    return { rows: rows.filter((row) => row < ownRows), blocks: [...blocks], columns, integersOnly: false };
  }
}
