import type { Result, Status } from '@centrecut/program';
import type { Content, Tile } from '../content.ts';
import { counted, formatBound, formatNumber, formatPercent, formatSeconds } from '../numbers.ts';
import { OWN_UNITS, scaleFor, type Ladder } from '../units.ts';

export const ENDINGS: Record<Status, string> = {
  optimal: 'Optimal',
  infeasible: 'Infeasible: no plan meets every constraint',
  unbounded: 'Unbounded: the objective improves without limit',
  'time-limit': 'Stopped at the time limit',
  'iteration-limit': 'Stopped at the iteration limit',
  cancelled: 'Cancelled',
};

/** Plans that are further apart in cost than this can have little in common. */
export const WIDE_GAP = 0.01;

/** A gap that is only the rounding of doubles is none. */
export function settled(gap: number): number {
  return gap < 1e-12 ? 0 : gap;
}

/** Whether the plan is proven close enough to the optimum to act on. */
export function isFirm({ status, gap }: Result): boolean {
  return status === 'optimal' && gap !== null && gap <= WIDE_GAP;
}

export function verdictOf(result: Result): Content['verdict'] {
  const { status, objective, gap, diagnosis, stall } = result;
  const ending = stall ? 'Stalled: the gap stopped closing' : ENDINGS[status];
  // A stall used to be stored as a diagnosis.
  const cause = stall?.message ?? diagnosis;
  const why = cause ? `\n${cause}` : '';
  if (status === 'infeasible' || status === 'unbounded') {
    return { tone: 'bad', text: `${ending}.${why}` };
  }
  if (objective === null) return { tone: 'warning', text: `${ending}, before any feasible plan was found.${why}` };
  const proof =
    gap === null
      ? 'nothing is proven yet about how much better a plan could be'
      : `no plan can be better${settled(gap) === 0 ? '' : ` by more than ${formatPercent(gap)}`}`;
  if (isFirm(result)) return { tone: 'good', text: `${ending}: ${proof}.` };
  if (status === 'optimal') {
    const text = `Within the gap that was asked for, but that is wide: ${proof}. Solve with a smaller --gap before deciding.`;
    return { tone: 'warning', text };
  }
  return { tone: 'warning', text: `${ending}. This is the best plan found so far; ${proof}.${why}` };
}

export function objectiveTiles({ objective, bound, gap }: Result, ladder: Ladder, basis?: string): Tile[] {
  const { unit, of } = scaleFor(ladder, [objective ?? bound], 1);
  const priced = unit !== OWN_UNITS;
  const shown = (value: number, digits: number): string => formatNumber(of(value), priced ? digits : 7);
  if (objective === null) return bound === null ? [] : [{ label: 'Proven bound', value: shown(bound, 4) }];
  const value = shown(objective, 4);
  const cost = priced
    ? { label: 'Total cost', value, unit, detail: basis }
    : { label: 'Objective', value, detail: `in the ${OWN_UNITS}` };
  if (bound === null || gap === null) return [cost];
  const low = formatBound(of(Math.min(bound, objective)), 'lower', priced ? 6 : 7);
  const high = formatBound(of(Math.max(bound, objective)), 'upper', priced ? 6 : 7);
  const where = settled(gap) === 0 || low === high ? `is ${shown(objective, 6)}` : `lies between ${low} and ${high}`;
  return [
    cost,
    { label: 'Gap', value: formatPercent(settled(gap)), detail: `the optimum ${where} ${priced ? unit : ''}` },
  ];
}

export function timeTile({ seconds, iterations, blockSolves }: Result): Tile {
  const work = `${counted(iterations, 'iteration')}, ${counted(blockSolves, 'block solve')}`;
  return { label: 'Time', value: formatSeconds(seconds.total), detail: blockSolves > 0 ? work : undefined };
}
