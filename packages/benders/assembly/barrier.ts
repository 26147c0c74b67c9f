import { copy, dot, Doubles, doubles, SparseLines, wipe } from '../../program/assembly/lists';
import { Covariance } from './covariance';
import { Group } from './group';
import { NewtonSystem } from './newton-system';
import { Preconditioner } from './preconditioner';

/** Multipliers stay within this factor of their value on the central path. */
const DUAL_LEEWAY = 100;

/**
 * The barrier's weight on the master's own rows and bounds, against 1 on cuts. Most candidates are never built, and at
 * full weight the room that each keeps from zero would use up the level. Half or twice this takes a tenth more iterations.
 */
const ROW_WEIGHT = 0.3;

/** constants + matrix·z. */
export class AffineMap {
  constructor(
    public constants: Doubles,
    public matrix: SparseLines,
  ) {}

  apply(z: Doubles, result: Doubles): void {
    for (let row = 0; row < result.length; row++) result[row] = this.constants[row] + this.matrix.dot(row, z);
  }
}

/** A multiplier of 0 is one that is not yet known. */
function nearPath(duals: Doubles, slacks: Doubles, count: i32, mu: f64): void {
  for (let i = 0; i < count; i++) {
    const central = mu / slacks[i];
    if (duals[i] === 0) duals[i] = central;
    else if (duals[i] * DUAL_LEEWAY < central) duals[i] = central / DUAL_LEEWAY;
    else if (duals[i] > central * DUAL_LEEWAY) duals[i] = central * DUAL_LEEWAY;
  }
}

/** Minimises f·x + Σ θ − μ Σ log(θ − cut) − μ Σ log(slack) by primal-dual Newton steps, with θ eliminated. */
export class Barrier {
  groups: Group[];
  mu: f64 = 1;
  /** f·x + Σ θ. */
  objective: f64 = 0;
  private covariance: Covariance;
  private system: NewtonSystem;
  private rowSlacks: Doubles;
  private rowDuals: Doubles;
  private rowChanges: Doubles;
  private x: Doubles;
  private dx: Doubles;
  private dz: Doubles;
  private descent: Doubles;
  private savedZ: Doubles;
  private savedDuals: Doubles;

  constructor(
    private cost: Doubles,
    private toPoint: AffineMap,
    private rows: AffineMap,
    preconditioner: Preconditioner,
    private z: Doubles,
  ) {
    const groups: Group[] = [];
    const covariance = new Covariance(groups, cost.length);
    this.groups = groups;
    this.covariance = covariance;
    this.system = new NewtonSystem(rows.matrix, toPoint.matrix, covariance, preconditioner, z.length);
    this.rowSlacks = doubles(rows.constants.length);
    this.rowDuals = doubles(rows.constants.length);
    this.rowChanges = doubles(rows.constants.length);
    this.x = doubles(cost.length);
    this.dx = doubles(cost.length);
    this.dz = doubles(z.length);
    this.descent = doubles(z.length);
    this.savedZ = doubles(z.length);
    this.savedDuals = doubles(rows.constants.length);
  }

  /** After the cuts, the rows' constants or z have changed. `setMu` must follow. */
  evaluate(): void {
    this.toPoint.apply(this.z, this.x);
    this.rows.apply(this.z, this.rowSlacks);
    for (let g = 0; g < this.groups.length; g++) this.groups[g].evaluate(this.x);
  }

  setMu(mu: f64): void {
    this.mu = mu;
    this.objective = dot(this.cost, this.x);
    nearPath(this.rowDuals, this.rowSlacks, this.rowDuals.length, ROW_WEIGHT * mu);
    for (let g = 0; g < this.groups.length; g++) {
      const group = this.groups[g];
      this.objective += group.settleTheta(mu, 0, group.slacks);
      nearPath(group.duals, group.slacks, group.count, mu);
    }
  }

  save(): void {
    copy(this.z, this.savedZ);
    copy(this.rowDuals, this.savedDuals);
    for (let g = 0; g < this.groups.length; g++) this.groups[g].save();
  }

  /** `evaluate` must follow. */
  restore(): void {
    copy(this.savedZ, this.z);
    copy(this.savedDuals, this.rowDuals);
    for (let g = 0; g < this.groups.length; g++) this.groups[g].restore();
  }

  /** One Newton step with an exact line search. Returns the squared decrement: how far the start was from the path. */
  step(roughness: f64): f64 {
    const dz = this.dz;
    const dx = this.dx;
    this.linearise();
    this.system.solve(this.descent, roughness, dz);
    const decrement = dot(this.descent, dz);
    if (!(decrement > 0)) return 0;
    for (let column = 0; column < dx.length; column++) dx[column] = this.toPoint.matrix.dot(column, dz);
    for (let row = 0; row < this.rowChanges.length; row++) this.rowChanges[row] = this.rows.matrix.dot(row, dz);
    for (let g = 0; g < this.groups.length; g++) this.groups[g].times(dx, this.groups[g].changes);
    const length = this.lineSearch(this.mu * decrement);
    this.moveDuals(min(1, max(length, 0.5)));
    for (let j = 0; j < dz.length; j++) this.z[j] += length * dz[j];
    for (let column = 0; column < dx.length; column++) this.x[column] += length * dx[column];
    for (let row = 0; row < this.rowSlacks.length; row++) this.rowSlacks[row] += length * this.rowChanges[row];
    for (let g = 0; g < this.groups.length; g++) {
      const group = this.groups[g];
      for (let i = 0; i < group.count; i++) group.values[i] += length * group.changes[i];
    }
    this.setMu(this.mu);
    return decrement;
  }

  /** Minus the gradient, and the Hessian, both over μ. */
  private linearise(): void {
    const mu = this.mu;
    const slopes = this.dx;
    for (let column = 0; column < slopes.length; column++) slopes[column] = this.cost[column] / mu;
    let at = this.covariance.reset();
    // One pass, since a group's slopes stay in the cache.
    for (let g = 0; g < this.groups.length; g++) {
      const group = this.groups[g];
      const columns = group.columns;
      for (let i = 0; i < group.count; i++) group.work[i] = 1 / group.slacks[i];
      const mixed = group.mix();
      for (let k = 0; k < columns.length; k++) slopes[columns[k]] += mixed[k];
      at = this.covariance.take(group, mu, at);
    }
    wipe(this.descent, 0);
    for (let column = 0; column < slopes.length; column++)
      this.toPoint.matrix.addTo(column, -slopes[column], this.descent);
    for (let row = 0; row < this.rowSlacks.length; row++) {
      const inverse = 1 / this.rowSlacks[row];
      this.rows.matrix.addTo(row, ROW_WEIGHT * inverse, this.descent);
      this.system.rowWeights[row] = (this.rowDuals[row] * inverse) / mu;
    }
  }

  private moveDuals(length: f64): void {
    const mu = this.mu;
    for (let row = 0; row < this.rowDuals.length; row++) {
      const dual = this.rowDuals[row];
      this.rowDuals[row] += length * ((ROW_WEIGHT * mu - dual * this.rowChanges[row]) / this.rowSlacks[row] - dual);
    }
    for (let g = 0; g < this.groups.length; g++) {
      const group = this.groups[g];
      const duals = group.duals;
      let total: f64 = 0;
      let rise: f64 = 0;
      for (let i = 0; i < group.count; i++) {
        total += duals[i] / group.slacks[i];
        rise += (duals[i] / group.slacks[i]) * group.changes[i];
      }
      for (let i = 0; i < group.count; i++)
        duals[i] += length * ((mu - duals[i] * (rise / total - group.changes[i])) / group.slacks[i] - duals[i]);
    }
  }

  private slopeAt(length: f64): f64 {
    const rowSlacks = this.rowSlacks;
    const rowChanges = this.rowChanges;
    let pull: f64 = 0;
    for (let row = 0; row < rowSlacks.length; row++)
      pull -= rowChanges[row] / (rowSlacks[row] + length * rowChanges[row]);
    pull *= ROW_WEIGHT;
    for (let g = 0; g < this.groups.length; g++) {
      const group = this.groups[g];
      group.settleTheta(this.mu, length, group.work);
      for (let i = 0; i < group.count; i++) pull += group.changes[i] / group.work[i];
    }
    return dot(this.cost, this.dx) + this.mu * pull;
  }

  /** The length at which the barrier stops falling, by bisection on its slope. */
  private lineSearch(firstFall: f64): f64 {
    let wall: f64 = Infinity;
    for (let row = 0; row < this.rowSlacks.length; row++)
      if (this.rowSlacks[row] < -wall * this.rowChanges[row]) wall = -this.rowSlacks[row] / this.rowChanges[row];
    let low: f64 = 0;
    let high = 0.99 * wall;
    let length = min(1, 0.9 * high);
    for (let trial = 0; trial < 40; trial++) {
      const slope = this.slopeAt(length);
      if (abs(slope) < 0.1 * firstFall) return length;
      if (slope < 0) low = length;
      else high = length;
      if (high - low < 0.02 * low) break;
      length = min(4 * length, low > 0 ? (low + high) / 2 : high / 3);
    }
    return low;
  }
}
