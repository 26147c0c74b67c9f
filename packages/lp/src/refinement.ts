import { joined, RowWriter, type LinearProgram } from '@centrecut/program';
import { weakDuality, type Precision } from './duality.ts';
import type { LpInstance } from './instance.ts';
import { BASIC, type LpStatus, type RunLimits } from './model.ts';
import { dualError, primalPoint, provenOptimum, type Optimum, type PrimalPoint } from './optimality.ts';
import { runWithRetries } from './retries.ts';

/** A solver's unchecked answer. */
export interface Approximation {
  columns: Float64Array;
  rowDuals: Float64Array;
  basis: Uint8Array;
}

export type Refined =
  | { status: 'optimal'; optimum: Optimum; basis: Uint8Array }
  | { status: Exclude<LpStatus, 'optimal'> };

const MOST_ROUNDS = 12;
/** Larger costs and bounds only say "stay put" and "far away", and would drown the errors that a round is to mend. */
const LARGEST_COST = 1e6;
const LARGEST_BOUND = 1e7;
/** A value that a correction all but cancels was zero. */
const CANCELLED = 1e-9;

/** [A −I]: each row's activity becomes a column, so that its multiplier can be given to HiGHS as a cost. */
function withActivities({ matrix, cost, rowLower }: LinearProgram): LinearProgram['matrix'] {
  const rows = new RowWriter();
  for (let row = 0; row < rowLower.length; row++) {
    rows.addFrom(matrix, row);
    rows.add(cost.length + row, -1);
    rows.endRow();
  }
  return rows.finish(cost.length + rowLower.length);
}

/** How far each column and activity may move, magnified. A row that holds within its leeway may stay as it is. */
function room(lp: LinearProgram, point: PrimalPoint, zoom: number, side: 1 | -1): Float64Array {
  const values = joined([point.columns, point.activities]);
  const bounds = side > 0 ? joined([lp.colUpper, lp.rowUpper]) : joined([lp.colLower, lp.rowLower]);
  return bounds.map((bound, k) => {
    const distance = side * (bound - values[k]);
    const holds = distance < 0 && -distance <= 0.1 * point.leeway[k - point.columns.length];
    if (holds) return 0;
    return side * (zoom > 1 && zoom * distance > LARGEST_BOUND ? LARGEST_BOUND : zoom * distance);
  });
}

function corrected(values: Float64Array, corrections: Float64Array, zoom: number): Float64Array {
  return values.map((value, k) => {
    const sum = value + corrections[k] / zoom;
    return Math.abs(sum) < CANCELLED * Math.abs(value) ? 0 : sum;
  });
}

function zoomFor(error: number): number {
  return 2 ** -Math.floor(Math.log2(error));
}

/**
 * Iterative refinement (Gleixner, Steffy and Wolter, 2016). Each round measures the errors in our own arithmetic,
 * magnifies them until HiGHS's absolute tolerances can see them, and has it solve for the correction.
 */
export function refine(
  instance: LpInstance,
  lp: LinearProgram,
  start: Approximation,
  precision: Precision,
  limits: RunLimits,
): Refined {
  const [width, height] = [lp.cost.length, lp.rowLower.length];
  const zeros = new Float64Array(height);
  const matrix = withActivities(lp);
  let { columns, rowDuals, basis } = start;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const point = primalPoint(lp, columns, precision, 0);
    if (Number.isNaN(point.violation)) break;
    const proof = weakDuality(lp, rowDuals);
    const duals = joined([proof.reducedCosts, proof.rowDuals]);
    const primalZoom = point.violation > 0 ? Math.max(1, zoomFor(point.violation)) : 1;
    const error = dualError(lp, point, proof);
    const smallest = duals.reduce((least, dual) => (dual === 0 ? least : Math.min(least, Math.abs(dual))), Infinity);
    const dualZoom = zoomFor(error || (smallest < Infinity ? smallest : 1));
    const correction = {
      cost: duals.map((dual) => Math.max(-LARGEST_COST, Math.min(dualZoom * dual, LARGEST_COST))),
      colLower: room(lp, point, primalZoom, -1),
      colUpper: room(lp, point, primalZoom, 1),
      rowLower: zeros,
      rowUpper: zeros,
      matrix,
    };
    const status = instance.with(correction, { presolve: 'off' }, (model) => {
      const extended = new Uint8Array(width + 2 * height);
      extended.set(basis.subarray(0, width + height));
      model.setBasis(extended);
      const found = runWithRetries(model, limits);
      if (found !== 'optimal') return found;
      const { colValue, rowDual } = model.solution();
      const statuses = model.basis();
      basis = statuses.slice(0, width + height);
      for (let row = 0; row < height; row++) if (statuses[width + height + row] === BASIC) basis[width + row] = BASIC;
      columns = corrected(point.columns, colValue, primalZoom);
      rowDuals = corrected(proof.rowDuals, rowDual, dualZoom);
      return found;
    });
    if (status !== 'optimal') return { status };
    const optimum = provenOptimum(lp, columns, rowDuals, precision);
    if (optimum) return { status, optimum, basis };
  }
  return { status: 'failed' };
}
