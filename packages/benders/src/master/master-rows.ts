import { joined, largestMagnitude, type LinearProgram, type SparseRows } from '@centrecut/program';
import { isFeasibilityCut, type MasterCut } from '../cuts/cut.ts';
import type { Box } from './requests.ts';

/** The master's own columns and rows, and the links of each group of blocks. Plain data, for a thread. */
export interface MasterShape {
  own: LinearProgram;
  offset: number;
  groupLinks: Int32Array[];
}

export interface Rows {
  matrix: SparseRows;
  lower: Float64Array;
  upper: Float64Array;
}

/** A steeper cut is divided down to this. */
const LARGEST_ENTRY = 2 ** 16;

function powerOfTwo(value: number): number {
  return 2 ** Math.round(Math.log2(value));
}

/** The size of a unit of money in HiGHS, whose tolerances are absolute, for an objective of about this magnitude. */
export function moneyUnit(magnitude: number): number {
  return powerOfTwo(magnitude / Math.min(Math.max(magnitude, 1e2), 1e6));
}

/** What a cut is divided by to make its row. A power of two, so that the row is the very same cut. */
export function divisorOf(cut: MasterCut, unit: number): number {
  const largest = largestMagnitude(cut.slopes);
  return isFeasibilityCut(cut) ? powerOfTwo(largest || 1) : Math.max(unit, powerOfTwo(largest / LARGEST_ENTRY));
}

/** θ − slopes·x ≥ constant for each cut, with θ in units of `unit`. */
export function cutRows({ own, groupLinks }: MasterShape, cuts: readonly MasterCut[], unit: number): Rows {
  const room = cuts.reduce((sum, { slopes }) => sum + slopes.length + 1, 0);
  const [starts, indices, values] = [new Int32Array(cuts.length + 1), new Int32Array(room), new Float64Array(room)];
  let at = 0;
  const lower = Float64Array.from(cuts, (cut, row) => {
    const links = groupLinks[cut.group];
    const divisor = divisorOf(cut, unit);
    for (let k = 0; k < links.length; k++) {
      if (cut.slopes[k] === 0) continue;
      indices[at] = links[k];
      values[at++] = -cut.slopes[k] / divisor;
    }
    if (!isFeasibilityCut(cut)) {
      indices[at] = own.cost.length + cut.group;
      values[at++] = unit / divisor;
    }
    starts[row + 1] = at;
    return cut.constant / divisor;
  });
  const numCols = own.cost.length + groupLinks.length;
  const matrix = { numCols, starts, indices: indices.subarray(0, at), values: values.subarray(0, at) };
  return { matrix, lower, upper: new Float64Array(cuts.length).fill(Infinity) };
}

/** The program with more rows below its own. */
export function withRows(program: LinearProgram, { matrix, lower, upper }: Rows): LinearProgram {
  const top = program.matrix;
  const starts = new Int32Array(top.starts.length + lower.length);
  starts.set(top.starts);
  for (let row = 0; row < lower.length; row++)
    starts[top.starts.length + row] = top.indices.length + matrix.starts[row + 1];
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

/** The relaxed master over x and θ with these cuts, in units of `unit`. A θ that has no cut is held at zero. */
export function masterProgram(
  shape: MasterShape,
  cuts: readonly MasterCut[],
  unit: number,
  { colLower, colUpper }: Box = shape.own,
): LinearProgram {
  const { own, groupLinks } = shape;
  const reach = new Float64Array(groupLinks.length);
  for (const cut of cuts) if (!isFeasibilityCut(cut)) reach[cut.group] = Infinity;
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
export function withinBounds({ colLower, colUpper }: Box, columns: Float64Array): Float64Array {
  return colLower.map((lower, j) => Math.min(Math.max(columns[j], lower), colUpper[j]) + 0);
}
