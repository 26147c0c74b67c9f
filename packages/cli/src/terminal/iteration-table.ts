import type { Iteration } from '@centrecut/program';
import { formatPercent } from './terminal.ts';

function bound(value: number | null): string {
  if (value === null) return '-';
  return value === 0 || (Math.abs(value) >= 1 && Math.abs(value) < 1e8) ? value.toPrecision(8) : value.toExponential(7);
}

const COLUMNS: [heading: string, width: number, cell: (iteration: Iteration) => string][] = [
  ['iter', 5, ({ iteration }) => String(iteration)],
  ['lower', 14, ({ lower }) => bound(lower)],
  ['upper', 14, ({ upper }) => bound(upper)],
  ['gap', 8, ({ gap }) => (gap === null ? '-' : formatPercent(gap))],
  ['master', 7, ({ master }) => master.toFixed(2)],
  ['centre', 7, ({ centre }) => centre.toFixed(2)],
  ['blocks', 7, ({ blocks }) => blocks.toFixed(2)],
  ['total s', 8, ({ seconds }) => seconds.toFixed(1)],
];

export const ITERATION_HEADING = COLUMNS.map(([heading, width]) => heading.padStart(width)).join(' ');

export function iterationRow(iteration: Iteration): string {
  const { estimate } = iteration;
  const row = COLUMNS.map(([, width, cell]) => cell(iteration).padStart(width)).join(' ');
  return estimate ? `${row}  about ${estimate.objective.toPrecision(4)}, gap ${formatPercent(estimate.gap)}` : row;
}
