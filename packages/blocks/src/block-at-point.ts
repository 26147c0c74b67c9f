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

function anyCrossed(lower: Float64Array, upper: Float64Array): boolean {
  for (let k = 0; k < lower.length; k++) if (lower[k] > upper[k]) return true;
  return false;
}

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
    const lower = ray ? data.rowLower.map(receded) : data.rowLower;
    const upper = ray ? data.rowUpper.map(receded) : data.rowUpper;
    this.shiftKeptRows(lower, upper, rowSizes);
    this.applyBoundRows(lower, upper);
    if (anyCrossed(data.rowLower, data.rowUpper)) this.conflict = this.neverFeasible();
    this.settleCrossedBounds();
  }

  /** Weak duality again: multipliers that bound `lp` give a plane below the block's cost at every point. */
  cutOf({ rowDuals: keptDuals, reducedCosts, neglected }: DualBound): BlockCut {
    const { data, shape } = this;
    const rowDuals = new Float64Array(data.rowLower.length);
    for (let k = 0; k < shape.keptRows.length; k++) rowDuals[shape.keptRows[k]] = keptDuals[k];
    const constant = new CompensatedSum();
    constant.add(-neglected);
    this.chargeColumns(reducedCosts, rowDuals, constant);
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

  /** The size of the plan's terms in a row, and of a unit. A direction has no units. */
  private sizeOf(row: number): number {
    const { starts, indices, values } = this.data.coupling;
    let size = this.ray ? 1e-6 : 1;
    for (let k = starts[row]; k < starts[row + 1]; k++) size += Math.abs(values[k] * this.x[indices[k]]);
    return size;
  }

  private shiftKeptRows(lower: Float64Array, upper: Float64Array, sizes: Float64Array): void {
    const { rowLower, rowUpper, x } = this;
    const { keptRows } = this.shape;
    for (let k = 0; k < keptRows.length; k++) {
      const row = keptRows[k];
      const shift = rowDot(this.data.coupling, row, x);
      rowLower[k] = lower[row] - shift;
      rowUpper[k] = upper[row] - shift;
      sizes[k] = this.sizeOf(row);
    }
  }

  private applyBoundRows(lower: Float64Array, upper: Float64Array): void {
    const { colLower, colUpper, lowerRow, upperRow, x } = this;
    const { boundRows } = this.shape;
    const { starts, indices, values } = this.data.matrix;
    const { starts: linkStarts, indices: links, values: linkValues } = this.data.coupling;
    for (let n = 0; n < boundRows.length; n++) {
      const row = boundRows[n];
      let shift = 0;
      for (let k = linkStarts[row]; k < linkStarts[row + 1]; k++) shift += linkValues[k] * x[links[k]];
      const entry = starts[row];
      const coefficient = entry < starts[row + 1] ? values[entry] : 0;
      if (coefficient === 0) {
        this.testEmptyRow(row, lower[row] - shift, upper[row] - shift);
        continue;
      }
      const j = indices[entry];
      const least = ((coefficient > 0 ? lower[row] : upper[row]) - shift) / coefficient;
      const most = ((coefficient > 0 ? upper[row] : lower[row]) - shift) / coefficient;
      if (least > colLower[j]) {
        colLower[j] = least;
        lowerRow[j] = row;
      }
      if (most < colUpper[j]) {
        colUpper[j] = most;
        upperRow[j] = row;
      }
    }
  }

  private testEmptyRow(row: number, lower: number, upper: number): void {
    if (Math.max(lower, -upper) <= FEASIBILITY_TOLERANCE * this.sizeOf(row)) return;
    const rowDuals = new Float64Array(this.data.rowLower.length);
    rowDuals[row] = lower > 0 ? 1 : -1;
    this.conflict = this.sumRows(rowDuals, new CompensatedSum());
  }

  /** How far the bound that a row gives its column may be passed. A column's own bound holds exactly. */
  private leeway(row: number, bound: number): number {
    if (row === OWN_BOUND) return 0;
    const { starts, values } = this.data.matrix;
    return FEASIBILITY_TOLERANCE * (Math.abs(bound) + this.sizeOf(row) / Math.abs(values[starts[row]]));
  }

  private settleCrossedBounds(): void {
    const { colLower, colUpper } = this;
    if (!anyCrossed(colLower, colUpper)) return;
    for (let j = 0; j < colLower.length && !this.conflict; j++) {
      const overlap = colLower[j] - colUpper[j];
      if (overlap <= 0) continue;
      if (overlap <= this.leeway(this.upperRow[j], colUpper[j])) colUpper[j] = colLower[j];
      else if (overlap <= this.leeway(this.lowerRow[j], colLower[j])) colLower[j] = colUpper[j];
      else {
        const [rowDuals, constant] = [new Float64Array(this.data.rowLower.length), new CompensatedSum()];
        const reducedCosts = new Float64Array(j + 1);
        for (const side of [1, -1]) this.chargeColumns(reducedCosts.fill(side, j), rowDuals, constant);
        this.conflict = this.sumRows(rowDuals, constant);
      }
    }
  }

  /** Passes each reduced cost on to the row that bounds its column, or else to the constant. */
  private chargeColumns(reducedCosts: Float64Array, rowDuals: Float64Array, constant: CompensatedSum): void {
    const { lowerRow, upperRow } = this;
    const { colLower, colUpper } = this.data;
    const { starts, values } = this.data.matrix;
    for (let j = 0; j < reducedCosts.length; j++) {
      const reducedCost = reducedCosts[j];
      if (reducedCost === 0) continue;
      const row = reducedCost > 0 ? lowerRow[j] : upperRow[j];
      const bound = reducedCost > 0 ? colLower[j] : colUpper[j];
      if (row !== OWN_BOUND) rowDuals[row] += reducedCost / values[starts[row]];
      else if (bound !== 0) constant.add(reducedCost * bound);
    }
  }

  private sumRows(rowDuals: Float64Array, constant: CompensatedSum): BlockCut {
    const { coupling, rowLower, rowUpper } = this.data;
    const { starts, indices, values } = coupling;
    const slopes = new Float64Array(coupling.numCols);
    const terms = new Float64Array(coupling.numCols);
    for (let row = 0; row < rowDuals.length; row++) {
      const dual = rowDuals[row];
      if (dual === 0) continue;
      const bound = dual > 0 ? rowLower[row] : rowUpper[row];
      if (bound !== 0) constant.add(dual * bound);
      for (let k = starts[row], end = starts[row + 1]; k < end; k++) {
        const term = dual * values[k];
        slopes[indices[k]] -= term;
        terms[indices[k]] += Math.abs(term);
      }
    }
    // What is left of terms that cancel would look like a slope to the master.
    for (let k = 0; k < slopes.length; k++) {
      if (slopes[k] === 0 || Math.abs(slopes[k]) > ROUNDING * terms[k]) continue;
      if (!this.ray) constant.add(Math.min(0, slopes[k] * this.x[k]));
      slopes[k] = 0;
    }
    return { constant: constant.value - ROUNDING_ALLOWANCE * constant.size, slopes, rowDuals };
  }

  private neverFeasible(): BlockCut {
    const { coupling, rowLower } = this.data;
    return { constant: 1, slopes: new Float64Array(coupling.numCols), rowDuals: new Float64Array(rowLower.length) };
  }
}
