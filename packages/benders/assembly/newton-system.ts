import { copy, dot, Doubles, doubles, SparseLines, wipe } from '../../program/assembly/lists';
import { Covariance } from './covariance';
import { Preconditioner } from './preconditioner';

/** The covariance's diagonal overstates its curvature in most directions. */
const DIAGONAL_SHARE = 0.1;
const MOST_PRODUCTS = 150;

/** The barrier's Hessian in the interior's coordinates: the weighted rows, and the covariance of each group's cuts. */
export class NewtonSystem {
  rowWeights: Doubles;
  /** Most rows are bounds, which only add to the diagonal. */
  private diagonal: Doubles;
  private longRows: i32[] = [];
  /** The master columns that both move and curve. */
  private curved: i32[] = [];
  private dx: Doubles;
  private pulls: Doubles;
  private residual: Doubles;
  private preconditioned: Doubles;
  private direction: Doubles;
  private product: Doubles;

  constructor(
    private rows: SparseLines,
    private toPoint: SparseLines,
    private covariance: Covariance,
    private preconditioner: Preconditioner,
    size: i32,
  ) {
    this.rowWeights = doubles(rows.count);
    this.diagonal = doubles(size);
    this.dx = doubles(toPoint.count);
    this.pulls = doubles(toPoint.count);
    this.residual = doubles(size);
    this.preconditioned = doubles(size);
    this.direction = doubles(size);
    this.product = doubles(size);
  }

  /**
   * Conjugate gradients, until a step gains less than the share `enough` of the average gain so far (Nash and Sofer's
   * rule). The result is rough, but always has a positive product with `descent`.
   */
  solve(descent: Doubles, enough: f64, result: Doubles): void {
    const residual = this.residual;
    const preconditioned = this.preconditioned;
    const direction = this.direction;
    const product = this.product;
    const size = descent.length;
    this.prepare();
    wipe(result, 0);
    wipe(direction, 0);
    copy(descent, residual);
    let previous: f64 = Infinity;
    let gained: f64 = 0;
    for (let step = 1; step <= MOST_PRODUCTS; step++) {
      this.preconditioner.solve(residual, preconditioned);
      const current = dot(residual, preconditioned);
      const kept = current / previous;
      for (let j = 0; j < size; j++) direction[j] = preconditioned[j] + kept * direction[j];
      this.times(direction, product);
      const length = current / dot(direction, product);
      if (!(length > 0 && length < Infinity)) break;
      for (let j = 0; j < size; j++) {
        result[j] += length * direction[j];
        residual[j] -= length * product[j];
      }
      gained += length * current;
      if (step * length * current < enough * gained) break;
      previous = current;
    }
  }

  private prepare(): void {
    const rows = this.rows;
    const variances = this.covariance.diagonal;
    this.preconditioner.reset();
    this.preconditioner.addRows(rows, this.rowWeights, 1);
    this.preconditioner.addRows(this.toPoint, variances, DIAGONAL_SHARE);
    this.preconditioner.factor();
    wipe(this.diagonal, 0);
    wipe(this.dx, 0);
    this.longRows.length = 0;
    this.curved.length = 0;
    for (let row = 0; row < rows.count; row++) {
      const k = rows.starts[row];
      if (rows.starts[row + 1] !== k + 1) this.longRows.push(row);
      else this.diagonal[rows.indices[k]] += this.rowWeights[row] * rows.values[k] * rows.values[k];
    }
    for (let column = 0; column < variances.length; column++) if (variances[column] > 0) this.curved.push(column);
  }

  private times(dz: Doubles, result: Doubles): void {
    const rows = this.rows;
    const toPoint = this.toPoint;
    const longRows = this.longRows;
    const curved = this.curved;
    const diagonal = this.diagonal;
    for (let j = 0, size = result.length; j < size; j++) result[j] = diagonal[j] * dz[j];
    for (let r = 0, count = longRows.length; r < count; r++) {
      const row = longRows[r];
      rows.addTo(row, this.rowWeights[row] * rows.dot(row, dz), result);
    }
    for (let c = 0, count = curved.length; c < count; c++) this.dx[curved[c]] = toPoint.dot(curved[c], dz);
    wipe(this.pulls, 0);
    this.covariance.addTimes(this.dx, this.pulls);
    for (let c = 0, count = curved.length; c < count; c++) toPoint.addTo(curved[c], this.pulls[curved[c]], result);
  }
}
