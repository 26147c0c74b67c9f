import { Doubles, doubles, Integers, integers, SparseLines, wipe } from '../../program/assembly/lists';

/** A longer row adds only to the diagonal. */
const LONGEST_ROW = 96;

/**
 * Σ weight × row × rowᵀ over the rows of some matrices, cut into small clusters of coordinates, each with its Cholesky
 * factor. A planning master falls apart into about one cluster for each asset, so little is lost in the cutting.
 */
export class Preconditioner {
  /** Where each cluster's lower triangle starts. */
  private offsets: Integers;
  private clusterOf: Integers;
  private placeOf: Integers;
  private factors: Doubles;
  private work: Doubles;

  /** `order` lists the coordinates cluster by cluster, each cluster from its place in `firsts`. */
  constructor(
    private order: Integers,
    private firsts: Integers,
  ) {
    const offsets = integers(firsts.length);
    const clusterOf = integers(order.length);
    const placeOf = integers(order.length);
    for (let c = 0; c + 1 < firsts.length; c++) {
      const size = firsts[c + 1] - firsts[c];
      offsets[c + 1] = offsets[c] + (size * (size + 1)) / 2;
      for (let place = 0; place < size; place++) {
        clusterOf[order[firsts[c] + place]] = c;
        placeOf[order[firsts[c] + place]] = place;
      }
    }
    this.offsets = offsets;
    this.clusterOf = clusterOf;
    this.placeOf = placeOf;
    this.factors = doubles(offsets[firsts.length - 1]);
    this.work = doubles(order.length);
  }

  reset(): void {
    wipe(this.factors, 0);
  }

  addRows(matrix: SparseLines, weights: Doubles, share: f64): void {
    const starts = matrix.starts;
    const indices = matrix.indices;
    const values = matrix.values;
    const clusterOf = this.clusterOf;
    const placeOf = this.placeOf;
    for (let row = 0; row < matrix.count; row++) {
      if (weights[row] === 0) continue;
      const long = starts[row + 1] - starts[row] > LONGEST_ROW;
      for (let a = starts[row]; a < starts[row + 1]; a++) {
        const cluster = clusterOf[indices[a]];
        const place = placeOf[indices[a]];
        const at = this.offsets[cluster] + ((place * (place + 1)) >> 1);
        const scaled = share * weights[row] * values[a];
        for (let b = long ? a : starts[row], end = long ? a + 1 : starts[row + 1]; b < end; b++) {
          if (clusterOf[indices[b]] === cluster && placeOf[indices[b]] <= place)
            this.factors[at + placeOf[indices[b]]] += scaled * values[b];
        }
      }
    }
  }

  factor(): void {
    for (let c = 0; c + 1 < this.firsts.length; c++)
      this.cholesky(this.offsets[c], this.firsts[c + 1] - this.firsts[c]);
  }

  solve(residual: Doubles, result: Doubles): void {
    const factors = this.factors;
    const order = this.order;
    const work = this.work;
    for (let c = 0; c + 1 < this.firsts.length; c++) {
      const first = this.firsts[c];
      const size = this.firsts[c + 1] - first;
      let row = this.offsets[c];
      for (let i = 0; i < size; row += ++i) {
        let sum = residual[order[first + i]];
        for (let k = 0; k < i; k++) sum -= factors[row + k] * work[k];
        work[i] = sum * factors[row + i];
      }
      for (let i = size - 1; i >= 0; i--) {
        row -= i + 1;
        const value = work[i] * factors[row + i];
        for (let k = 0; k < i; k++) work[k] -= factors[row + k] * value;
        result[order[first + i]] = value;
      }
    }
  }

  /** In place, with each diagonal entry stored as its reciprocal. */
  private cholesky(offset: i32, size: i32): void {
    const factors = this.factors;
    for (let i = 0, row = offset; i < size; row += ++i) {
      for (let j = 0, other = offset; j <= i; other += ++j) {
        let sum = factors[row + j];
        for (let k = 0; k < j; k++) sum -= factors[row + k] * factors[other + k];
        // A pivot lost to cancellation is lifted: the factor only has to be positive definite.
        factors[row + j] = j < i ? sum * factors[other + j] : 1 / sqrt(max(max(sum, 1e-14 * factors[row + i]), 1e-300));
      }
    }
  }
}
