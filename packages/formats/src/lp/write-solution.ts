import type { Master, Outcome, Program, Status } from '@centrecut/program';
import { inChunks } from '../text/write-lines.ts';
import { fileSolution } from './solution.ts';

/** In HiGHS's words. */
const MODEL_STATUS: Record<Status, string> = {
  optimal: 'Optimal',
  infeasible: 'Infeasible',
  unbounded: 'Unbounded',
  'time-limit': 'Time limit reached',
  'iteration-limit': 'Iteration limit reached',
  cancelled: 'Interrupted by user',
};

/** A name from fixed MPS may have spaces, which would end it here. HiGHS replaces them in the same way. */
function* list(heading: string, names: string[], values: Float64Array): Generator<string> {
  yield `# ${heading} ${names.length}`;
  for (let k = 0; k < names.length; k++) yield `${names[k].replaceAll(' ', '_')} ${values[k]}`;
}

function* lists(master: Master, { columns, rows }: { columns: Float64Array; rows: Float64Array }): Generator<string> {
  yield* list('Columns', master.colNames, columns);
  yield* list('Rows', master.rowNames, rows);
}

function* solutionLines(program: Program, outcome: Outcome): Generator<string> {
  const solution = fileSolution(program, outcome);
  yield* ['Model status', MODEL_STATUS[outcome.result.status], '', '# Primal solution values'];
  yield* solution ? ['Feasible', `Objective ${solution.objective}`] : ['None'];
  if (solution) yield* lists(program.master, solution);
  yield* ['', '# Dual solution values', solution?.duals ? 'Feasible' : 'None'];
  if (solution?.duals) yield* lists(program.master, solution.duals);
  yield* ['', '# Basis', 'HiGHS_basis_file v2', 'None'];
}

/** Every value and dual of a program that has no blocks, in HiGHS's raw style. */
export function solutionText(program: Program, outcome: Outcome): Iterable<string> {
  return inChunks(solutionLines(program, outcome));
}
