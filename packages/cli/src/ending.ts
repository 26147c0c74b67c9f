import type { SavedRun } from '@centrecut/api';
import type { Result, Status } from '@centrecut/program';
import { columns, counted, formatNumber, formatPercent, formatSeconds } from './terminal.ts';

const MOST_LISTED = 12;

const VERDICTS: Record<Status, string> = {
  optimal: 'Optimal',
  infeasible: 'Infeasible: no plan meets every constraint',
  unbounded: 'Unbounded: the objective improves without limit',
  'time-limit': 'Stopped at the time limit',
  'iteration-limit': 'Stopped at the iteration limit',
  cancelled: 'Cancelled',
};

function figures({ status, objective, bound, gap, iterations, blockSolves, seconds }: Result): string {
  const rows: string[][] = [];
  if (objective !== null) rows.push(['Objective', formatNumber(objective)]);
  else if (status !== 'infeasible' && status !== 'unbounded')
    rows.push(['Objective', 'no feasible plan was found yet']);
  if (bound !== null)
    rows.push(['Bound', formatNumber(bound) + (gap === null ? '' : `, a gap of ${formatPercent(gap)}`)]);
  const parts = (['master', 'centre', 'blocks'] as const).map((part) => `${part} ${formatSeconds(seconds[part])}`);
  rows.push(['Time', formatSeconds(seconds.total) + (blockSolves > 0 ? ` (${parts.join(', ')})` : '')]);
  if (blockSolves > 0)
    rows.push(['Work', `${counted(iterations, 'iteration')}, ${counted(blockSolves, 'block solve')}`]);
  return columns(rows, { indent: '  ' });
}

function listed(heading: string, rows: string[][], right: number[], file: string): string {
  if (rows.length === 0) return `${heading}: nothing`;
  const more = rows.length > MOST_LISTED ? `\n  and ${formatNumber(rows.length - MOST_LISTED)} more, in ${file}` : '';
  return `${heading}:\n${columns(rows.slice(0, MOST_LISTED), { indent: '  ', right })}${more}`;
}

function firstDecisions({ result }: SavedRun): string {
  const chosen = Object.entries(result.solution).filter(([, value]) => Math.abs(value) > 1e-9);
  const rows = chosen.map(([name, value]) => [name, formatNumber(value, 6)]);
  return listed('Decide now', rows, [1], 'solution.csv');
}

/** The last words of a solve: how it ended, the cost, what to build first, and where the files are. */
export function ending(run: SavedRun, folder: string, files: string[]): string {
  const { result } = run;
  return [
    `${VERDICTS[result.status]}.${result.diagnosis ? `\n${result.diagnosis}` : ''}\n${figures(result)}`,
    ...(result.objective === null ? [] : [firstDecisions(run)]),
    `Written to ${folder}: ${files.join(', ')}`,
  ].join('\n\n');
}
