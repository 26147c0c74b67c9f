import type { LinearProgram } from '@centrecut/program';
import { equilibrate } from './equilibrate.ts';
import { withoutIdleLimits } from './idle-limits.ts';
import { followedBy, type Reduction } from './reduction.ts';
import { substitute } from './substitute.ts';
import { tighten } from './tighten.ts';

const MOST_ROUNDS = 10;
/** Each round copies the matrix, so rounds stop once this many in turn have removed next to nothing. */
const MOST_IDLE_ROUNDS = 3;

/** Strips what frameworks write for bookkeeping, and scales the rest. Undefined where that shows it to be infeasible. */
export function presolve(lp: LinearProgram): Reduction | undefined {
  let reduction = tighten(withoutIdleLimits(lp));
  for (let round = 0, idle = 0; reduction && round < MOST_ROUNDS && idle < MOST_IDLE_ROUNDS; round++) {
    const substituted = substitute(reduction.lp);
    if (!substituted) break;
    const tightened = tighten(substituted.lp);
    if (!tightened) return undefined;
    idle = tightened.lp.matrix.values.length > 0.995 * reduction.lp.matrix.values.length ? idle + 1 : 0;
    reduction = followedBy(followedBy(reduction, substituted), tightened);
  }
  return reduction && followedBy(reduction, equilibrate(reduction.lp));
}
