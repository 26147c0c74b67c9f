import { rowDot, type LinearProgram } from '@centrecut/program';
import { spread } from '../lists.ts';
import type { Reduction } from './reduction.ts';

/** A row became its column's bound. */
export const [GAVE_LOWER, GAVE_UPPER] = [1, 2];
/** A row could be met only at its least, or its most, and so fixed the column. */
export const [FORCED_LOW, FORCED_HIGH] = [3, 4];
/** A row was dropped because a column that costs nothing can always meet it. */
export const [LOOSE_UP, LOOSE_DOWN] = [5, 6];

/** Undoes the steps of a tightening, the last first: a dropped row takes over the reduced cost that it caused. */
export function untighten(
  { cost, rowLower, rowUpper, matrix }: LinearProgram,
  steps: Int32Array,
  fixedValues: Float64Array,
  colOrigins: Int32Array,
  rowOrigins: Int32Array,
): Reduction['back'] {
  const { starts, indices, values } = matrix;
  return (solution) => {
    const columns = spread(solution.columns, colOrigins, fixedValues.slice());
    const rowDuals = new Float64Array(rowLower.length);
    const reducedCosts = cost.slice();
    const raise = (row: number, dual: number): void => {
      rowDuals[row] += dual;
      for (let k = starts[row]; k < starts[row + 1]; k++) reducedCosts[indices[k]] -= dual * values[k];
    };
    for (let k = 0; k < rowOrigins.length; k++) raise(rowOrigins[k], solution.rowDuals[k]);
    for (let at = steps.length - 3; at >= 0; at -= 3) {
      const kind = steps[at];
      const row = steps[at + 1];
      const j = indices[steps[at + 2]];
      const value = values[steps[at + 2]];
      const dual = reducedCosts[j] / value;
      if (kind === LOOSE_UP || kind === LOOSE_DOWN) {
        const up = kind === LOOSE_UP;
        const move = ((value > 0 === up ? rowLower[row] : rowUpper[row]) - rowDot(matrix, row, columns)) / value;
        if (up ? move > 0 : move < 0) columns[j] += move;
      } else if (kind === GAVE_LOWER || kind === GAVE_UPPER) {
        if (kind === GAVE_LOWER ? reducedCosts[j] > 0 : reducedCosts[j] < 0) raise(row, dual);
      } else if (kind === FORCED_LOW ? dual < 0 : dual > 0) raise(row, dual);
    }
    return { columns, rowDuals };
  };
}
