import {
  BASIC,
  runWithRetries,
  sharedInstance,
  type LpInstance,
  type LpModel,
  type LpStatus,
  type RunLimits,
} from '@centrecut/lp';
import { largestMagnitude, RunError, type LinearProgram } from '@centrecut/program';
import { cutValue, isFeasibilityCut, type MasterCut } from '../cut-store.ts';
import { branchAndBound } from './branch-and-bound.ts';
import { conflictIn, descentRay } from './certificates.ts';
import {
  boundsWith,
  cleanPoint,
  cutRows,
  MASTER_TOLERANCES,
  masterProgram,
  moneyUnit,
  type MasterShape,
} from './master-rows.ts';
import type { Conflict, MasterAnswer, MasterRequest, MipRequest } from './questions.ts';

/** A cut leaves HiGHS's model after being slack in this many solves running. */
const IDLE_SOLVES = 2;
/** Below this many entries in all, every cut stays in the model. */
const FEW_ENTRIES = 5000;

interface Held {
  cut: MasterCut;
  inModel: boolean;
  idle: number;
  /** It proves what one choice of integers costs: without it the MIP could make that choice again and again. */
  pinned: boolean;
}

/** The master in HiGHS. The model holds only recently tight cuts, and takes back any that its optimum violates. */
export class MasterSolver {
  private readonly all: Held[] = [];
  private rows: Held[] = [];
  private entries = 0;
  private model?: LpModel;
  private unit = 1;
  /** For each group that has a cut, the size of its latest one's constant. */
  private readonly latest = new Map<number, number>();
  private lastWasFixed = false;

  constructor(private readonly shape: MasterShape) {}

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
    const groupsBefore = this.latest.size;
    const entering = cuts.map((cut) => ({ cut, inModel: false, idle: 0, pinned: isFeasibilityCut(cut) }));
    for (const held of entering) {
      this.all.push(held);
      this.entries += held.cut.slopes.length;
      if (!held.pinned) this.latest.set(held.cut.group, Math.abs(held.cut.constant));
    }
    const terms = [...this.latest.values(), ...this.shape.own.cost];
    const unit = moneyUnit(magnitude, largestMagnitude(terms));
    if (this.model?.lost || this.latest.size > groupsBefore || Math.abs(Math.log2(unit / this.unit)) > 4) {
      this.dispose();
      this.unit = unit;
    }
    this.enter(entering);
  }

  private enter(entering: Held[]): void {
    for (const held of entering) {
      held.inModel = true;
      held.idle = 0;
      this.rows.push(held);
    }
    if (!this.model || entering.length === 0) return;
    const { matrix, lower, upper } = cutRows(
      this.shape,
      entering.map(({ cut }) => cut),
      this.unit,
    );
    this.model.addRows(matrix, lower, upper);
  }

  private program(fixed?: Float64Array): LinearProgram {
    return masterProgram(
      this.shape,
      this.rows.map(({ cut }) => cut),
      this.unit,
      fixed,
    );
  }

  private inMoney(objective: number): number {
    return this.latest.size < this.shape.groupLinks.length ? -Infinity : this.shape.offset + this.unit * objective;
  }

  private solveLp(instance: LpInstance, { fixed, seconds }: MasterRequest): MasterAnswer {
    const { own } = this.shape;
    const deadline = performance.now() + 1000 * seconds;
    const model = (this.model ??= instance.create(this.program(), MASTER_TOLERANCES));
    if (fixed || this.lastWasFixed) {
      const { colLower, colUpper } = boundsWith(own, fixed);
      model.setColBounds(colLower, colUpper);
    }
    this.lastWasFixed = fixed !== undefined;
    for (let bound = -Infinity; ;) {
      const status = this.runLp(model, (deadline - performance.now()) / 1000);
      if (status === 'stopped') return { status, bound };
      if (status === 'infeasible') return { status, conflict: this.conflict(instance, this.program(fixed), model) };
      if (status !== 'optimal') {
        if (this.rows.length < this.all.length) {
          this.enter(this.all.filter((held) => !held.inModel));
          continue;
        }
        // HiGHS can give up on an unbounded LP without calling it so.
        const ray = descentRay(instance, this.program(fixed), own);
        if (ray) return { status: 'unbounded', ray };
        throw new RunError(
          `HiGHS could not solve the master (${status}). Its coefficients may span too wide a range: see "centrecut check".`,
        );
      }
      bound = this.inMoney(model.objective());
      const { colValue, rowDual } = model.solution();
      const violated = this.violated(colValue);
      if (violated.length > 0) {
        this.enter(violated);
        continue;
      }
      this.retireIdle(model);
      const duals = rowDual.slice(0, own.rowLower.length).map((dual) => dual * this.unit);
      return { status, point: cleanPoint(own, colValue, fixed !== undefined), bound, duals };
    }
  }

  private runLp(model: LpModel, seconds: number): LpStatus {
    const status = runWithRetries(model, { seconds });
    if (status === 'optimal' || status === 'stopped') return status;
    // Rounding in steep cuts can be all that stands in the way.
    model.forget();
    model.setOptions({ primal_feasibility_tolerance: 1e-6, dual_feasibility_tolerance: 1e-7, presolve: 'off' });
    const looser = runWithRetries(model, { seconds });
    model.setOptions(MASTER_TOLERANCES);
    return looser;
  }

  private violated(columns: Float64Array): Held[] {
    const { own, groupLinks } = this.shape;
    return this.all.filter(({ cut, inModel }) => {
      const theta = columns[own.cost.length + cut.group];
      return (
        !inModel && cutValue(cut, groupLinks[cut.group], columns) / this.unit > theta + 1e-8 + 1e-10 * Math.abs(theta)
      );
    });
  }

  private retireIdle(model: LpModel): void {
    if (this.entries < FEW_ENTRIES) return;
    const { own, groupLinks } = this.shape;
    const statuses = model.basis().subarray(own.cost.length + groupLinks.length + own.rowLower.length);
    const leaving: number[] = [];
    this.rows.forEach((held, k) => {
      held.idle = statuses[k] === BASIC ? held.idle + 1 : 0;
      held.inModel = held.pinned || held.idle < IDLE_SOLVES;
      if (!held.inModel) leaving.push(own.rowLower.length + k);
    });
    model.deleteRows(leaving);
    this.rows = this.rows.filter((held) => held.inModel);
  }

  /** Only after an LP solve has shown the relaxation to be bounded. */
  private solveMip(instance: LpInstance, mip: MipRequest, limits: RunLimits): MasterAnswer {
    const { own, offset } = this.shape;
    for (const held of this.rows) held.pinned ||= held.idle === 0;
    const { cutoff = Infinity, gap, strict } = mip;
    const scaled = { cutoff: (cutoff - offset) / this.unit, gap: gap / this.unit, strict };
    const found = branchAndBound(instance, this.program(), own.integer, scaled, limits);
    if (found) {
      const bound = Math.min(this.inMoney(found.bound), cutoff);
      return found.columns
        ? { status: 'optimal', bound, point: cleanPoint(own, found.columns, true) }
        : { status: 'stopped', bound };
    }
    const blocks = [...new Set(this.rows.flatMap(({ cut }) => cut.infeasibleBlock ?? []))];
    return {
      status: 'infeasible',
      conflict: { rows: [...own.rowLower.keys()], blocks, columns: [], wholeNumbers: true },
    };
  }

  private conflict(instance: LpInstance, program: LinearProgram, model: LpModel): Conflict {
    const { rows, columns } = conflictIn(instance, program, model);
    const ownRows = this.shape.own.rowLower.length;
    const blocks = new Set(rows.flatMap((row) => this.rows[row - ownRows]?.cut.infeasibleBlock ?? []));
    return { rows: rows.filter((row) => row < ownRows), blocks: [...blocks], columns, wholeNumbers: false };
  }
}
