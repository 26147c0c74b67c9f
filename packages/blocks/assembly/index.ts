/*
 * The dual simplex method for blocks, in AssemblyScript. It holds one LP at a time; ../src/simplex.ts writes and reads
 * its arrays.
 *
 * The problem. Minimise c·x with [A −I]·x = 0 and lower ≤ x ≤ upper. A has `height` rows and `width` columns. The
 * variables are the columns and then the rows' activities, so a row's bounds are a variable's.
 *
 * The method, for one pivot (dual-simplex.ts):
 *   1. Choose the leaving variable by dual steepest edge: Forrest and Goldfarb, 1992 (leaving-choice.ts).
 *   2. Find its row of B⁻¹, and from that its row of the tableau (tableau-row.ts).
 *   3. Choose the entering variable by the bound-flipping ratio test, with the tolerance of Harris, 1973
 *      (ratio-test.ts). Where there is none, the row of B⁻¹ proves the LP infeasible.
 *   4. Update the values, the reduced costs, the weights, and B = L·U by Forrest and Tomlin, 1972 (factors.ts).
 * There is no phase 1: each nonbasic variable goes to the bound that makes it dual feasible, and a distant bound
 * stands in for a missing one (vertex.ts). The costs are perturbed against stalling, and restored for the last pivots.
 * Every basis on the way is dual feasible, so a solve that is given an allowance can stop early with a true bound.
 *
 * Why not HiGHS: for as many pivots it takes 2.6 times as long on a European run's blocks, and so does this code as
 * TypeScript. Devex pricing takes 40% more pivots, and putting off those through dense rows twice as many.
 * Ordering the columns or a dense row's terms for the cache saves no time.
 *
 * Symbols.
 *   B        the basic variables' columns of [A −I]
 *   slot     a position in the order of elimination, which holds one row and one basic variable
 *   weight   a basic variable's steepest-edge weight: the squared norm of its row of B⁻¹
 *   move     the direction in which a nonbasic variable may leave its bound
 *
 * Memory. `allocate` empties the heap and lays out every array; nothing is freed or bounds-checked. The caller uses
 * these, by their number in `addressOf`, with n = width + height:
 *   0  row starts of A   i32 × (height + 1)  in      5  upper bounds    f64 × n  in
 *   1  column indices    i32 × entries       in      6  basis statuses  u8 × n   in and out
 *   2  entries of A      f64 × entries       in      7  weights         f64 × n  in and out
 *   3  costs             f64 × n             in      8  values          f64 × n  out
 *   4  lower bounds      f64 × n             in      9  reduced costs   f64 × n  out; from `width` on, the row duals
 * The factors can grow during a solve. That may grow the memory, which empties the caller's views of it.
 */
import { DualSimplex, Outcome } from './dual-simplex';
import { Vertex } from './vertex';

let simplex!: DualSimplex;

/** Makes room for an LP of this size, in place of the last. */
export function allocate(width: i32, height: i32, entries: i32): void {
  heap.reset();
  simplex = new DualSimplex(new Vertex(width, height, entries));
}

/** Where an array lies, by its place in this list. */
export function addressOf(array: i32): usize {
  const vertex = simplex.vertex;
  return [
    changetype<usize>(vertex.rows.starts),
    changetype<usize>(vertex.rows.indices),
    changetype<usize>(vertex.rows.values),
    changetype<usize>(simplex.costs),
    changetype<usize>(vertex.lower),
    changetype<usize>(vertex.upper),
    changetype<usize>(vertex.statuses),
    changetype<usize>(simplex.leaving.weights),
    changetype<usize>(vertex.values),
    changetype<usize>(vertex.reducedCosts),
  ][array];
}

/** After A has been written. */
export function transposeMatrix(): void {
  simplex.vertex.transposeRows();
}

/** After the costs have been written. It scales them in place. */
export function scaleAndPerturbCosts(scale: f64): void {
  simplex.scaleAndPerturbCosts(scale);
}

/** After the statuses have been written. False where they are no basis. */
export function factorBasis(): bool {
  return simplex.vertex.factor();
}

/** After the bounds and the weights have been written. With an allowance, in scaled costs, it may stop early. */
export function solveFromBasis(allowance: f64): Outcome {
  return simplex.solve(allowance);
}

/** After an inexact solve: a guess at how far its bound is from the optimum. */
export function shortfall(): f64 {
  return simplex.shortfall;
}
