import { provenConflict, provenOptimum, type DualBound, type Precision } from '@centrecut/lp';
import {
  CompensatedSum,
  FEASIBILITY_TOLERANCE,
  receded,
  ROUNDING,
  ROUNDING_ALLOWANCE,
  rowDot,
  type LinearProgram,
  type Template,
} from '@centrecut/program';
import type { BlockShape } from './block-shape.ts';

/** `constant + slopes·x[links]`, and the multiplier of each of the block's rows behind it. */
export interface BlockCut {
  constant: number;
  slopes: Float64Array;
  rowDuals: Float64Array;
}

const OWN_BOUND = -1;

/** The LP that a point makes of a block, and the cut that multipliers on its rows prove. */
export class BlockAtPoint {
  readonly colLower: Float64Array;
  readonly colUpper: Float64Array;
  readonly rowLower: Float64Array;
  readonly rowUpper: Float64Array;
  /** With the rows of one column as bounds. */
  readonly lp: LinearProgram;
  readonly precision: Precision;
  /** A feasibility cut, where the bounds alone already conflict. */
  conflict?: BlockCut;
  /** The row that gives each column its bound. */
  private readonly lowerRow: Int32Array;
  private readonly upperRow: Int32Array;

  /** @param ray x is a direction, and the block is seen from far along it. */
  constructor(
    private readonly data: Template,
    private readonly shape: BlockShape,
    private readonly x: Float64Array,
    private readonly ray: boolean,
  ) {
    const colLower = (this.colLower = ray ? data.colLower.map(receded) : data.colLower.slice());
    const colUpper = (this.colUpper = ray ? data.colUpper.map(receded) : data.colUpper.slice());
    const rowLower = (this.rowLower = new Float64Array(shape.keptRows.length));
    const rowUpper = (this.rowUpper = new Float64Array(shape.keptRows.length));
    const rowSizes = new Float64Array(shape.keptRows.length);
    this.lowerRow = new Int32Array(data.cost.length).fill(OWN_BOUND);
    this.upperRow = new Int32Array(data.cost.length).fill(OWN_BOUND);
    this.lp = { cost: data.cost, colLower, colUpper, rowLower, rowUpper, matrix: shape.keptMatrix(data.matrix) };
    this.precision = { tolerance: FEASIBILITY_TOLERANCE, rowSizes };
    for (let k = 0; k < shape.keptRows.length; k++) {
      const row = shape.keptRows[k];
      const shift = rowDot(data.coupling, row, x);
      rowLower[k] = this.seen(data.rowLower[row]) - shift;
      rowUpper[k] = this.seen(data.rowUpper[row]) - shift;
      rowSizes[k] = this.sizeOf(row);
      if (data.rowLower[row] > data.rowUpper[row]) this.conflict = this.neverFeasible();
    }
    for (let k = 0; k < shape.boundRows.length; k++) this.applyBoundRow(shape.boundRows[k]);
    this.settleCrossedBounds();
  }

  /** Weak duality again: multipliers that bound `lp` give a plane below the block's cost at every point. */
  cutOf({ rowDuals: keptDuals, reducedCosts }: DualBound): BlockCut {
    const { data, shape } = this;
    const rowDuals = new Float64Array(data.rowLower.length);
    for (let k = 0; k < shape.keptRows.length; k++) rowDuals[shape.keptRows[k]] = keptDuals[k];
    const constant = new CompensatedSum();
    for (let j = 0; j < reducedCosts.length; j++)
      if (reducedCosts[j] !== 0) this.chargeColumn(j, reducedCosts[j], rowDuals, constant);
    return this.sumRows(rowDuals, constant);
  }

  /** The feasibility cut of these multipliers, if they prove a conflict. */
  feasibilityCut(keptDuals: Float64Array): BlockCut | undefined {
    const proof = provenConflict(this.lp, keptDuals, this.precision);
    return proof && this.cutOf(proof);
  }

  /** The cut of these multipliers, if they and the columns prove each other optimal. */
  certifiedCut(columns: Float64Array, keptDuals: Float64Array): BlockCut | undefined {
    const optimum = provenOptimum(this.lp, columns, keptDuals, this.precision);
    return optimum && this.cutOf(optimum);
  }

  private seen(bound: number): number {
    return this.ray ? receded(bound) : bound;
  }

  /** The size of the plan's terms in a row, and of a unit. A direction has no units. */
  private sizeOf(row: number): number {
    const { starts, indices, values } = this.data.coupling;
    let size = this.ray ? 1e-6 : 1;
    for (let k = starts[row]; k < starts[row + 1]; k++) size += Math.abs(values[k] * this.x[indices[k]]);
    return size;
  }

  private applyBoundRow(row: number): void {
    const { matrix, coupling, rowLower, rowUpper } = this.data;
    const entry = matrix.starts[row];
    const coefficient = entry < matrix.starts[row + 1] ? matrix.values[entry] : 0;
    const shift = rowDot(coupling, row, this.x);
    const lower = this.seen(rowLower[row]);
    const upper = this.seen(rowUpper[row]);
    if (rowLower[row] > rowUpper[row]) {
      this.conflict = this.neverFeasible();
    } else if (coefficient === 0) {
      if (Math.max(lower - shift, shift - upper) <= FEASIBILITY_TOLERANCE * this.sizeOf(row)) return;
      const rowDuals = new Float64Array(rowLower.length);
      rowDuals[row] = shift < lower ? 1 : -1;
      this.conflict = this.sumRows(rowDuals, new CompensatedSum());
    } else {
      const j = matrix.indices[entry];
      const least = ((coefficient > 0 ? lower : upper) - shift) / coefficient;
      const most = ((coefficient > 0 ? upper : lower) - shift) / coefficient;
      if (least > this.colLower[j]) {
        this.colLower[j] = least;
        this.lowerRow[j] = row;
      }
      if (most < this.colUpper[j]) {
        this.colUpper[j] = most;
        this.upperRow[j] = row;
      }
    }
  }

  /** How far the bound that a row gives its column may be passed. A column's own bound holds exactly. */
  private leeway(row: number, bound: number): number {
    if (row === OWN_BOUND) return 0;
    const { starts, values } = this.data.matrix;
    return FEASIBILITY_TOLERANCE * (Math.abs(bound) + this.sizeOf(row) / Math.abs(values[starts[row]]));
  }

  private settleCrossedBounds(): void {
    const { colLower, colUpper } = this;
    for (let j = 0; j < colLower.length && !this.conflict; j++) {
      const overlap = colLower[j] - colUpper[j];
      if (overlap <= 0) continue;
      if (overlap <= this.leeway(this.upperRow[j], colUpper[j])) colUpper[j] = colLower[j];
      else if (overlap <= this.leeway(this.lowerRow[j], colLower[j])) colLower[j] = colUpper[j];
      else {
        const [rowDuals, constant] = [new Float64Array(this.data.rowLower.length), new CompensatedSum()];
        for (const side of [1, -1]) this.chargeColumn(j, side, rowDuals, constant);
        this.conflict = this.sumRows(rowDuals, constant);
      }
    }
  }

  /** Passes a reduced cost on to the row that bounds the column, or else to the constant. */
  private chargeColumn(j: number, reducedCost: number, rowDuals: Float64Array, constant: CompensatedSum): void {
    const { matrix, colLower, colUpper } = this.data;
    const row = reducedCost > 0 ? this.lowerRow[j] : this.upperRow[j];
    if (row !== OWN_BOUND) rowDuals[row] += reducedCost / matrix.values[matrix.starts[row]];
    else constant.add(reducedCost * (reducedCost > 0 ? colLower[j] : colUpper[j]));
  }

  private sumRows(rowDuals: Float64Array, constant: CompensatedSum): BlockCut {
    const { coupling, rowLower, rowUpper } = this.data;
    const slopes = new Float64Array(coupling.numCols);
    const terms = new Float64Array(coupling.numCols);
    for (let row = 0; row < rowDuals.length; row++) {
      const dual = rowDuals[row];
      if (dual === 0) continue;
      constant.add(dual * (dual > 0 ? rowLower[row] : rowUpper[row]));
      for (let k = coupling.starts[row]; k < coupling.starts[row + 1]; k++) {
        const term = dual * coupling.values[k];
        slopes[coupling.indices[k]] -= term;
        terms[coupling.indices[k]] += Math.abs(term);
      }
    }
    // What is left of terms that cancel would look like a slope to the master.
    for (let k = 0; k < slopes.length; k++) if (Math.abs(slopes[k]) <= ROUNDING * terms[k]) slopes[k] = 0;
    return { constant: constant.value - ROUNDING_ALLOWANCE * constant.size, slopes, rowDuals };
  }

  private neverFeasible(): BlockCut {
    const { coupling, rowLower } = this.data;
    return { constant: 1, slopes: new Float64Array(coupling.numCols), rowDuals: new Float64Array(rowLower.length) };
  }
}
