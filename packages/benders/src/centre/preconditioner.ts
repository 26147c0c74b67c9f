import { rowCount, type SparseRows } from '@centrecut/program';

/** The most coordinates in one exactly factored cluster. */
const LARGEST_CLUSTER = 96;

/** Joins coordinates that share a row, short rows first, for as long as the clusters stay small. */
function clustersOf(size: number, matrices: readonly SparseRows[]): number[][] {
  const clusterOf = Array.from({ length: size }, (_, j) => [j]);
  const rows = matrices.flatMap(({ starts, indices }) =>
    Array.from(starts.subarray(1), (end, row) => indices.subarray(starts[row], end)),
  );
  for (const row of rows.filter(({ length }) => length > 1).sort((a, b) => a.length - b.length)) {
    const parts = new Set(Array.from(row, (j) => clusterOf[j]));
    if (parts.size === 1 || [...parts].reduce((sum, part) => sum + part.length, 0) > LARGEST_CLUSTER) continue;
    const joined = [...parts].flat();
    for (const j of joined) clusterOf[j] = joined;
  }
  return [...new Set(clusterOf)];
}

/**
 * Σ weight × row × rowᵀ over the rows of some matrices, cut into small clusters of coordinates, each with its Cholesky
 * factor. A planning master falls apart into about one cluster for each asset, so little is lost in the cutting.
 */
export class Preconditioner {
  /** The coordinates, cluster by cluster; a cluster's lower triangle starts at its `offsets`. */
  private readonly order: Int32Array;
  private readonly firsts: Int32Array;
  private readonly offsets: Int32Array;
  private readonly clusterOf: Int32Array;
  private readonly placeOf: Int32Array;
  private readonly factors: Float64Array;
  private readonly work = new Float64Array(LARGEST_CLUSTER);

  constructor(
    size: number,
    private readonly matrices: readonly SparseRows[],
  ) {
    const clusters = clustersOf(size, matrices);
    this.order = Int32Array.from(clusters.flat());
    this.firsts = new Int32Array(clusters.length + 1);
    this.offsets = new Int32Array(clusters.length + 1);
    this.clusterOf = new Int32Array(size);
    this.placeOf = new Int32Array(size);
    clusters.forEach((cluster, c) => {
      this.firsts[c + 1] = this.firsts[c] + cluster.length;
      this.offsets[c + 1] = this.offsets[c] + (cluster.length * (cluster.length + 1)) / 2;
      cluster.forEach((j, place) => {
        this.clusterOf[j] = c;
        this.placeOf[j] = place;
      });
    });
    this.factors = new Float64Array(this.offsets[clusters.length]);
  }

  /** `weights` has a list for each matrix, with a weight for each of its rows. */
  factor(weights: readonly Float64Array[]): void {
    this.factors.fill(0);
    this.matrices.forEach((matrix, m) => this.assemble(matrix, weights[m]));
    for (let c = 0; c + 1 < this.firsts.length; c++)
      this.cholesky(this.offsets[c], this.firsts[c + 1] - this.firsts[c]);
  }

  solve(residual: Float64Array, result: Float64Array): void {
    const { factors, order, work } = this;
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

  private assemble(matrix: SparseRows, weights: Float64Array): void {
    const { starts, indices, values } = matrix;
    const { factors, clusterOf, placeOf, offsets } = this;
    for (let row = 0; row < rowCount(matrix); row++) {
      const long = starts[row + 1] - starts[row] > LARGEST_CLUSTER;
      for (let a = starts[row]; a < starts[row + 1]; a++) {
        const cluster = clusterOf[indices[a]];
        const place = placeOf[indices[a]];
        const at = offsets[cluster] + (place * (place + 1)) / 2;
        const scaled = weights[row] * values[a];
        for (let b = long ? a : starts[row]; b < (long ? a + 1 : starts[row + 1]); b++) {
          if (clusterOf[indices[b]] === cluster && placeOf[indices[b]] <= place)
            factors[at + placeOf[indices[b]]] += scaled * values[b];
        }
      }
    }
  }

  /** In place, with each diagonal entry stored as its reciprocal. */
  private cholesky(offset: number, size: number): void {
    const { factors } = this;
    for (let i = 0, row = offset; i < size; row += ++i) {
      for (let j = 0, other = offset; j <= i; other += ++j) {
        let sum = factors[row + j];
        for (let k = 0; k < j; k++) sum -= factors[row + k] * factors[other + k];
        // A pivot lost to cancellation is lifted: the factor only has to be positive definite.
        factors[row + j] =
          j < i ? sum * factors[other + j] : 1 / Math.sqrt(Math.max(sum, 1e-14 * factors[row + i], 1e-300));
      }
    }
  }
}
