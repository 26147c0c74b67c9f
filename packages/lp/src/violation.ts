import { RowWriter, RunError, type LinearProgram } from '@centrecut/program';
import type { LpInstance } from './instance.ts';
import { runWithRetries } from './retries.ts';

/** The least total amount by which a program's rows must give way, and the row multipliers that prove it. */
export interface Violation {
  total: number;
  multipliers: Float64Array;
}

/** Solves the program with a priced slack on each row. The columns' bounds must not cross. */
export function leastViolation(instance: LpInstance, program: LinearProgram): Violation {
  const { rowLower, rowUpper } = program;
  const own = program.cost.length;
  const size = own + 2 * rowLower.length;
  const rows = new RowWriter();
  for (let row = 0; row < rowLower.length; row++) {
    rows.addFrom(program.matrix, row);
    rows.add(own + 2 * row, 1);
    rows.add(own + 2 * row + 1, -1);
    rows.endRow();
  }
  const colLower = new Float64Array(size);
  const colUpper = new Float64Array(size).fill(Infinity);
  colLower.set(program.colLower);
  colUpper.set(program.colUpper);
  const cost = new Float64Array(size).fill(1, own);
  return instance.with({ cost, colLower, colUpper, rowLower, rowUpper, matrix: rows.finish(size) }, {}, (model) => {
    const status = runWithRetries(model);
    if (status !== 'optimal') throw new RunError(`HiGHS could not measure the infeasibility (${status}).`);
    return { total: model.objective(), multipliers: model.solution().rowDual };
  });
}
