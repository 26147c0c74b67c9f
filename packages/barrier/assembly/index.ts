// The sparse factorisation, in AssemblyScript. It holds one matrix; ../src/factor/factors.ts writes and reads its arrays.
import { Doubles, Integers } from '../../program/assembly/lists';
import { Factors } from './factors';

export { doubles, integers } from '../../program/assembly/lists';

let factors!: Factors;

export function open(
  singles: i32,
  eliminated: i32,
  tallest: i32,
  widest: i32,
  firsts: Integers,
  rowStarts: Integers,
  rows: Integers,
  valueStarts: Integers,
  targets: Integers,
  supernodeOf: Integers,
  signs: Doubles,
  values: Doubles,
): void {
  factors = new Factors(
    singles,
    eliminated,
    tallest,
    widest,
    firsts,
    rowStarts,
    rows,
    valueStarts,
    targets,
    supernodeOf,
    signs,
    values,
  );
}

export function factor(): void {
  factors.factor();
}

export function forward(x: Doubles): void {
  factors.forward(x);
}

export function backward(x: Doubles): void {
  factors.backward(x);
}
