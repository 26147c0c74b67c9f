import { leastViolation, runWithRetries, type LpInstance, type LpModel } from '@centrecut/lp';
import { largestMagnitude, receded, type LinearProgram } from '@centrecut/program';
import { MASTER_TOLERANCES } from './master-rows.ts';

/** The rows, or the columns with crossed bounds, that make an LP infeasible. */
export function conflictIn(
  instance: LpInstance,
  program: LinearProgram,
  model?: LpModel,
): { rows: number[]; columns: number[] } {
  const where = (values: Float64Array, test: (value: number, k: number) => boolean): number[] =>
    [...values.keys()].filter((k) => test(values[k], k));
  const columns = where(program.colLower, (lower, j) => lower > program.colUpper[j]);
  const crossedRows = where(program.rowLower, (lower, row) => lower > program.rowUpper[row]);
  if (columns.length + crossedRows.length > 0) return { rows: crossedRows, columns };
  const multipliers = model?.dualRay() ?? leastViolation(instance, program).multipliers;
  const largest = largestMagnitude(multipliers);
  return { rows: where(multipliers, (value) => Math.abs(value) > 1e-9 * largest), columns };
}

/** The steepest direction of x, within a unit box, along which the master falls for ever, if there is one. */
export function descentRay(instance: LpInstance, program: LinearProgram, own: LinearProgram): Float64Array | undefined {
  const boxed = (bounds: Float64Array): Float64Array =>
    bounds.map(receded).map((bound, j) => (j < own.cost.length ? Math.sign(bound) : bound));
  const cone = {
    ...program,
    rowLower: program.rowLower.map(receded),
    rowUpper: program.rowUpper.map(receded),
    colLower: boxed(program.colLower),
    colUpper: boxed(program.colUpper),
  };
  return instance.with(cone, MASTER_TOLERANCES, (model) => {
    if (runWithRetries(model) !== 'optimal' || model.objective() >= 0) return undefined;
    return model.solution().colValue.slice(0, own.cost.length);
  });
}
