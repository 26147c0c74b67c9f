import type { Outcome, Program, Status } from '@centrecut/program';
import { fileSolution } from '../lp/solution.ts';
import { inChunks } from '../text/write-lines.ts';
import type { NlHeader } from './header.ts';

/** AMPL's `solve_result_num`. */
const CODES: Record<Status, number> = {
  optimal: 0,
  infeasible: 200,
  unbounded: 300,
  'iteration-limit': 400,
  'time-limit': 400,
  cancelled: 400,
};
/** Added for a stop that has no plan. */
const WITHOUT_PLAN = 70;
/** Where the second option is this, a tolerance follows the options, and their count is written two higher. */
const HAS_TOLERANCE = 3;

function* solLines(program: Program, header: NlHeader, outcome: Outcome, message: string): Generator<string> {
  const solution = fileSolution(program, outcome);
  const [values, duals] = [solution?.columns ?? [], solution?.duals?.rows ?? []];
  const [count = 0, ...numbers] = header.options;
  const options = numbers.slice(0, count);
  const tolerance = options[1] === HAS_TOLERANCE ? [numbers[count] ?? 0] : [];
  const counts = [header.rows, duals.length, header.columns, values.length];
  // An empty line ends the message.
  yield* [...message.split('\n').filter((line) => line.trim()), '', 'Options'];
  yield* [options.length + 2 * tolerance.length, ...options, ...counts, ...tolerance].map(String);
  for (const list of [duals, values]) for (const value of list) yield String(value);
  const code = CODES[outcome.result.status];
  yield `objno 0 ${code >= CODES.cancelled && !solution ? code + WITHOUT_PLAN : code}`;
  // Pyomo reads reduced costs from a suffix. AMPL, which writes binary files, works them out itself.
  if (!solution?.duals || header.isBinary || header.columns === 0) return;
  yield* [`suffix 4 ${header.columns} 3 0 0`, 'rc'];
  for (const [column, cost] of solution.duals.columns.entries()) yield `${column} ${cost}`;
}

/** The answer to an .nl file: a message, the duals, the values and a status. */
export function solText(program: Program, header: NlHeader, outcome: Outcome, message: string): Iterable<string> {
  return inChunks(solLines(program, header, outcome, message));
}
