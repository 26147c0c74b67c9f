// The block simplex, in AssemblyScript. It holds one LP at a time; ../src/simplex.ts writes and reads its arrays.
import { DualSimplex, Outcome } from './dual-simplex';
import { Vertex } from './vertex';

let simplex!: DualSimplex;

/** Makes room for an LP of this size, in place of the last. */
export function open(width: i32, height: i32, entries: i32): void {
  heap.reset();
  simplex = new DualSimplex(new Vertex(width, height, entries));
}

/** Where an array lies, by its place in this list. */
export function address(array: i32): usize {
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

export function takeMatrix(): void {
  simplex.vertex.transposeRows();
}

export function takeCosts(scale: f64): void {
  simplex.scaleAndPerturbCosts(scale);
}

export function takeBasis(): bool {
  return simplex.vertex.factor();
}

export function solve(): Outcome {
  return simplex.solve();
}
