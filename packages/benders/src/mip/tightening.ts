import { FEASIBILITY_TOLERANCE, type LinearProgram } from '@centrecut/program';

const MOST_PASSES = 6;
/** A continuous bound moves only where it shrinks this much, and then keeps as much room again: it is not to bind. */
const WORTHWHILE = 4;

/** Integer columns' bounds, rounded inwards. */
export function withIntegerBounds<T extends LinearProgram>(lp: T): T {
  const { integer } = lp;
  if (!integer) return lp;
  const colLower = lp.colLower.map((bound, j) => (integer[j] ? Math.ceil(bound - FEASIBILITY_TOLERANCE) + 0 : bound));
  const colUpper = lp.colUpper.map((bound, j) => (integer[j] ? Math.floor(bound + FEASIBILITY_TOLERANCE) : bound));
  return { ...lp, colLower, colUpper };
}

/** The bounds with the integers held at their values in `point`. */
export function withIntegersAt(
  { colLower, colUpper, integer }: LinearProgram,
  point: Float64Array,
): Pick<LinearProgram, 'colLower' | 'colUpper'> {
  const pin = (bounds: Float64Array): Float64Array => bounds.map((bound, j) => (integer?.[j] ? point[j] : bound));
  return { colLower: pin(colLower), colUpper: pin(colUpper) };
}

/** Σ values × x[columns] ≤ limit. */
interface Inequality {
  columns: ArrayLike<number>;
  values: Float64Array;
  sign: number;
  limit: number;
}

function* inequalitiesOf({ cost, matrix, rowLower, rowUpper }: LinearProgram, ceiling: number): Iterable<Inequality> {
  for (let row = 0; row < rowLower.length; row++) {
    const columns = matrix.indices.subarray(matrix.starts[row], matrix.starts[row + 1]);
    const values = matrix.values.subarray(matrix.starts[row], matrix.starts[row + 1]);
    if (rowUpper[row] < Infinity) yield { columns, values, sign: 1, limit: rowUpper[row] };
    if (rowLower[row] > -Infinity) yield { columns, values, sign: -1, limit: -rowLower[row] };
  }
  if (ceiling < Infinity) yield { columns: Int32Array.from(cost.keys()), values: cost, sign: 1, limit: ceiling };
}

/** Narrows, in place, the bounds that one inequality implies. Returns whether any moved. */
function propagate(
  { colLower, colUpper, integer }: LinearProgram,
  { columns, values, sign, limit }: Inequality,
): boolean {
  const leastTerm = (k: number): number =>
    values[k] === 0 ? 0 : sign * values[k] * (sign * values[k] > 0 ? colLower : colUpper)[columns[k]];
  let [least, size, open, openPlace] = [0, Math.abs(limit), 0, -1];
  for (let k = 0; k < values.length; k++) {
    const term = leastTerm(k);
    if (term === -Infinity) [open, openPlace] = [open + 1, k];
    else [least, size] = [least + term, size + Math.abs(term)];
  }
  let moved = false;
  for (let k = 0; k < values.length && open < 2; k++) {
    if (values[k] === 0 || (open === 1 && k !== openPlace)) continue;
    const [j, side] = [columns[k], Math.sign(sign * values[k])];
    const [bounds, others] = side > 0 ? [colUpper, colLower] : [colLower, colUpper];
    const room = limit - least + (open ? 0 : leastTerm(k)) + 10 * FEASIBILITY_TOLERANCE * size;
    const [implied, known] = [Math.max(room / Math.abs(values[k]), side * others[j]), side * bounds[j]];
    const bound = integer?.[j] ? Math.floor(implied + 1e-6) : implied + Math.abs(implied);
    if (integer?.[j] ? bound >= known : !(known - bound > WORTHWHILE * Math.abs(bound))) continue;
    bounds[j] = side * bound + 0;
    moved = true;
  }
  return moved;
}

/** Where a binary's coefficient more than frees its row, cuts it down, in place, to what just frees it. */
function shrinkBigM(lp: LinearProgram, row: number): void {
  const { matrix, colLower, colUpper, integer } = lp;
  if (Number.isFinite(lp.rowLower[row]) === Number.isFinite(lp.rowUpper[row])) return;
  const [sign, limits] = lp.rowUpper[row] < Infinity ? [1, lp.rowUpper] : [-1, lp.rowLower];
  const [first, end] = [matrix.starts[row], matrix.starts[row + 1]];
  let place = -1;
  for (let k = first; k < end; k++) {
    const j = matrix.indices[k];
    const binary = integer?.[j] && colLower[j] === 0 && colUpper[j] === 1;
    if (binary && (place < 0 || Math.abs(matrix.values[k]) > Math.abs(matrix.values[place]))) place = k;
  }
  if (place < 0) return;
  let most = 0;
  for (let k = first; k < end; k++) {
    const value = k === place ? 0 : sign * matrix.values[k];
    if (value !== 0) most += value * (value > 0 ? colUpper : colLower)[matrix.indices[k]];
  }
  const [bigM, limit] = [sign * matrix.values[place], sign * limits[row]];
  if (bigM < 0 && most > limit && most < limit - bigM / 2) matrix.values[place] = sign * (limit - most);
  if (bigM > 0 && most > limit - bigM && most < limit - bigM / 2) {
    matrix.values[place] = sign * (bigM - limit + most);
    limits[row] = sign * most;
  }
}

/**
 * The same MIP, as far as its plans that cost no more than `ceiling` go, with tight bounds and big-Ms. HiGHS takes
 * 1e-6 for zero, so with an M of 1e9 it would build 1,000 MW of a project that it has not paid for.
 */
export function tightened(mip: LinearProgram, ceiling: number): LinearProgram {
  const [colLower, colUpper, rowLower, rowUpper] = [mip.colLower, mip.colUpper, mip.rowLower, mip.rowUpper].map(
    (bounds) => bounds.slice(),
  );
  const lp = {
    ...mip,
    colLower,
    colUpper,
    rowLower,
    rowUpper,
    matrix: { ...mip.matrix, values: mip.matrix.values.slice() },
  };
  for (let pass = 0, moved = true; moved && pass < MOST_PASSES; pass++) {
    moved = false;
    for (const inequality of inequalitiesOf(lp, ceiling)) moved = propagate(lp, inequality) || moved;
  }
  for (let row = 0; row < rowLower.length; row++) shrinkBigM(lp, row);
  return lp;
}
