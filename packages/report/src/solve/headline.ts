import type { Result, Status } from '@centrecut/program';
import type { Content, Tile } from '../content.ts';
import { counted, formatNumber, formatPercent, formatSeconds } from '../numbers.ts';
import { OWN_UNITS, scaleFor, type Ladder } from '../units.ts';

export const ENDINGS: Record<Status, string> = {
  optimal: 'Optimal',
  infeasible: 'Infeasible: no plan meets every constraint',
  unbounded: 'Unbounded: the objective improves without limit',
  'time-limit': 'Stopped at the time limit',
  'iteration-limit': 'Stopped at the iteration limit',
  cancelled: 'Cancelled',
};

/** A gap that is only the rounding of doubles is none. */
export function settled(gap: number): number {
  return gap < 1e-12 ? 0 : gap;
}

export function verdictOf({ status, objective, gap, diagnosis }: Result): Content['verdict'] {
  const ending = ENDINGS[status];
  if (status === 'infeasible' || status === 'unbounded') {
    return { tone: 'bad', text: `${ending}.${diagnosis ? `\n${diagnosis}` : ''}` };
  }
  if (objective === null) return { tone: 'warning', text: `${ending}, before any feasible plan was found.` };
  const proof =
    gap === null
      ? 'nothing is proven yet about how much better a plan could be'
      : `no plan can be better${settled(gap) === 0 ? '' : ` by more than ${formatPercent(gap)}`}`;
  if (status === 'optimal') return { tone: 'good', text: `${ending}: ${proof}.` };
  return { tone: 'warning', text: `${ending}. This is the best plan found so far; ${proof}.` };
}

export function objectiveTiles({ objective, bound, gap }: Result, label: string, ladder: Ladder): Tile[] {
  const { unit, of } = scaleFor(ladder, [objective ?? bound], 1);
  const priced = unit !== OWN_UNITS;
  const shown = (value: number, digits: number): string => formatNumber(of(value), priced ? digits : 7);
  if (objective === null) return bound === null ? [] : [{ label: 'Proven bound', value: shown(bound, 4) }];
  const value = shown(objective, 4);
  const cost = priced
    ? { label, value, unit, detail: 'expected and discounted, all periods' }
    : { label, value, detail: `in the ${OWN_UNITS}` };
  if (bound === null || gap === null) return [cost];
  const [low, high] = [Math.min(bound, objective), Math.max(bound, objective)].map((end) => shown(end, 6));
  const where = low === high ? `is ${low}` : `lies between ${low} and ${high}`;
  return [
    cost,
    { label: 'Gap', value: formatPercent(settled(gap)), detail: `the optimum ${where} ${priced ? unit : ''}` },
  ];
}

export function timeTile({ seconds, iterations, blockSolves }: Result): Tile {
  const work = `${counted(iterations, 'iteration')}, ${counted(blockSolves, 'block solve')}`;
  return { label: 'Time', value: formatSeconds(seconds.total), detail: blockSolves > 0 ? work : undefined };
}
