import { relativeGap, type Iteration, type Outcome, type Program, type Result, type Status } from '@centrecut/program';
import type { Bounds } from '../progress/bounds.ts';
import type { Conclusion } from '../progress/ending.ts';
import { describeConflict } from './diagnosis.ts';

/** The stored bounds of a minimisation in the input's own units and sense. */
export function reportedBounds(
  { objectiveScale }: Program,
  lower: number,
  upper: number,
): Pick<Result, 'objective' | 'bound' | 'gap'> {
  const reported = (value: number): number | null => (Number.isFinite(value) ? objectiveScale * value + 0 : null);
  const objective = reported(upper);
  // Callers have refused any real contradiction. A plan holds only to its tolerance, so its cost can be a hair low.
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

/** A plan's strategic variables by name, without budgets. Zeros are left out, except from a plain LP's solution. */
export function namedSolution({ master, blocks }: Program, plan?: Float64Array): Result['solution'] {
  // While it has no prototype, "__proto__" is a name like any other.
  const solution = Object.create(null) as Result['solution'];
  master.colNames.forEach((name, j) => {
    if (plan && (plan[j] || blocks.length === 0) && !master.budget[j]) solution[name] = plan[j] + 0;
  });
  return Object.setPrototypeOf(solution, Object.prototype) as Result['solution'];
}

/** The outcome of a run that found nothing. */
export function emptyOutcome(status: Status, seconds: number): Outcome {
  const times = { total: seconds, master: seconds, centre: 0, blocks: 0 };
  const counts = { iterations: 0, blockSolves: 0, seconds: times, solution: {} };
  return { result: { formatVersion: 1, status, objective: null, bound: null, gap: null, ...counts }, history: [] };
}

/** What a result says of its ending and its bounds. A stall's cause is named later, from the unscaled numbers. */
export function resultOf(
  program: Program,
  ending: Conclusion,
  { lower, upper, incumbent, branched }: Bounds,
): Omit<Result, 'formatVersion' | 'iterations' | 'blockSolves' | 'seconds'> {
  if (ending.status === 'infeasible' || ending.status === 'unbounded') {
    const diagnosis = ending.status === 'infeasible' ? describeConflict(program, ending.conflict) : ending.diagnosis;
    return { status: ending.status, objective: null, bound: null, gap: null, solution: {}, diagnosis };
  }
  return {
    status: ending.status === 'stalled' ? 'iteration-limit' : ending.status,
    ...reportedBounds(program, lower, upper),
    solution: namedSolution(program, incumbent?.plan),
    ...(lower > -Infinity && { boundRestsOn: branched ? 'branch-and-bound' : 'duality' }),
    ...(ending.status === 'stalled' && { stall: { message: '', rows: [], costs: [] } }),
  };
}
