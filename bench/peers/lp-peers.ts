import { join } from 'node:path';
import { availableThreads } from '@centrecut/blocks';
import { relativeGap } from '@centrecut/program';
import { printRun } from '../measure.ts';
import { costError, describePlan, planIn, quickest, type Contest, type PeerRun } from './contest.ts';
import { drive, type Driven } from './python.ts';

const NAMES = {
  simplex: "HiGHS's simplex",
  ipx: 'IPX',
  hipo: 'HiPO',
  hipdlp: "HiGHS's PDLP",
  'or-tools': "OR-Tools' PDLP",
};
export type Method = keyof typeof NAMES;

/** Relative, on the rows and on the gap. */
export const PDLP_TOLERANCE = 1e-4;
export const isPdlp = (method: Method): boolean => method === 'hipdlp' || method === 'or-tools';

/** An interior-point iteration: its number, the primal and dual objectives, and four more numbers. */
const LOG_LINE = /^\s*\d+\*?\s+(-?\d\.\d+e[+-]\d+)\s+(-?\d\.\d+e[+-]\d+)(?:\s+\S+){4}\s*$/;

/** When the log first shows the gap around the true optimum, though that iterate need not be feasible. */
function firstAtGap({ lines }: Driven, { optimum, gap, program }: Contest): number | undefined {
  return lines.find(({ text }) => {
    const [primal, dual] = LOG_LINE.exec(text)?.slice(1).map(Number) ?? [NaN, NaN];
    const isNear = (cost: number): boolean => Math.abs(costError(cost, optimum)) <= gap;
    return (
      relativeGap(primal, dual) <= gap && [1, Math.sign(program.objectiveScale)].some((sign) => isNear(sign * primal))
    );
  })?.seconds;
}

/** Runs one peer, and prints its time beside what the verifier finds in its plan. */
export async function runPeer(contest: Contest, method: Method, tolerance: number, limit: number): Promise<PeerRun> {
  const target = join(contest.folder, `${method}.values`);
  const threads = method === 'simplex' || method === 'ipx' ? 1 : availableThreads();
  const args = [contest.file, method, String(tolerance), String(threads), target];
  const driven = await drive('lp_solver.py', args, limit, contest.sameFile ? [] : ['read']);
  const end = driven.timedOut ? undefined : driven.lines.findLast(({ text }) => text.startsWith('ended '));
  const plan = planIn(target, contest);
  const error = plan?.error ?? NaN;
  const isFirstOrder = isPdlp(method);
  const answered = isFirstOrder ? end?.text === 'ended optimal' : Math.abs(error) <= contest.gap;
  const reached = (isFirstOrder ? undefined : firstAtGap(driven, contest)) ?? (answered ? end?.seconds : undefined);
  const run: PeerRun = {
    name: NAMES[method] + (isFirstOrder ? ` at ${tolerance.toExponential()}` : ''),
    ending: reached === undefined ? (end ? 'failed' : 'timed out') : 'finished',
    seconds: reached ?? end?.seconds ?? limit,
  };
  const note = run.ending === 'failed' ? `failed (${end?.text})` : run.ending;
  printRun({ label: run.name, seconds: run.seconds, megabytes: driven.megabytes }, `${note}; ${describePlan(plan)}`);
  return run;
}

/**
 * The quickest of HiGHS's methods that meet the rows. The simplex and IPX use one core each, so they run side by side,
 * and only for as long as they could still beat HiPO.
 */
export async function quickestExact(contest: Contest, limit: number): Promise<PeerRun> {
  const hipo = await runPeer(contest, 'hipo', contest.gap, limit);
  const left = hipo.ending === 'finished' ? hipo.seconds : limit;
  const serial = (['ipx', 'simplex'] as const).map((method) => runPeer(contest, method, contest.gap, left));
  return quickest([hipo, ...(await Promise.all(serial))]);
}

export async function quickestPdlp(contest: Contest, limit: number): Promise<PeerRun> {
  const highs = await runPeer(contest, 'hipdlp', PDLP_TOLERANCE, limit);
  const left = highs.ending === 'finished' ? highs.seconds : limit;
  return quickest([highs, await runPeer(contest, 'or-tools', PDLP_TOLERANCE, left)]);
}
