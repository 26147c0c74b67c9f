import type { HighsCallbackMap, Model, ModelData, SparseMatrix } from 'highs';
import { hasIntegers, rowCount, RunError, type LinearProgram, type SparseRows } from '@centrecut/program';

/** HiGHS's own option names. */
export type LpOptions = Record<string, string | number | boolean>;

/** `stopped` is the time limit or an interruption; `failed` is every answer that proves nothing. */
export type LpStatus = 'optimal' | 'infeasible' | 'unbounded' | 'unbounded-or-infeasible' | 'stopped' | 'failed';

export interface LpSolution {
  colValue: Float64Array;
  rowValue: Float64Array;
  colDual: Float64Array;
  rowDual: Float64Array;
}

export interface RunLimits {
  seconds?: number;
  /** Polled during a MIP solve, with its bound so far. */
  shouldStop?: (bound?: number) => boolean;
}

interface Guard {
  readonly lost: boolean;
  guard<T>(call: () => T): T;
}

const STATUSES: Partial<Record<number, LpStatus>> = {
  7: 'optimal',
  8: 'infeasible',
  9: 'unbounded-or-infeasible',
  10: 'unbounded',
  13: 'stopped',
  16: 'stopped',
  17: 'stopped',
};
const MIP_INTERRUPT = 6;
const FEASIBLE_SOLUTION = 2;
/** In a basis. */
export const BASIC = 1;

function csr(matrix: SparseRows): SparseMatrix {
  return { format: 'csr', numRows: rowCount(matrix), ...matrix };
}

export function modelData(program: LinearProgram): ModelData {
  const { cost, colLower, colUpper, rowLower, rowUpper, matrix, integer } = program;
  if (cost.length === 0) {
    // HiGHS calls a model without columns "empty" and does not look at its rows.
    const zero = Float64Array.of(0);
    return modelData({ ...program, cost: zero, colLower: zero, colUpper: zero, matrix: { ...matrix, numCols: 1 } });
  }
  const data = {
    numCols: cost.length,
    numRows: rowLower.length,
    colCost: cost,
    colLower,
    colUpper,
    rowLower,
    rowUpper,
  };
  return {
    ...data,
    matrix: csr(matrix),
    ...(integer && hasIntegers(program) && { integrality: Int32Array.from(integer) }),
  };
}

/** A minimisation that lives in HiGHS and keeps its basis between solves. */
export class LpModel {
  private limited = false;

  constructor(
    private readonly model: Model,
    private readonly instance: Guard,
  ) {}

  get lost(): boolean {
    return this.instance.lost;
  }

  setOptions(options: LpOptions): void {
    this.instance.guard(() => this.model.options.set(options));
  }

  /** Replaces the program, and with it the basis. */
  replace(program: LinearProgram): void {
    this.instance.guard(() => this.model.passModel(modelData(program)));
  }

  /** The arrays cover the first columns, as in `setRowBounds` and `setCosts`. */
  setColBounds(lower: Float64Array, upper: Float64Array): void {
    if (lower.length === 0) return;
    this.instance.guard(() =>
      this.model.changeColsBounds({ kind: 'range', from: 0, to: lower.length - 1 }, lower, upper),
    );
  }

  setRowBounds(lower: Float64Array, upper: Float64Array): void {
    if (lower.length === 0) return;
    this.instance.guard(() =>
      this.model.changeRowsBounds({ kind: 'range', from: 0, to: lower.length - 1 }, lower, upper),
    );
  }

  setCosts(cost: Float64Array): void {
    if (cost.length === 0) return;
    this.instance.guard(() => this.model.changeColsCost({ kind: 'range', from: 0, to: cost.length - 1 }, cost));
  }

  addRows(matrix: SparseRows, lower: Float64Array, upper: Float64Array): void {
    if (lower.length > 0) this.instance.guard(() => this.model.addRows({ lower, upper, matrix: csr(matrix) }));
  }

  /** `rows` ascend. */
  deleteRows(rows: readonly number[]): void {
    if (rows.length > 0) this.instance.guard(() => this.model.deleteRows({ kind: 'set', indices: rows }));
  }

  run({ seconds = Infinity, shouldStop }: RunLimits = {}): LpStatus {
    const callbacks: HighsCallbackMap | undefined = shouldStop && {
      [MIP_INTERRUPT]: (event) => {
        if (shouldStop(event.data.mip_dual_bound)) event.interrupt();
      },
    };
    try {
      return this.instance.guard(() => {
        if (this.limited || seconds < Infinity) {
          // The limit counts all of a model's runs together.
          this.model.zeroAllClocks();
          this.model.options.set('time_limit', Math.min(Math.max(seconds, 1e-3), 1e9));
          this.limited = seconds < Infinity;
        }
        return STATUSES[this.model.run(callbacks).modelStatus] ?? 'failed';
      });
    } catch (error) {
      if (this.lost || !(error instanceof RunError)) throw error;
      return 'failed';
    }
  }

  /** Forgets the basis and all else that a solve left behind. */
  forget(): void {
    this.instance.guard(() => this.model.clearSolver());
  }

  /** Meaningful only after `optimal`, or where `hasFeasiblePoint`. */
  objective(): number {
    return this.instance.guard(() => this.model.getObjectiveValue());
  }

  solution(): LpSolution {
    return this.instance.guard(() => this.model.getSolution());
  }

  hasFeasiblePoint(): boolean {
    return this.info('primal_solution_status') === FEASIBLE_SOLUTION;
  }

  info(name: string): number {
    return Number(this.instance.guard(() => this.model.info.get(name)));
  }

  /** The columns' statuses, then the rows'. */
  basis(): Uint8Array {
    const { colStatus, rowStatus } = this.instance.guard(() => this.model.getBasis());
    const basis = new Uint8Array(colStatus.length + rowStatus.length);
    basis.set(colStatus);
    basis.set(rowStatus, colStatus.length);
    return basis;
  }

  /** A basis is only a start, so one that does not fit is passed over. */
  setBasis(basis: Uint8Array): void {
    const { numCols, numRows } = this.instance.guard(() => this.model.getDimensions());
    let basic = 0;
    for (const status of basis) basic += status === BASIC ? 1 : status > 4 ? NaN : 0;
    if (basis.length !== numCols + numRows || basic !== numRows) return;
    const statuses = new Int32Array(basis);
    this.instance.guard(() =>
      this.model.setBasis({ colStatus: statuses.subarray(0, numCols), rowStatus: statuses.subarray(numCols) }),
    );
  }

  /** A plan for a MIP to start from, in its first columns. HiGHS completes it, or passes over it. */
  setStart(values: Float64Array): void {
    this.instance.guard(() => this.model.setSolution({ indices: Int32Array.from(values.keys()), values }));
  }

  /** After `infeasible`: a multiplier for each row, positive where its lower bound takes part in the conflict. */
  dualRay(): Float64Array | undefined {
    try {
      return this.instance.guard(() => this.model.getDualRay()?.values);
    } catch (error) {
      if (this.lost) throw error;
      return undefined;
    }
  }

  mps(): Uint8Array {
    return this.instance.guard(() => this.model.exportModel('mps'));
  }

  dispose(): void {
    if (!this.lost) this.model.dispose();
  }
}
