import { assemblyLoader, BASIC, costScale } from '@centrecut/lp';
import type { Template } from '@centrecut/program';
import { codeOfWeight, FIRST_CODE, WEIGHT_OF_CODE } from './bases.ts';
import type { BlockAtPoint } from './block-at-point.ts';
import { sameValues, type BlockShape } from './block-shape.ts';
import assembly from './generated/assembly.ts';

/** A vertex with its row multipliers, or without `columns` the multipliers of a conflict. Neither is checked yet. */
export interface SimplexFinding {
  columns?: Float64Array;
  rowDuals: Float64Array;
  /** Where it stopped early: a guess at what the multipliers' bound falls short by. The columns then break bounds. */
  shortfall?: number;
}

interface Exports {
  allocate(width: number, height: number, entries: number): void;
  addressOf(array: number): number;
  transposeMatrix(): void;
  scaleAndPerturbCosts(scale: number): void;
  factorBasis(): number;
  solveFromBasis(allowance: number): number;
  shortfall(): number;
}

const instantiate = assemblyLoader<Exports>(assembly);
const [INFEASIBLE, FAILED, INEXACT] = [1, 2, 3];
/** With fewer rows, finding the weights again is quicker than keeping them. */
const ROWS_WORTH_WEIGHTS = 100;

function arraysOf(wasm: ReturnType<typeof instantiate>, width: number, height: number, entries: number) {
  // Before the buffer is taken: the calls may grow the memory.
  const at = Array.from({ length: 10 }, (_, array) => wasm.addressOf(array) >>> 0);
  const { buffer } = wasm.memory;
  const byVariable = (array: number): Float64Array => new Float64Array(buffer, at[array], width + height);
  return {
    starts: new Int32Array(buffer, at[0], height + 1),
    indices: new Int32Array(buffer, at[1], entries),
    entries: new Float64Array(buffer, at[2], entries),
    costs: byVariable(3),
    lower: byVariable(4),
    upper: byVariable(5),
    statuses: new Uint8Array(buffer, at[6], width + height),
    weights: byVariable(7),
    values: byVariable(8),
    reducedCosts: byVariable(9),
  };
}

/**
 * Centrecut's own dual simplex, in ../assembly. A block's last basis is a few hundred very sparse pivots from its next,
 * and HiGHS spends about three times as long on each. It holds one block at a time, and proves nothing by itself.
 * Every solve factors its start afresh, so what it finds does not depend on what it solved before.
 */
export class Simplex {
  private wasm = instantiate();
  private views?: ReturnType<typeof arraysOf>;
  private size: [width: number, height: number, entries: number] = [0, 0, 0];
  /** What it holds now. */
  private held: { shape?: BlockShape; matrix?: Float64Array; cost?: Float64Array } = {};
  private costScale = 1;

  /**
   * From `start`, or from slacks where that is no basis. Undefined where it gets stuck. It may stop early, once
   * its bound seems to be within `allowance` of the optimum.
   */
  solve(
    data: Template,
    shape: BlockShape,
    at: BlockAtPoint,
    start?: Uint8Array,
    allowance = 0,
  ): SimplexFinding | undefined {
    try {
      this.load(data, shape);
      if (!(start && this.setBasis(start))) this.setBasis();
      return this.run(at, allowance);
    } catch (error) {
      // A trap, most likely for want of memory.
      if (!(error instanceof Error && error.name === 'RuntimeError')) throw error;
      this.wasm = instantiate();
      this.held = {};
      return undefined;
    }
  }

  /** Of the last optimum, as a warm start. */
  basis(): Uint8Array {
    const { statuses, weights } = this.arrays;
    const basis = statuses.slice();
    if (this.size[1] < ROWS_WORTH_WEIGHTS) return basis;
    for (let j = 0; j < basis.length; j++) if (basis[j] === BASIC) basis[j] = codeOfWeight(weights[j]);
    return basis;
  }

  private run(at: BlockAtPoint, allowance: number): SimplexFinding | undefined {
    const [width] = this.size;
    const { lower, upper } = this.arrays;
    lower.set(at.colLower);
    lower.set(at.rowLower, width);
    upper.set(at.colUpper);
    upper.set(at.rowUpper, width);
    const outcome = this.wasm.solveFromBasis(allowance * this.costScale);
    if (outcome === FAILED) return undefined;
    const rowDuals = this.arrays.reducedCosts.slice(width);
    if (outcome === INFEASIBLE) return { rowDuals };
    for (let row = 0; row < rowDuals.length; row++) rowDuals[row] /= this.costScale;
    const shortfall = outcome === INEXACT ? this.wasm.shortfall() / this.costScale : undefined;
    return { columns: this.arrays.values.slice(0, width), rowDuals, shortfall };
  }

  /** Views go empty when the memory grows. */
  private get arrays(): ReturnType<typeof arraysOf> {
    if (!this.views?.starts.length) this.views = arraysOf(this.wasm, ...this.size);
    return this.views;
  }

  private load({ matrix, cost }: Template, shape: BlockShape): void {
    const { wasm } = this;
    if (shape !== this.held.shape) this.held = {};
    if (!this.held.matrix || !sameValues(this.held.matrix, matrix.values)) {
      const { starts, indices, values } = shape.keptMatrix(matrix);
      if (!this.held.shape) {
        this.size = [cost.length, shape.keptRows.length, values.length];
        wasm.allocate(...this.size);
        this.views = undefined;
        this.arrays.starts.set(starts);
        this.arrays.indices.set(indices);
      }
      this.arrays.entries.set(values);
      wasm.transposeMatrix();
      this.held = { shape, matrix: matrix.values, cost: this.held.cost };
    }
    if (!this.held.cost || !sameValues(this.held.cost, cost)) {
      this.arrays.costs.set(cost);
      wasm.scaleAndPerturbCosts((this.costScale = costScale(cost)));
      this.held.cost = cost;
    }
  }

  private setBasis(basis?: Uint8Array): boolean {
    const { statuses, weights } = this.arrays;
    if (basis && basis.length !== statuses.length) return false;
    if (!basis) {
      statuses.fill(0).fill(BASIC, this.size[0]);
      weights.fill(1);
    }
    for (let j = 0; basis && j < basis.length; j++) {
      statuses[j] = basis[j] < FIRST_CODE ? basis[j] : BASIC;
      weights[j] = WEIGHT_OF_CODE[basis[j]];
    }
    return this.wasm.factorBasis() !== 0;
  }
}
