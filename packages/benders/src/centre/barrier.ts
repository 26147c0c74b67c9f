import { dot, rowDot, RowWriter, transpose, type SparseRows } from '@centrecut/program';
import type { MasterCut } from '../cut-store.ts';
import type { MasterShape } from '../master/master-rows.ts';
import { CutMatrix } from './cut-matrix.ts';
import { apply, type AffineMap, type Interior } from './interior.ts';
import { NewtonSystem } from './newton-system.ts';

/** Multipliers stay within this factor of their value on the central path. */
const DUAL_LEEWAY = 100;

/**
 * The barrier's weight on the master's own rows and bounds, against 1 on cuts. Most candidates are never built, and at
 * full weight the room that each keeps from zero would use up the level.
 */
const ROW_WEIGHT = 0.3;

function multiply(matrix: SparseRows, vector: Float64Array, result: Float64Array): Float64Array {
  for (let row = 0; row < result.length; row++) result[row] = rowDot(matrix, row, vector);
  return result;
}

/**
 * Writes each cut's slack θ − value, for the θ of each group at which Σ μ/slack = 1, and returns Σ θ.
 */
function settleThetas(values: Float64Array, starts: Int32Array, mu: number, slacks: Float64Array): number {
  let sum = 0;
  for (let g = 0; g + 1 < starts.length; g++) {
    const [first, end] = [starts[g], starts[g + 1]];
    let top = -Infinity;
    for (let i = first; i < end; i++) if (values[i] > top) top = values[i];
    // Newton on 1/Σ(1/slack), which is concave in θ, rises to the root from here.
    let above = mu;
    for (let step = 0; step < 30; step++) {
      let inverses = 0;
      let squares = 0;
      for (let i = first; i < end; i++) {
        const inverse = 1 / (above + (top - values[i]));
        inverses += inverse;
        squares += inverse * inverse;
      }
      const change = ((mu * inverses - 1) * inverses) / squares;
      above += change;
      if (change < 1e-5 * above) break;
    }
    for (let i = first; i < end; i++) slacks[i] = above + (top - values[i]);
    sum += top + above;
  }
  return sum;
}

/** The interior's own slacks, and for each side of a coordinate that has no bound an artificial one, at distance 0. */
function withBox({ slacks, columns }: Interior): AffineMap {
  const { starts, indices, values } = slacks.matrix;
  const rows = new RowWriter();
  const bounded = new Set<number>();
  for (let row = 0; row < slacks.constants.length; row++) {
    rows.addFrom(slacks.matrix, row);
    rows.endRow();
    if (starts[row + 1] - starts[row] === 1) bounded.add(Math.sign(values[starts[row]]) * (indices[starts[row]] + 1));
  }
  for (let j = 0; j < columns.length; j++) {
    for (const side of [1, -1].filter((sign) => !bounded.has(sign * (j + 1)))) {
      rows.add(j, side);
      rows.endRow();
    }
  }
  const matrix = rows.finish(columns.length);
  const constants = new Float64Array(matrix.starts.length - 1);
  constants.set(slacks.constants);
  return { constants, matrix };
}

/**
 * Minimises f·x + Σ θ − μ Σ log(θ − cut) − μ Σ log(slack) by primal-dual Newton steps, with θ eliminated. The
 * minimisers form the master's central path, and each is the analytic centre of the level set through it.
 */
export class Barrier {
  mu = 1;
  /** f·x + Σ θ at the current point, the objective's constant included. */
  objective = 0;
  private readonly cuts: CutMatrix;
  private readonly rows: AffineMap;
  private readonly rowsTransposed: SparseRows;
  private readonly toPointTransposed: SparseRows;
  private readonly system: NewtonSystem;
  private rowSlacks: Float64Array = new Float64Array(0);
  private cutValues: Float64Array = new Float64Array(0);
  private cutSlacks: Float64Array = new Float64Array(0);
  private rowDuals: Float64Array;
  private cutDuals: Float64Array = new Float64Array(0);

  constructor(
    private readonly shape: MasterShape,
    readonly interior: Interior,
    private z: Float64Array,
  ) {
    this.cuts = new CutMatrix(shape.groupLinks, interior.toPoint);
    this.rows = withBox(interior);
    this.rowsTransposed = transpose(this.rows.matrix);
    this.toPointTransposed = transpose(interior.toPoint.matrix);
    this.system = new NewtonSystem(this.rows.matrix, interior.toPoint.matrix, this.cuts, shape.groupLinks);
    this.rowDuals = this.rows.constants.map(() => NaN);
  }

  /** Coordinates and θs. */
  get dimension(): number {
    return this.z.length + this.shape.groupLinks.length;
  }

  get point(): Float64Array {
    return apply(this.interior.toPoint, this.z);
  }

  /** Widens the artificial box, which only steers, until it holds x with room to spare. */
  enclose(x: Float64Array): void {
    const first = this.interior.slacks.constants.length;
    const reach = this.interior.columns.reduce(
      (most, j, k) => Math.max(most, Math.abs(x[j]), Math.abs(this.z[k]) / 10),
      1,
    );
    if (2 * reach > this.rows.constants[first]) this.rows.constants.fill(20 * reach, first);
  }

  /** A new cut only raises its θ, so the current point stays inside. */
  addCuts(cuts: readonly MasterCut[]): void {
    const before = this.cuts.starts;
    this.cuts.add(cuts);
    const duals = new Float64Array(this.cuts.count).fill(NaN);
    for (let g = 0; g + 1 < before.length; g++)
      duals.set(this.cutDuals.subarray(before[g], before[g + 1]), this.cuts.starts[g]);
    this.cutDuals = duals;
    this.cutSlacks = new Float64Array(this.cuts.count);
    this.cutValues = this.cuts.times(this.point, true);
    this.rowSlacks = apply(this.rows, this.z);
  }

  setMu(mu: number): void {
    this.mu = mu;
    this.settle();
  }

  /** One Newton step with an exact line search. Returns the squared decrement: how far the start was from the path. */
  step(): number {
    const { mu, rowSlacks, cutSlacks, cuts } = this;
    const rowWeights = this.rowDuals.map((dual, row) => dual / rowSlacks[row]);
    const cutWeights = this.cutDuals.map((dual, i) => dual / cutSlacks[i]);
    const descent = this.descent();
    const dz = this.system.solve(descent, rowWeights, cutWeights);
    const dx = multiply(this.interior.toPoint.matrix, dz, new Float64Array(this.shape.own.cost.length));
    const rowChanges = multiply(this.rows.matrix, dz, new Float64Array(rowSlacks.length));
    const cutChanges = cuts.times(dx, false);
    const slope = -dot(descent, dz);
    if (!(slope < 0)) return 0;
    const length = this.lineSearch(slope, dot(this.shape.own.cost, dx), rowChanges, cutChanges);

    const dualStep = Math.min(1, Math.max(length, 0.5));
    const move = (dual: number, slack: number, weight: number, change: number): number =>
      dual + dualStep * (mu / slack - weight * change - dual);
    this.rowDuals = this.rowDuals.map((dual, row) =>
      move(dual, rowSlacks[row] / ROW_WEIGHT, rowWeights[row], rowChanges[row]),
    );
    for (let g = 0; g + 1 < cuts.starts.length; g++) {
      let total = 0;
      let rise = 0;
      for (let i = cuts.starts[g]; i < cuts.starts[g + 1]; i++) {
        total += cutWeights[i];
        rise += cutWeights[i] * cutChanges[i];
      }
      for (let i = cuts.starts[g]; i < cuts.starts[g + 1]; i++)
        this.cutDuals[i] = move(this.cutDuals[i], cutSlacks[i], cutWeights[i], rise / total - cutChanges[i]);
    }
    for (let j = 0; j < dz.length; j++) this.z[j] += length * dz[j];
    for (let row = 0; row < rowSlacks.length; row++) rowSlacks[row] += length * rowChanges[row];
    for (let i = 0; i < cutChanges.length; i++) this.cutValues[i] += length * cutChanges[i];
    this.settle();
    return -slope / mu;
  }

  private settle(): void {
    const { mu, shape } = this;
    this.objective =
      shape.offset +
      dot(shape.own.cost, this.point) +
      settleThetas(this.cutValues, this.cuts.starts, mu, this.cutSlacks);
    const nearPath = (duals: Float64Array, slacks: Float64Array, weight: number): void => {
      for (let i = 0; i < duals.length; i++) {
        const central = (weight * mu) / slacks[i];
        duals[i] = Number.isNaN(duals[i])
          ? central
          : Math.min(Math.max(duals[i], central / DUAL_LEEWAY), central * DUAL_LEEWAY);
      }
    };
    nearPath(this.rowDuals, this.rowSlacks, ROW_WEIGHT);
    nearPath(this.cutDuals, this.cutSlacks, 1);
  }

  /** Minus the gradient. */
  private descent(): Float64Array {
    const slopes = this.shape.own.cost.slice();
    this.cuts.addWeighted(
      this.cutSlacks.map((slack) => this.mu / slack),
      slopes,
    );
    const pushes = this.rowSlacks.map((slack) => (ROW_WEIGHT * this.mu) / slack);
    return this.z.map((_, j) => rowDot(this.rowsTransposed, j, pushes) - rowDot(this.toPointTransposed, j, slopes));
  }

  /** The length at which the barrier stops falling, by bisection on its slope. */
  private lineSearch(
    firstSlope: number,
    costChange: number,
    rowChanges: Float64Array,
    cutChanges: Float64Array,
  ): number {
    const { mu, rowSlacks, cutValues } = this;
    const values = new Float64Array(cutValues.length);
    const slacks = new Float64Array(cutValues.length);
    const slopeAt = (length: number): number => {
      for (let i = 0; i < values.length; i++) values[i] = cutValues[i] + length * cutChanges[i];
      settleThetas(values, this.cuts.starts, mu, slacks);
      let pull = 0;
      for (let i = 0; i < values.length; i++) pull += cutChanges[i] / slacks[i];
      for (let row = 0; row < rowSlacks.length; row++)
        pull -= (ROW_WEIGHT * rowChanges[row]) / (rowSlacks[row] + length * rowChanges[row]);
      return costChange + mu * pull;
    };
    let wall = Infinity;
    for (let row = 0; row < rowSlacks.length; row++)
      if (rowChanges[row] < 0) wall = Math.min(wall, -rowSlacks[row] / rowChanges[row]);
    let [low, high] = [0, 0.99 * wall];
    let length = Math.min(1, 0.9 * high);
    for (let trial = 0; trial < 40; trial++) {
      const slope = slopeAt(length);
      if (Math.abs(slope) < 0.1 * -firstSlope) return length;
      if (slope < 0) low = length;
      else high = length;
      if (high - low < 0.02 * low) break;
      length = Math.min(4 * length, low > 0 ? (low + high) / 2 : high / 3);
    }
    return low;
  }
}
