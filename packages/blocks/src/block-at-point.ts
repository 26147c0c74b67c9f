import { dot, largestMagnitude, receded, rowDot, type Template } from '@centrecut/program';
import type { BlockShape } from './block-shape.ts';

/** `constant + slopes·x[links]`, and the multiplier of each of the block's rows behind it. */
export interface DualBound {
  constant: number;
  slopes: Float64Array;
  rowDuals: Float64Array;
}

/** Bounds that cross by less than this, relative to their size, are taken to touch. */
const TOUCHING = 1e-7;
const CERTIFIED = 1e-8;
const OWN_BOUND = -1;

function crosses(lower: number, upper: number): boolean {
  return lower - upper > TOUCHING * Math.max(1, Math.min(Math.abs(lower), Math.abs(upper)));
}

function within(value: number, lower: number, upper: number): boolean {
  const slack = CERTIFIED * (1 + Math.abs(value));
  return value + slack >= lower && value - slack <= upper;
}

/** Whether more than `noise` of a multiplier rests on a bound that is missing. */
function leans(dual: number, lower: number, upper: number, noise: number): boolean {
  return (lower === -Infinity && !(dual <= noise)) || (upper === Infinity && !(dual >= -noise));
}

/** The bounds that a point gives a block's columns and kept rows, and the cut that any multipliers on them prove. */
export class BlockAtPoint {
  readonly colLower: Float64Array;
  readonly colUpper: Float64Array;
  readonly rowLower: Float64Array;
  readonly rowUpper: Float64Array;
  /** A feasibility cut, where the bounds alone already conflict. */
  conflict?: DualBound;
  /** The row that gives each column its bound. */
  private readonly lowerRow: Int32Array;
  private readonly upperRow: Int32Array;

  constructor(
    private readonly data: Template,
    private readonly shape: BlockShape,
    private readonly x: Float64Array,
    private readonly ray: boolean,
  ) {
    this.colLower = ray ? data.colLower.map(receded) : data.colLower.slice();
    this.colUpper = ray ? data.colUpper.map(receded) : data.colUpper.slice();
    this.lowerRow = new Int32Array(data.cost.length).fill(OWN_BOUND);
    this.upperRow = new Int32Array(data.cost.length).fill(OWN_BOUND);
    this.rowLower = new Float64Array(shape.keptRows.length);
    this.rowUpper = new Float64Array(shape.keptRows.length);
    for (let k = 0; k < shape.keptRows.length; k++) {
      const row = shape.keptRows[k];
      const shift = rowDot(data.coupling, row, x);
      this.rowLower[k] = this.seen(data.rowLower[row]) - shift;
      this.rowUpper[k] = this.seen(data.rowUpper[row]) - shift;
      if (data.rowLower[row] > data.rowUpper[row]) this.conflict = this.neverFeasible();
    }
    for (let k = 0; k < shape.boundRows.length; k++) this.applyBoundRow(shape.boundRows[k]);
    this.settleCrossedBounds();
  }

  /**
   * Weak duality: for any multipliers on the kept rows, with the reduced costs that go with them, this lies below the
   * block's cost at every point. So a solver's tolerance can weaken the cut but cannot make it wrong.
   */
  dualBound(keptDuals: Float64Array, reducedCosts: Float64Array, scale = 1): DualBound {
    const { data, shape } = this;
    const rowDuals = new Float64Array(data.rowLower.length);
    for (let k = 0; k < shape.keptRows.length; k++) rowDuals[shape.keptRows[k]] = scale * keptDuals[k];
    let constant = 0;
    for (let j = 0; j < data.cost.length; j++) {
      if (reducedCosts[j] !== 0) constant += this.chargeColumn(j, scale * reducedCosts[j], rowDuals);
    }
    return this.sumRows(rowDuals, constant);
  }

  /** The feasibility cut that these multipliers prove, if it does cut off the point. */
  feasibilityCut(keptDuals: Float64Array): DualBound | undefined {
    const largest = largestMagnitude(keptDuals);
    const reducedCosts = this.reducedCosts(new Float64Array(this.colLower.length), keptDuals, 1e-7 * largest);
    const cut = reducedCosts && this.dualBound(keptDuals, reducedCosts, 1 / largest);
    return cut && this.valueOf(cut) > TOUCHING ? cut : undefined;
  }

  /** The cut of these multipliers, if they and the columns prove each other optimal on the block's own numbers. */
  certifiedCut(columns: Float64Array, keptDuals: Float64Array): DualBound | undefined {
    const { cost } = this.data;
    if (!this.holds(columns)) return undefined;
    let size = 0;
    for (let j = 0; j < columns.length; j++) size += Math.abs(cost[j]) * (1 + Math.abs(columns[j]));
    const reducedCosts = this.reducedCosts(cost.slice(), keptDuals, 1e-11 * largestMagnitude(cost));
    const cut = reducedCosts && this.dualBound(keptDuals, reducedCosts);
    return cut && Math.abs(dot(cost, columns) - this.valueOf(cut)) <= 1e-10 * size ? cut : undefined;
  }

  private holds(columns: Float64Array): boolean {
    const { colLower, colUpper, rowLower, rowUpper } = this;
    const { matrix } = this.data;
    const { keptRows } = this.shape;
    for (let j = 0; j < columns.length; j++) if (!within(columns[j], colLower[j], colUpper[j])) return false;
    for (let kept = 0; kept < keptRows.length; kept++) {
      if (!within(rowDot(matrix, keptRows[kept], columns), rowLower[kept], rowUpper[kept])) return false;
    }
    return true;
  }

  private valueOf({ constant, slopes }: DualBound): number {
    return (this.ray ? 0 : constant) + dot(slopes, this.x);
  }

  /** Turns costs into reduced costs. Undefined where more than `noise` leans on a missing bound, and so proves nothing. */
  private reducedCosts(costs: Float64Array, keptDuals: Float64Array, noise: number): Float64Array | undefined {
    const { starts, indices, values } = this.data.matrix;
    const { colLower, colUpper, rowLower, rowUpper } = this;
    for (let kept = 0; kept < keptDuals.length; kept++) {
      const dual = keptDuals[kept];
      if (dual === 0) continue;
      if (leans(dual, rowLower[kept], rowUpper[kept], noise)) return undefined;
      const row = this.shape.keptRows[kept];
      for (let k = starts[row], end = starts[row + 1]; k < end; k++) costs[indices[k]] -= dual * values[k];
    }
    for (let j = 0; j < costs.length; j++) if (leans(costs[j], colLower[j], colUpper[j], noise)) return undefined;
    return costs;
  }

  private seen(bound: number): number {
    return this.ray ? receded(bound) : bound;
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
      if (!crosses(lower, shift) && !crosses(shift, upper)) return;
      const rowDuals = new Float64Array(rowLower.length);
      rowDuals[row] = shift < lower ? 1 : -1;
      this.conflict = this.sumRows(rowDuals, 0);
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

  private settleCrossedBounds(): void {
    const { colLower, colUpper } = this;
    for (let j = 0; j < colLower.length && !this.conflict; j++) {
      if (colLower[j] <= colUpper[j]) continue;
      if (crosses(colLower[j], colUpper[j])) {
        const rowDuals = new Float64Array(this.data.rowLower.length);
        this.conflict = this.sumRows(rowDuals, this.chargeColumn(j, 1, rowDuals) + this.chargeColumn(j, -1, rowDuals));
      } else if (this.lowerRow[j] === OWN_BOUND) colUpper[j] = colLower[j];
      else colLower[j] = colUpper[j];
    }
  }

  /** Passes a reduced cost on to the row that bounds the column; returns what its own bound adds to the constant. */
  private chargeColumn(j: number, reducedCost: number, rowDuals: Float64Array): number {
    const row = reducedCost > 0 ? this.lowerRow[j] : this.upperRow[j];
    if (row !== OWN_BOUND) {
      rowDuals[row] += reducedCost / this.data.matrix.values[this.data.matrix.starts[row]];
      return 0;
    }
    const bound = reducedCost > 0 ? this.data.colLower[j] : this.data.colUpper[j];
    return Number.isFinite(bound) ? reducedCost * bound : 0;
  }

  private sumRows(rowDuals: Float64Array, constant: number): DualBound {
    const { coupling, rowLower, rowUpper } = this.data;
    const slopes = new Float64Array(coupling.numCols);
    for (let row = 0; row < rowDuals.length; row++) {
      const dual = rowDuals[row];
      if (dual === 0) continue;
      const bound = dual > 0 ? rowLower[row] : rowUpper[row];
      if (!Number.isFinite(bound)) continue;
      constant += dual * bound;
      for (let k = coupling.starts[row]; k < coupling.starts[row + 1]; k++) {
        slopes[coupling.indices[k]] -= dual * coupling.values[k];
      }
    }
    return { constant, slopes, rowDuals };
  }

  private neverFeasible(): DualBound {
    return this.sumRows(new Float64Array(this.data.rowLower.length), 1);
  }
}
