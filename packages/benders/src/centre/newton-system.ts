import { rowCount, type SparseRows } from '@centrecut/program';
import { conjugateGradients } from './conjugate-gradients.ts';
import type { CutMatrix } from './cut-matrix.ts';
import { Preconditioner } from './preconditioner.ts';

/** The covariance's diagonal overstates its curvature in most directions. */
const DIAGONAL_SHARE = 0.1;

function rowsWhere(matrix: SparseRows, test: (length: number, row: number) => boolean): Int32Array {
  const all = Int32Array.from({ length: rowCount(matrix) }, (_, row) => row);
  return all.filter((row) => test(matrix.starts[row + 1] - matrix.starts[row], row));
}

/** result[row] = row · vector, for these rows. */
function gather(
  { starts, indices, values }: SparseRows,
  rows: Int32Array,
  vector: Float64Array,
  result: Float64Array,
): void {
  for (let r = 0; r < rows.length; r++) {
    const row = rows[r];
    let sum = 0;
    for (let k = starts[row], end = starts[row + 1]; k < end; k++) sum += values[k] * vector[indices[k]];
    result[row] = sum;
  }
}

/** result += Σ factors[row] × row, over these rows. */
function scatter(
  { starts, indices, values }: SparseRows,
  rows: Int32Array,
  factors: Float64Array,
  result: Float64Array,
): void {
  for (let r = 0; r < rows.length; r++) {
    const row = rows[r];
    const factor = factors[row];
    for (let k = starts[row], end = starts[row + 1]; k < end; k++) result[indices[k]] += factor * values[k];
  }
}

/** The barrier's Hessian in the interior's coordinates: the weighted rows, and the covariance of each group's cuts. */
export class NewtonSystem {
  private readonly preconditioner: Preconditioner;
  /** Most rows are bounds, which only add to the diagonal. */
  private readonly boundRows: Int32Array;
  private readonly longRows: Int32Array;
  /** The master columns that both move and appear in cuts. */
  private readonly curved: Int32Array;

  constructor(
    private readonly rows: SparseRows,
    private readonly toPoint: SparseRows,
    private readonly cuts: CutMatrix,
    groupLinks: readonly Int32Array[],
  ) {
    const linked = new Set(groupLinks.flatMap((links) => [...links]));
    this.preconditioner = new Preconditioner(rows.numCols, [rows, toPoint]);
    this.boundRows = rowsWhere(rows, (length) => length === 1);
    this.longRows = rowsWhere(rows, (length) => length > 1);
    this.curved = rowsWhere(toPoint, (length, column) => length > 0 && linked.has(column));
  }

  /** The Newton direction, roughly, for these weights on rows and cuts. */
  solve(descent: Float64Array, rowWeights: Float64Array, cutWeights: Float64Array): Float64Array {
    const { rows, toPoint, cuts, longRows, curved, preconditioner } = this;
    preconditioner.factor([rowWeights, cuts.variances(cutWeights).map((variance) => DIAGONAL_SHARE * variance)]);
    const diagonal = new Float64Array(descent.length);
    for (const row of this.boundRows) {
      diagonal[rows.indices[rows.starts[row]]] += rowWeights[row] * rows.values[rows.starts[row]] ** 2;
    }
    const [dx, pulls] = [0, 1].map(() => new Float64Array(rowCount(toPoint)));
    const pushes = new Float64Array(rowWeights.length);
    const times = (dz: Float64Array, result: Float64Array): void => {
      for (let j = 0; j < result.length; j++) result[j] = diagonal[j] * dz[j];
      gather(rows, longRows, dz, pushes);
      for (let r = 0; r < longRows.length; r++) pushes[longRows[r]] *= rowWeights[longRows[r]];
      scatter(rows, longRows, pushes, result);
      gather(toPoint, curved, dz, dx);
      cuts.addCovarianceTimes(cutWeights, dx, pulls.fill(0));
      scatter(toPoint, curved, pulls, result);
    };
    return conjugateGradients(times, (residual, result) => preconditioner.solve(residual, result), descent);
  }
}
