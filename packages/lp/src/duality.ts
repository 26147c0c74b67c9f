import {
  CompensatedSum,
  DUAL_TOLERANCE,
  FAR_BOUND,
  largestMagnitude,
  ROUNDING,
  ROUNDING_ALLOWANCE,
  type LinearProgram,
} from '@centrecut/program';

/** What some row multipliers prove about an LP. */
export interface DualBound {
  /** No feasible point costs less. -Infinity where a reduced cost leans on a missing bound. */
  bound: number;
  /** The sum of the magnitudes of the bound's terms. */
  size: number;
  /** What the reduced costs that count as zero could be worth. It has been taken off the bound. */
  neglected: number;
  /** The multipliers that were used: positive on a lower bound, and never on a missing one. */
  rowDuals: Float64Array;
  reducedCosts: Float64Array;
}

/**
 * Weak duality in our own arithmetic (Neumaier and Shcherbina, 2004). It holds for any multipliers at all, so a
 * solver's error can make the bound weak, but not false.
 * @param columns A solution, whose values stand in for missing bounds where a reduced cost counts as zero.
 */
export function weakDuality(lp: LinearProgram, proposed: Float64Array, columns?: Float64Array): DualBound {
  const { cost, colLower, colUpper, rowLower, rowUpper } = lp;
  const { starts, indices, values } = lp.matrix;
  const rowDuals = new Float64Array(rowLower.length);
  const reducedCosts = cost.slice();
  const terms = new Float64Array(cost.length);
  const sum = new CompensatedSum();
  for (let row = 0; row < rowDuals.length; row++) {
    const dual = proposed[row];
    if (dual === 0) continue;
    const term = dual * (dual > 0 ? rowLower[row] : rowUpper[row]);
    if (!Number.isFinite(term)) continue;
    rowDuals[row] = dual;
    if (term !== 0) sum.add(term);
    for (let k = starts[row], end = starts[row + 1]; k < end; k++) {
      const product = dual * values[k];
      reducedCosts[indices[k]] -= product;
      terms[indices[k]] += Math.abs(product);
    }
  }
  let proven = true;
  let neglected = 0;
  for (let j = 0; j < cost.length; j++) {
    const reducedCost = reducedCosts[j];
    if (reducedCost === 0) continue;
    const side = reducedCost > 0 ? colLower[j] : colUpper[j];
    const size = terms[j] + Math.abs(cost[j]);
    const isNear = Math.abs(side) < FAR_BOUND;
    if (Math.abs(reducedCost) <= (isNear ? ROUNDING : DUAL_TOLERANCE) * size) {
      // Beside a penalty of 1e12, even rounding is money.
      neglected += Math.max(0, -reducedCost * (isNear ? side : (columns?.[j] ?? 0)));
      reducedCosts[j] = 0;
    } else if (!Number.isFinite(reducedCost * side)) proven = false;
    else if (side !== 0) {
      sum.add(reducedCost * side);
      sum.size += size * Math.abs(side);
    }
  }
  const bound = proven ? sum.value - ROUNDING_ALLOWANCE * sum.size - neglected : -Infinity;
  return { bound, size: sum.size, neglected, rowDuals, reducedCosts };
}

/** A solver leaves dust where a multiplier should be zero. Undefined where there is none to sweep. */
export function withoutDust(multipliers: Float64Array): Float64Array | undefined {
  const dust = ROUNDING * largestMagnitude(multipliers);
  let swept: Float64Array | undefined;
  for (let row = 0; row < multipliers.length; row++)
    if (multipliers[row] !== 0 && Math.abs(multipliers[row]) < dust) (swept ??= multipliers.slice())[row] = 0;
  return swept;
}

export function withoutCosts(lp: LinearProgram): LinearProgram {
  return { ...lp, cost: new Float64Array(lp.cost.length) };
}

/** How nearly a row must hold: to `tolerance` × (its terms + its size). */
export interface Precision {
  tolerance: number;
  /** By row: the size of terms that the LP does not show, such as a plan's. @defaultValue 1 */
  rowSizes?: Float64Array;
  /** An absolute gap between cost and bound that will do, where the usual fine one is not needed. */
  gap?: number;
}

/** Farkas's lemma: the multipliers, if they prove that the rows conflict by more than they may be broken. */
export function provenConflict(
  lp: LinearProgram,
  proposed: Float64Array,
  { tolerance, rowSizes }: Precision,
): DualBound | undefined {
  const unit = 2 ** -Math.round(Math.log2(largestMagnitude(proposed)));
  const normalised = proposed.map((multiplier) => unit * multiplier);
  for (const multipliers of [withoutDust(normalised), normalised]) {
    if (!multipliers) continue;
    const proof = weakDuality(withoutCosts(lp), multipliers);
    const size = proof.rowDuals.reduce((sum, dual, row) => sum + Math.abs(dual) * (rowSizes?.[row] ?? 1), proof.size);
    // A tenth, so that every point is either shown feasible or cut off.
    if (proof.bound > 0.1 * tolerance * size) return proof;
  }
  return undefined;
}
