import { joined, largestMagnitude, RowWriter, type LinearProgram, type SparseRows } from '@centrecut/program';
import type { MasterCut } from '../cut-store.ts';

/** The master's own columns and rows, and the links of each group of blocks. Plain data, for a thread. */
export interface MasterShape {
  own: LinearProgram;
  offset: number;
  groupLinks: Int32Array[];
}

export interface CutRows {
  matrix: SparseRows;
  lower: Float64Array;
  upper: Float64Array;
}

export const MASTER_TOLERANCES = { primal_feasibility_tolerance: 1e-8, dual_feasibility_tolerance: 1e-8 };

/** HiGHS drops smaller entries without a word. */
const SMALLEST_ENTRY = 1e-9;
const LARGEST_ENTRY = 1e9;

/**
 * The size of a unit of money in HiGHS, whose tolerances are absolute, for an objective of about this magnitude. Its
 * terms can be far larger: before any plan is known, or where they cancel.
 */
export function moneyUnit(magnitude: number, largestTerm = 0): number {
  const unit = magnitude / Math.min(Math.max(magnitude, 1e2), 1e6);
  return 2 ** Math.round(Math.log2(Math.max(unit, largestTerm / 1e7)));
}

/**
 * Writes θ − slopes·x ≥ constant, and returns the constant. A tiny slope is rounded, to zero or away from it, and the
 * constant lowered by the most that this could add, so that the row never cuts off what the cut allows.
 */
function writeCut(rows: RowWriter, { own, groupLinks }: MasterShape, cut: MasterCut, unit: number): number {
  const links = groupLinks[cut.group];
  const largest = largestMagnitude(cut.slopes);
  const optimality = cut.infeasibleBlock === undefined;
  const divisor = optimality ? Math.max(unit, largest / LARGEST_ENTRY) : Math.min(1, largest) || 1;
  let constant = cut.constant / divisor;
  for (let k = 0; k < links.length; k++) {
    let slope = cut.slopes[k] / divisor;
    if (slope !== 0 && Math.abs(slope) < SMALLEST_ENTRY) {
      const [near, far] = slope > 0 ? [own.colLower, own.colUpper] : [own.colUpper, own.colLower];
      const [least, most] = [near[links[k]], far[links[k]]];
      const noise = Math.abs(cut.slopes[k]) < 1e-13 * largest;
      if (Number.isFinite(least)) [constant, slope] = [constant + slope * least, 0];
      else if (noise) slope = 0;
      else if (Number.isFinite(most)) {
        const rounded = Math.sign(slope) * SMALLEST_ENTRY;
        [constant, slope] = [constant + (slope - rounded) * most, rounded];
      }
    }
    if (slope !== 0) rows.add(links[k], -slope);
  }
  if (optimality) rows.add(own.cost.length + cut.group, unit / divisor);
  rows.endRow();
  return constant;
}

export function cutRows(shape: MasterShape, cuts: readonly MasterCut[], unit: number): CutRows {
  const rows = new RowWriter();
  const lower = Float64Array.from(cuts, (cut) => writeCut(rows, shape, cut, unit));
  const matrix = rows.finish(shape.own.cost.length + shape.groupLinks.length);
  return { matrix, lower, upper: new Float64Array(cuts.length).fill(Infinity) };
}

/** The program with more rows below its own. */
export function withRows(program: LinearProgram, { matrix, lower, upper }: CutRows): LinearProgram {
  const top = program.matrix;
  const starts = Int32Array.from([
    ...top.starts,
    ...matrix.starts.subarray(1).map((start) => start + top.indices.length),
  ]);
  const indices = new Int32Array(top.indices.length + matrix.indices.length);
  indices.set(top.indices);
  indices.set(matrix.indices, top.indices.length);
  return {
    ...program,
    rowLower: joined([program.rowLower, lower]),
    rowUpper: joined([program.rowUpper, upper]),
    matrix: { numCols: matrix.numCols, starts, indices, values: joined([top.values, matrix.values]) },
  };
}

/** The bounds of x, with the integers at their values in `fixed` where that is given. */
export function boundsWith(own: LinearProgram, fixed?: Float64Array): Pick<LinearProgram, 'colLower' | 'colUpper'> {
  const pin = (bounds: Float64Array): Float64Array =>
    bounds.map((bound, j) => (fixed && own.integer?.[j] ? fixed[j] : bound));
  return { colLower: pin(own.colLower), colUpper: pin(own.colUpper) };
}

/** The relaxed master over x and θ with these cuts, in units of `unit`. A θ that has no cut is held at zero. */
export function masterProgram(
  shape: MasterShape,
  cuts: readonly MasterCut[],
  unit: number,
  fixed?: Float64Array,
): LinearProgram {
  const { own, groupLinks } = shape;
  const reach = new Float64Array(groupLinks.length);
  for (const cut of cuts) if (cut.infeasibleBlock === undefined) reach[cut.group] = Infinity;
  const { colLower, colUpper } = boundsWith(own, fixed);
  const columns = {
    cost: joined([own.cost.map((cost) => cost / unit), reach.map(() => 1)]),
    colLower: joined([colLower, reach.map((bound) => -bound)]),
    colUpper: joined([colUpper, reach]),
  };
  return withRows(
    { ...columns, rowLower: own.rowLower, rowUpper: own.rowUpper, matrix: own.matrix },
    cutRows(shape, cuts, unit),
  );
}

/** x from a solver's columns: within its bounds, since a hair outside them can make a block infeasible. */
export function cleanPoint(own: LinearProgram, columns: Float64Array, round = false): Float64Array {
  return own.cost.map((_, j) => {
    const value = Math.min(Math.max(columns[j], own.colLower[j]), own.colUpper[j]);
    return (round && own.integer?.[j] ? Math.round(value) : value) + 0;
  });
}
