// The barrier behind the centre, in AssemblyScript. An instance holds one; ../src/centre/barrier.ts is its other half.
import { Doubles, Integers, SparseLines } from '../../program/assembly/lists';
import { AffineMap, Barrier } from './barrier';
import { Group } from './group';
import { Preconditioner } from './preconditioner';

export { doubles, integers } from '../../program/assembly/lists';

let barrier!: Barrier;

export function affineMap(constants: Doubles, starts: Integers, indices: Integers, values: Doubles): AffineMap {
  return new AffineMap(constants, new SparseLines(starts, indices, values));
}

export function open(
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

export function dualsOf(group: i32): Doubles {
  return barrier.groups[group].duals;
}

export function evaluate(): void {
  barrier.evaluate();
}

export function setMu(mu: f64): void {
  barrier.setMu(mu);
}

export function step(roughness: f64): f64 {
  return barrier.step(roughness);
}

export function objective(): f64 {
  return barrier.objective;
}

export function save(): void {
  barrier.save();
}

export function restore(): void {
  barrier.restore();
}
