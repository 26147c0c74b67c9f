import { RowWriter } from '@centrecut/program';
import type { MpsModel } from '../mps/model.ts';
import type { Position } from './uncertainty.ts';

/** The core with these values at these positions. Matrix entries that it lacks are added. */
export function withValues(core: MpsModel, positions: Position[], values: ArrayLike<number>): MpsModel {
  const vectors = {
    cost: [...core.cost],
    lower: [...core.colLower],
    upper: [...core.colUpper],
    rhs: [...core.rhs],
    range: [...core.range],
  };
  const entries = new Map<number, Map<number, number>>();
  let { offset } = core;
  positions.forEach(({ kind, row, column }, index) => {
    if (kind === 'constant') offset = values[index];
    else if (kind !== 'matrix') vectors[kind][column < 0 ? row : column] = values[index];
    else entries.set(row, (entries.get(row) ?? new Map<number, number>()).set(column, values[index]));
  });
  const { starts, indices, numCols } = core.matrix;
  const matrix = new RowWriter();
  core.rowNames.forEach((_, row) => {
    const changed = entries.get(row);
    for (let k = starts[row]; k < starts[row + 1]; k++) {
      if (!changed?.has(indices[k])) matrix.add(indices[k], core.matrix.values[k]);
    }
    changed?.forEach((value, column) => matrix.add(column, value));
    matrix.endRow();
  });
  const { lower: colLower, upper: colUpper, ...others } = vectors;
  return { ...core, ...others, colLower, colUpper, offset, matrix: matrix.finish(numCols) };
}
