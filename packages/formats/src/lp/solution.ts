import { dot, rowDot, type Outcome, type Program } from '@centrecut/program';

/** A solved program that has no blocks, in its file's own units and sense. */
export interface FileSolution {
  objective: number;
  columns: Float64Array;
  rows: Float64Array;
  /** The objective's slope in each bound. Absent where the solve stopped before it had any. */
  duals?: { columns: Float64Array; rows: Float64Array };
}

export function fileSolution({ master, objectiveScale }: Program, outcome: Outcome): FileSolution | undefined {
  const { plan, masterDuals } = outcome;
  if (!plan) return undefined;
  const { cost, matrix, offset, rowLower } = master;
  const objective = outcome.result.objective ?? objectiveScale * (offset + dot(cost, plan));
  const primal = { objective, columns: plan, rows: rowLower.map((_, row) => rowDot(matrix, row, plan)) };
  if (!masterDuals) return primal;
  const reduced = cost.slice();
  masterDuals.forEach((dual, row) => {
    for (let k = matrix.starts[row]; k < matrix.starts[row + 1]; k++) {
      reduced[matrix.indices[k]] -= dual * matrix.values[k];
    }
  });
  const reported = (values: Float64Array): Float64Array => values.map((value) => objectiveScale * value);
  return { ...primal, duals: { columns: reported(reduced), rows: reported(masterDuals) } };
}
