import { describeConflict } from '../diagnosis.ts';
import { Ending, stalled } from '../progress.ts';
import type { Search } from '../search-parts.ts';
import type { Conflict, MasterAnswer } from './questions.ts';

export function infeasible({ program, progress }: Search, conflict: Conflict): Ending {
  // A plan was feasible within the blocks' tolerance, so the conflict is rounding.
  return progress.best ? stalled() : new Ending('infeasible', describeConflict(program, conflict));
}

/** The master's point, or the end of the search where it has none. */
export async function pointOf(search: Search, answer: MasterAnswer): Promise<Float64Array> {
  if (answer.status === 'infeasible') throw infeasible(search, answer.conflict);
  if (answer.status === 'optimal') return answer.point;
  await search.progress.pause();
  throw new Ending('time-limit');
}
