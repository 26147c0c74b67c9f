import { relativeGap, type Iteration, type Program, type Result } from '@centrecut/program';

/** The stored bounds of a minimisation in the input's own units and sense. */
export function reportedBounds(
  { objectiveScale }: Program,
  lower: number,
  upper: number,
): Pick<Result, 'objective' | 'bound' | 'gap'> {
  const reported = (value: number): number | null => (Number.isFinite(value) ? objectiveScale * value + 0 : null);
  const objective = reported(upper);
  // Rounding can lift the bound a hair over the best plan's cost.
  const bound = reported(Math.min(lower, upper));
  return { objective, bound, gap: objective === null || bound === null ? null : relativeGap(objective, bound) };
}

export function loggedBounds(
  program: Program,
  lower: number,
  upper: number,
): Pick<Iteration, 'lower' | 'upper' | 'gap'> {
  const { objective, bound, gap } = reportedBounds(program, lower, upper);
  return program.objectiveScale > 0 ? { lower: bound, upper: objective, gap } : { lower: objective, upper: bound, gap };
}

/** A plan's strategic variables by name, without zeros and budgets. */
export function namedSolution({ master }: Program, plan?: Float64Array): Result['solution'] {
  return Object.fromEntries(
    master.colNames.flatMap((name, j) => (plan?.[j] && !master.budget[j] ? [[name, plan[j]]] : [])),
  );
}
