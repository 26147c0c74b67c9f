/*
 * The Newton centre's arithmetic, in AssemblyScript. An instance holds one barrier; ../src/centre/barrier.ts feeds it.
 *
 * The problem. Over the master's columns x and a θ for each group of blocks, minimise
 *     f·x + Σ θ − μ Σ log(θ − cut) − w μ Σ log(slack of the master's own rows and bounds).
 * Its minimisers form the master's central path, and each is a weighted analytic centre of the level set through it.
 *
 * Zhang, Heir, Nisi and Tomasgard find such a centre with a general interior-point solver, cold. This starts warm.
 *
 * The method, for one primal-dual Newton step (barrier.ts):
 *   1. Eliminate each θ, as the root of Σ μ / (θ − cut) = 1 (group.ts). The group then adds the weighted mean of its
 *      cuts' slopes to the gradient, and their weighted covariance to the Hessian (covariance.ts).
 *   2. Solve for the direction by conjugate gradients, cut short by the rule of Nash and Sofer, 1990 (newton-system.ts).
 *      The preconditioner is the Cholesky factor of each small cluster of coordinates (preconditioner.ts).
 *   3. Search along the direction, and move the multipliers.
 *
 * Symbols.
 *   z          the free coordinates that are left once equations and forced variables are eliminated
 *   toPoint    the affine map from z to x
 *   rows       the affine map from z to the slacks, all of which stay positive
 *   μ, w       the barrier parameter, and ROW_WEIGHT
 *   decrement  Newton's, squared: how far a point is from the central path
 *
 * Memory. Nothing is freed or bounds-checked. The caller gets an array from `allocateDoubles` or `allocateIntegers`,
 * fills it, and passes its address. The barrier keeps those arrays, so the caller reads z, and widens its box, in place.
 * A group's slopes lie in pages of four cuts, interleaved for SIMD (pages.ts). Any call may grow the memory, which
 * empties the caller's views of it.
 */
import { Doubles, Integers, SparseLines } from '../../program/assembly/lists';
import { AffineMap, Barrier } from './barrier';
import { Group } from './group';
import { Preconditioner } from './preconditioner';

export { doubles as allocateDoubles, integers as allocateIntegers } from '../../program/assembly/lists';

let barrier!: Barrier;

export function createAffineMap(constants: Doubles, starts: Integers, indices: Integers, values: Doubles): AffineMap {
  return new AffineMap(constants, new SparseLines(starts, indices, values));
}

/** `order` lists the coordinates cluster by cluster, each from its place in `firsts`. `z` is strictly inside. */
export function createBarrier(
  cost: Doubles,
  toPoint: AffineMap,
  rows: AffineMap,
  order: Integers,
  firsts: Integers,
  z: Doubles,
): void {
  barrier = new Barrier(cost, toPoint, rows, new Preconditioner(order, firsts), z);
}

/** Returns where the slopes of the group's next cut are to be put. */
export function addGroup(columns: Integers): Doubles {
  const group = new Group(columns);
  barrier.groups.push(group);
  return group.local;
}

export function addCut(group: i32, constant: f64): void {
  barrier.groups[group].addCut(constant);
}

export function cutMultipliers(group: i32): Doubles {
  return barrier.groups[group].duals;
}

/** After the cuts, the box or z have changed. `setMu` must follow. */
export function updateSlacks(): void {
  barrier.evaluate();
}

export function setMu(mu: f64): void {
  barrier.setMu(mu);
}

/** Returns the decrement before the step. */
export function newtonStep(roughness: f64): f64 {
  return barrier.step(roughness);
}

/** f·x + Σ θ. */
export function masterObjective(): f64 {
  return barrier.objective;
}

export function savePoint(): void {
  barrier.save();
}

export function restorePoint(): void {
  barrier.restore();
}
