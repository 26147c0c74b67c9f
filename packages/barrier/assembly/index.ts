// The barrier method's arithmetic, in AssemblyScript. An instance holds one part; ../src/kernel.ts sets up its arrays.
import { Doubles, Integers } from '../../program/assembly/lists';
import { Factors } from './factors';
import { Entries, Iterate } from './iterate';
import { Sides } from './sides';

export { doubles, integers } from '../../program/assembly/lists';

let factors!: Factors;
let iterate!: Iterate;

export function newSides(sign: f64, places: Integers, origins: Doubles, own: Doubles, other: Doubles): Sides {
  return new Sides(sign, places, origins, own, other);
}

export function newEntries(rows: Integers, columns: Integers, values: Doubles, targets: Integers): Entries {
  return new Entries(rows, columns, values, targets);
}

export function openIterate(
  entries: Entries,
  columns: Sides,
  rows: Sides,
  signs: Doubles,
  diagonal: Integers,
  given: Doubles,
  point: Doubles,
  residuals: Doubles,
  vector: Doubles,
  report: Doubles,
): void {
  iterate = new Iterate(entries, columns, rows, signs, diagonal, given, point, residuals, vector, report);
}

export function openFactors(
  leaves: i32,
  singles: i32,
  eliminated: i32,
  tallest: i32,
  widest: i32,
  firsts: Integers,
  rowStarts: Integers,
  rows: Integers,
  valueStarts: Integers,
  supernodeOf: Integers,
  signs: Doubles,
  values: Doubles,
): void {
  factors = new Factors(
    leaves,
    singles,
    eliminated,
    tallest,
    widest,
    firsts,
    rowStarts,
    rows,
    valueStarts,
    supernodeOf,
    signs,
    values,
  );
}

/** Writes over `rows` where each entry between two places lies among the factor's values. */
export function locate(rows: Integers, columns: Integers): void {
  for (let k = 0; k < rows.length; k++) rows[k] = factors.entryAt(min(rows[k], columns[k]), max(rows[k], columns[k]));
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

export function assemble(values: Doubles, onColumns: f64, onRows: f64): void {
  iterate.assemble(values, onColumns, onRows);
}

export function multiply(): void {
  iterate.multiply();
}

export function measure(): void {
  iterate.measure();
}

export function meet(afresh: bool): void {
  iterate.meet(afresh);
}

export function correct(mu: f64): void {
  iterate.correct(mu);
}

export function centre(mu: f64, primal: f64, dual: f64): void {
  iterate.centre(mu, primal, dual);
}

export function assess(larger: f64, smaller: f64): void {
  iterate.assess(larger, smaller);
}

export function take(primal: f64, dual: f64): void {
  iterate.take(primal, dual);
}

export function move(primal: f64, dual: f64): void {
  iterate.move(primal, dual);
}
