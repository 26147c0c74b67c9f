import {
  leastViolation,
  runWithRetries,
  sharedInstance,
  type LpInstance,
  type LpModel,
  type LpStatus,
} from '@centrecut/lp';
import { RunError, type LinearProgram } from '@centrecut/program';
import { cutValue, type MasterCut } from '../cut-store.ts';
import { boundsWith, cleanPoint, cutRows, masterProgram, moneyUnit, type MasterShape } from './master-rows.ts';

export interface MipRequest {
  /** Absolute. */
  gap: number;
  /** Use the finest integer tolerance. */
  strict: boolean;
  /** No plan that costs more is of interest. Where there is none below, the answer is `stopped` with this bound. */
  cutoff?: number;
}

export interface MasterRequest {
  /** The cuts found since the last request. */
  cuts: MasterCut[];
  /** About how large the objective is. */
  magnitude: number;
  /** Hold the integers at their values in this point. */
  fixed?: Float64Array;
  /** Keep integers whole. Without it they are relaxed. */
  mip?: MipRequest;
  seconds: number;
}

/** The master's own rows, and the blocks behind its feasibility cuts, that cannot all hold. */
export interface Conflict {
  rows: number[];
  blocks: number[];
  columns: number[];
  /** Fractional values would do. */
  wholeNumbers: boolean;
}

export type MasterAnswer =
  /** `bound` is -Infinity until every group has a cut. */
  | { status: 'optimal'; point: Float64Array; bound: number; duals?: Float64Array }
  | { status: 'infeasible'; conflict: Conflict }
  | { status: 'unbounded'; ray: Float64Array }
  | { status: 'stopped'; bound: number };

const TOLERANCES = { primal_feasibility_tolerance: 1e-8, dual_feasibility_tolerance: 1e-8 };
/** With dense cuts, sub-MIPs and restarts cost more than the branching that they save. */
const LEAN_MIP = {
  mip_heuristic_run_rins: false,
  mip_heuristic_run_rens: false,
  mip_heuristic_run_root_reduced_cost: false,
  mip_heuristic_run_feasibility_jump: false,
  mip_detect_symmetry: false,
  mip_allow_restart: false,
};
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
  private readonly groupsWithCuts = new Set<number>();
  private lastWasFixed = false;

  constructor(private readonly shape: MasterShape) {}

  async solve(request: MasterRequest, shouldStop?: () => boolean): Promise<MasterAnswer> {
    const instance = await sharedInstance();
    this.take(request);
    return request.mip ? this.solveMip(instance, request, request.mip, shouldStop) : this.solveLp(instance, request);
  }

  dispose(): void {
    this.model?.dispose();
    this.model = undefined;
  }

  private take({ cuts, magnitude }: MasterRequest): void {
    const groupsBefore = this.groupsWithCuts.size;
    const entering = cuts.map((cut) => ({ cut, inModel: false, idle: 0, pinned: cut.infeasibleBlock !== undefined }));
    for (const held of entering) {
      this.all.push(held);
      this.entries += held.cut.slopes.length;
      if (!held.pinned) this.groupsWithCuts.add(held.cut.group);
    }
    const unit = moneyUnit(magnitude);
    if (this.model?.lost || this.groupsWithCuts.size > groupsBefore || Math.abs(Math.log2(unit / this.unit)) > 4) {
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
    return this.groupsWithCuts.size < this.shape.groupLinks.length
      ? -Infinity
      : this.shape.offset + this.unit * objective;
  }

  private solveLp(instance: LpInstance, { fixed, seconds }: MasterRequest): MasterAnswer {
    const { own } = this.shape;
    const deadline = performance.now() + 1000 * seconds;
    const model = (this.model ??= instance.create(this.program(), TOLERANCES));
    if (fixed || this.lastWasFixed) {
      const { colLower, colUpper } = boundsWith(own, fixed);
      model.setColBounds(colLower, colUpper);
    }
    this.lastWasFixed = fixed !== undefined;
    for (let bound = -Infinity; ;) {
      const status = this.runLp(model, (deadline - performance.now()) / 1000);
      if (status === 'stopped') return { status, bound };
      if (status === 'infeasible') return { status, conflict: this.conflict(instance, this.program(fixed), model) };
      if (status === 'unbounded') {
        if (this.rows.length === this.all.length)
          return { status, ray: descentRay(instance, this.program(fixed), own) };
        this.enter(this.all.filter((held) => !held.inModel));
        continue;
      }
      if (status !== 'optimal')
        throw new RunError(
          `HiGHS could not solve the master (${status}). Its coefficients may span too wide a range: see "centrecut check".`,
        );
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
    if (status !== 'failed' && status !== 'infeasible') return status;
    // Rounding in steep cuts can be all that stands in the way.
    model.forget();
    model.setOptions({ primal_feasibility_tolerance: 1e-6, dual_feasibility_tolerance: 1e-7, presolve: 'off' });
    const looser = runWithRetries(model, { seconds });
    model.setOptions(TOLERANCES);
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
      held.idle = statuses[k] === 1 ? held.idle + 1 : 0;
      held.inModel = held.pinned || held.idle < IDLE_SOLVES;
      if (!held.inModel) leaving.push(own.rowLower.length + k);
    });
    model.deleteRows(leaving);
    this.rows = this.rows.filter((held) => held.inModel);
  }

  /** Only after an LP solve has shown the relaxation to be bounded. */
  private solveMip(
    instance: LpInstance,
    { seconds }: MasterRequest,
    { gap, strict, cutoff = Infinity }: MipRequest,
    shouldStop?: () => boolean,
  ): MasterAnswer {
    const { own } = this.shape;
    for (const held of this.rows) held.pinned ||= held.idle === 0;
    const relaxed = this.program();
    const integer = new Uint8Array(relaxed.cost.length);
    integer.set(own.integer ?? []);
    const options = {
      ...LEAN_MIP,
      objective_bound: Math.min((cutoff - this.shape.offset) / this.unit, 1e30),
      mip_rel_gap: 0,
      mip_abs_gap: Math.min(gap / this.unit, 1e20),
      mip_feasibility_tolerance: strict ? 1e-9 : 1e-6,
    };
    return instance.with({ ...relaxed, integer }, options, (model): MasterAnswer => {
      let status = model.run({ seconds, shouldStop });
      if (status === 'infeasible' && cutoff < Infinity) return { status: 'stopped', bound: cutoff };
      if (status !== 'optimal' && status !== 'stopped') {
        model.forget();
        model.setOptions({ presolve: 'off' });
        status = model.run({ seconds, shouldStop });
      }
      if (status === 'infeasible') {
        const blocks = [...new Set(this.rows.flatMap(({ cut }) => cut.infeasibleBlock ?? []))];
        const rows = Array.from(own.rowLower, (_, row) => row);
        return { status, conflict: { rows, blocks, columns: [], wholeNumbers: true } };
      }
      if (status !== 'optimal' && status !== 'stopped')
        throw new RunError(`HiGHS could not solve the integer master (${status}).`);
      // The dual bound, never the incumbent: only that is proven.
      const bound = Math.min(this.inMoney(model.info('mip_dual_bound')), cutoff);
      return status === 'stopped'
        ? { status, bound }
        : { status, bound, point: cleanPoint(own, model.solution().colValue, true) };
    });
  }

  private conflict(instance: LpInstance, program: LinearProgram, model: LpModel): Conflict {
    const { rows, columns } = conflictIn(instance, program, model);
    const ownRows = this.shape.own.rowLower.length;
    const blocks = new Set(rows.flatMap((row) => this.rows[row - ownRows]?.cut.infeasibleBlock ?? []));
    return { rows: rows.filter((row) => row < ownRows), blocks: [...blocks], columns, wholeNumbers: false };
  }
}

/** The rows, or the columns with crossed bounds, that make an LP infeasible. */
export function conflictIn(
  instance: LpInstance,
  program: LinearProgram,
  model?: LpModel,
): { rows: number[]; columns: number[] } {
  const where = (values: Float64Array, test: (value: number, k: number) => boolean): number[] =>
    [...values.keys()].filter((k) => test(values[k], k));
  const columns = where(program.colLower, (lower, j) => lower > program.colUpper[j]);
  const crossedRows = where(program.rowLower, (lower, row) => lower > program.rowUpper[row]);
  if (columns.length + crossedRows.length > 0) return { rows: crossedRows, columns };
  const multipliers = model?.dualRay() ?? leastViolation(instance, program).multipliers;
  const largest = multipliers.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  return { rows: where(multipliers, (value) => Math.abs(value) > 1e-9 * largest), columns };
}

/** The steepest direction of x, within a unit box, along which an unbounded master falls for ever. */
function descentRay(instance: LpInstance, program: LinearProgram, own: LinearProgram): Float64Array {
  const receded = (bounds: Float64Array): Float64Array => bounds.map((bound) => (Number.isFinite(bound) ? 0 : bound));
  const boxed = (bounds: Float64Array): Float64Array =>
    receded(bounds).map((bound, j) => (j < own.cost.length ? Math.sign(bound) : bound));
  const cone = {
    ...program,
    rowLower: receded(program.rowLower),
    rowUpper: receded(program.rowUpper),
    colLower: boxed(program.colLower),
    colUpper: boxed(program.colUpper),
  };
  return instance.with(cone, TOLERANCES, (model) => {
    if (runWithRetries(model) !== 'optimal' || model.objective() >= 0)
      throw new RunError('HiGHS called the master unbounded, but finds no direction in which it is.');
    return model.solution().colValue.slice(0, own.cost.length);
  });
}
