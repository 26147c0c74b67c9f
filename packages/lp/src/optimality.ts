import { compensatedDot, OPTIMALITY_TOLERANCE, ROUNDING, type LinearProgram } from '@centrecut/program';
import { weakDuality, withoutDust, type DualBound, type Precision } from './duality.ts';

/** A solver's columns, moved into their bounds, and how they meet the rows. */
export interface PrimalPoint {
  columns: Float64Array;
  value: number;
  /** The sum of the magnitudes of the cost's terms. */
  costSize: number;
  activities: Float64Array;
  /** By row: how far it may be broken. */
  leeway: Float64Array;
  /** The largest amount by which a row is broken beyond its leeway; 0 for a feasible point. */
  violation: number;
}

/** A feasible point, and multipliers that prove it optimal. */
export interface Optimum extends DualBound {
  columns: Float64Array;
  value: number;
}

/** Below this share of the tolerance a value is a solver's dust, which a large penalty would turn into money. */
const DUST = 0.01;

export function primalPoint(
  lp: LinearProgram,
  proposed: Float64Array,
  precision: Precision,
  dust = DUST * precision.tolerance,
): PrimalPoint {
  const { colLower, colUpper, rowLower, rowUpper } = lp;
  const { starts, indices, values } = lp.matrix;
  const { tolerance, rowSizes } = precision;
  const columns = new Float64Array(colLower.length);
  for (let j = 0; j < columns.length; j++) {
    const value =
      Math.abs(proposed[j]) < dust && proposed[j] !== colLower[j] && proposed[j] !== colUpper[j] ? 0 : proposed[j];
    columns[j] = value < colLower[j] ? colLower[j] : value > colUpper[j] ? colUpper[j] : value;
  }
  const activities = new Float64Array(rowLower.length);
  const leeway = new Float64Array(rowLower.length);
  let violation = 0;
  for (let row = 0; row < activities.length; row++) {
    let activity = 0;
    let size = rowSizes ? rowSizes[row] : 1;
    for (let k = starts[row], end = starts[row + 1]; k < end; k++) {
      const term = values[k] * columns[indices[k]];
      activity += term;
      size += Math.abs(term);
    }
    activities[row] = activity;
    leeway[row] = tolerance * size;
    const broken = Math.max(rowLower[row] - activity, activity - rowUpper[row]);
    if (!(broken <= leeway[row])) violation = Math.max(violation, broken);
  }
  const { value, size } = compensatedDot(lp.cost, columns);
  return { columns, value, costSize: size, activities, leeway, violation: Number.isFinite(value) ? violation : NaN };
}

/**
 * The largest multiplier or reduced cost that keeps the bound from the point's cost, or 0 where they agree. It sums
 * complementary slackness term by term, since the difference of the two totals would cancel to noise.
 */
export function dualError(
  lp: LinearProgram,
  point: PrimalPoint,
  { rowDuals, reducedCosts }: DualBound,
  enough = 0,
): number {
  const allowed = Math.max(OPTIMALITY_TOLERANCE * point.costSize, enough);
  const negligible = allowed / (rowDuals.length + reducedCosts.length);
  let gap = 0;
  let largest = 0;
  const add = (dual: number, distance: number): void => {
    const term = Math.abs(dual) * distance;
    gap += term;
    if (!(term <= negligible)) largest = Math.max(largest, Math.abs(dual));
  };
  for (let j = 0; j < reducedCosts.length; j++) {
    if (reducedCosts[j] === 0) continue;
    const value = point.columns[j];
    const distance = reducedCosts[j] > 0 ? value - lp.colLower[j] : lp.colUpper[j] - value;
    if (distance > ROUNDING * Math.abs(value)) add(reducedCosts[j], distance);
  }
  for (let row = 0; row < rowDuals.length; row++) {
    if (rowDuals[row] === 0) continue;
    const activity = point.activities[row];
    const distance = rowDuals[row] > 0 ? activity - lp.rowLower[row] : lp.rowUpper[row] - activity;
    if (distance > point.leeway[row]) add(rowDuals[row], distance);
  }
  return gap <= allowed ? 0 : largest;
}

/** A solver's columns and multipliers, if they prove each other optimal on the LP's own numbers. */
export function provenOptimum(
  lp: LinearProgram,
  columns: Float64Array,
  rowDuals: Float64Array,
  precision: Precision,
): Optimum | undefined {
  for (const dust of [undefined, 0]) {
    const point = primalPoint(lp, columns, precision, dust);
    for (const multipliers of point.violation === 0 ? [withoutDust(rowDuals), rowDuals] : []) {
      const proof = multipliers && weakDuality(lp, multipliers, point.columns);
      if (proof && proof.bound > -Infinity && dualError(lp, point, proof, precision.gap) === 0)
        return { ...proof, columns: point.columns, value: point.value };
    }
  }
  return undefined;
}
