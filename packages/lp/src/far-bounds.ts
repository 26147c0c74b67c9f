import { FAR_BOUND, type LinearProgram } from '@centrecut/program';

type Bounds = Pick<LinearProgram, 'colLower' | 'colUpper' | 'rowLower' | 'rowUpper'>;

/** The very same array where no bound on this side is far. */
function opened(bounds: Float64Array, side: 1 | -1): Float64Array {
  let far = 0;
  // Without a branch, since this runs for every solve of a block and nearly always finds nothing.
  for (let k = 0; k < bounds.length; k++) far |= +(side * bounds[k] >= FAR_BOUND) & +(side * bounds[k] < Infinity);
  return far ? bounds.map((bound) => (side * bound >= FAR_BOUND ? side * Infinity : bound)) : bounds;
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
