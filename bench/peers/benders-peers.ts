import { join } from 'node:path';
import { availableThreads } from '@centrecut/blocks';
import { printRun } from '../measure.ts';
import { describePlan, planIn, type Contest, type PeerRun } from './contest.ts';
import { drive } from './python.ts';

const NAMES = { scip: "SCIP's Benders", 'mpi-sppy': "mpi-sppy's L-shaped" };
export const BENDERS_CODES = Object.keys(NAMES) as (keyof typeof NAMES)[];

/**
 * Runs another Benders code on the contest's blocks, whose first columns the file `starts` lists. Neither reading nor
 * building SCIP's models counts, unless the limit is reached before they are built.
 */
export async function runBendersPeer(
  contest: Contest,
  starts: string,
  code: keyof typeof NAMES,
  limit: number,
): Promise<PeerRun> {
  const target = join(contest.folder, `${code}.values`);
  const numbers = [contest.gap, contest.optimum[0], availableThreads()].map(String);
  const driven = await drive('benders_solver.py', [contest.file, starts, code, ...numbers, target], limit, [
    'read',
    'built',
  ]);
  const end = driven.lines.find(({ text }) => text.startsWith('ended '));
  const plan = planIn(target, contest);
  // The plan of mpi-sppy is its master's, which need not be good when its bound is.
  const wrong = code === 'scip' && !(plan && Math.abs(plan.error) <= contest.gap);
  const ending = !end ? 'timed out' : end.text !== 'ended optimal' || wrong ? 'failed' : 'finished';
  const run: PeerRun = { name: NAMES[code], ending, seconds: end?.seconds ?? limit };
  const note = ending === 'failed' ? `failed (${end?.text})` : ending;
  // Under MPI only the launcher's memory is seen.
  const megabytes = code === 'scip' ? driven.megabytes : 0;
  printRun({ label: run.name, seconds: run.seconds, megabytes }, `${note}; ${describePlan(plan)}`);
  return run;
}
