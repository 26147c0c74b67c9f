import { FAR_BOUND, type LinearProgram } from '@centrecut/program';

type Bounds = Pick<LinearProgram, 'colLower' | 'colUpper' | 'rowLower' | 'rowUpper'>;

/** The very same array where no bound on this side is far. */
function opened(bounds: Float64Array, side: 1 | -1): Float64Array {
  let result = bounds;
  for (let k = 0; k < bounds.length; k++) {
    const reach = side * bounds[k];
    if (reach < FAR_BOUND || reach === Infinity) continue;
    if (result === bounds) result = bounds.slice();
    result[k] = side * Infinity;
  }
  return result;
}

/**
 * The relaxation without the limits that stand for "none"; the very same object where there are none. A simplex method
 * that rests a column at 1e15 loses every digit of the others.
 */
export function withoutFarBounds<T extends Bounds>(lp: T): T {
  const [colLower, colUpper] = [opened(lp.colLower, -1), opened(lp.colUpper, 1)];
  const [rowLower, rowUpper] = [opened(lp.rowLower, -1), opened(lp.rowUpper, 1)];
  const same =
    colLower === lp.colLower && colUpper === lp.colUpper && rowLower === lp.rowLower && rowUpper === lp.rowUpper;
  return same ? lp : { ...lp, colLower, colUpper, rowLower, rowUpper };
}
