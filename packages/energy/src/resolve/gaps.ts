import { InputError, type Problem } from '@centrecut/program';
import type { Case } from '../case/case.ts';
import type { Gap } from '../case/series.ts';
import { type Scenario, seriesRows, shortTermScenarios } from './short-term.ts';

/** In no year that scenarios are drawn from. */
const NEVER = Date.UTC(9999, 0);
const MAX_LISTED = 10;

function gapsOf({ series = [] }: Case): Gap[] {
  return series.flatMap(({ columns }) => columns.flatMap(({ gaps = [] }) => gaps));
}

function usedBy(periods: Scenario[][], gaps: Gap[], rows: number): Gap[] {
  const opened = new Int32Array(rows + 1);
  for (const { start, hours } of [...new Set(periods)].flat().flatMap(({ seasons }) => seasons)) {
    opened[start]++;
    opened[start + hours]--;
  }
  let open = 0;
  const used = opened.map((change) => (open += change));
  return gaps.filter(({ start, hours }) => used.subarray(start, start + hours).some((seasons) => seasons > 0));
}

function refusal(gaps: Gap[]): InputError {
  const longest = gaps.reduce((most, { hours }) => Math.max(most, hours), 0);
  const fix = `Fill the gap, or give the series \`fillGaps: ${longest}\` to interpolate`;
  const problems = gaps.slice(0, MAX_LISTED).map(({ cause, hours }): Problem => {
    const length = hours > 1 ? `. The gap is ${hours} hours long` : '';
    return { ...cause, message: `${cause.message}${length}. ${fix}` };
  });
  const rest = gaps.length - MAX_LISTED;
  if (rest > 0) problems.push({ file: gaps[MAX_LISTED].cause.file, message: `and ${rest} more gaps` });
  return new InputError(problems);
}

/** The short-term scenarios, drawn from the hours that every series has a number for. Refuses any that need others. */
export function scenariosAroundGaps(planning: Case): Scenario[][] {
  const gaps = gapsOf(planning);
  const whole = shortTermScenarios(planning);
  if (gaps.length === 0) return whole;
  const rows = seriesRows(planning);
  const time = planning.time?.slice();
  for (const { start, hours } of gaps) time?.fill(NEVER, start, start + hours);
  let around: Scenario[][] | undefined;
  try {
    around = shortTermScenarios({ ...planning, time });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  // A weather year must not drop out for want of an hour.
  const isAll = around?.every((scenarios, period) => scenarios.length === whole[period].length);
  if (around && isAll && usedBy(around, gaps, rows).length === 0) return around;
  const used = usedBy(whole, gaps, rows);
  throw refusal(used.length > 0 ? used : gaps);
}

/** One for each series that has gaps, in a case whose scenarios avoid them. */
export function unusedGaps({ series = [] }: Case): Problem[] {
  return series.flatMap(({ columns }) => {
    const gaps = columns.flatMap(({ gaps = [] }) => gaps);
    if (gaps.length === 0) return [];
    const { cause } = gaps[0];
    const these = gaps.length > 1 ? `this gap, or ${gaps.length - 1} more` : 'this gap';
    return { ...cause, message: `${cause.message}. No scenario uses ${these}; \`fillGaps\` would interpolate` };
  });
}
