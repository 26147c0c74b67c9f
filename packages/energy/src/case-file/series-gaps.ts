import type { Problem } from '@centrecut/program';
import { hourMs, type HourlyValues } from '@centrecut/tables';
import type { Gap, Series } from '../case/series.ts';

/** The runs of NaN. */
function runsIn(values: Float64Array): Omit<Gap, 'cause'>[] {
  const runs: Omit<Gap, 'cause'>[] = [];
  for (let start = 0; start < values.length; start++) {
    if (!Number.isNaN(values[start])) continue;
    let end = start;
    while (Number.isNaN(values[end])) end++;
    runs.push({ start, hours: end - start });
    start = end;
  }
  return runs;
}

/**
 * Fills gaps of up to `longest` hours, in place: on a straight line, or level where a record starts or ends. Returns
 * how many hours it filled.
 */
export function fillGaps({ values, partial }: HourlyValues, longest: number, times?: Float64Array): number {
  for (const [hour, value] of partial) values[hour] = value;
  let filled = partial.size;
  // A record that may jump has an end on either side of the jump.
  const follows = (hour: number): boolean => !times || Math.abs(times[hour] - times[hour - 1] - hourMs) <= 24 * hourMs;
  for (const { start, hours } of runsIn(values)) {
    const before = start > 0 && follows(start) ? values[start - 1] : undefined;
    const after = start + hours < values.length && follows(start + hours) ? values[start + hours] : undefined;
    const [from, to] = [before ?? after, after ?? before];
    if (hours > longest || from === undefined || to === undefined) continue;
    for (let k = 1; k <= hours; k++) values[start + k - 1] = from + ((to - from) * k) / (hours + 1);
    filled += hours;
  }
  return filled;
}

/** Of the hours that have a number; 0 if none has. */
export function meanOf(values: Float64Array): number {
  const known = values.filter((value) => !Number.isNaN(value));
  return known.reduce((sum, value) => sum + value, 0) / (known.length || 1);
}

/** The column as a case holds it. The mean leaves the scaling to a yearly total as the known hours give it. */
export function withGaps(
  name: string,
  values: Float64Array,
  whyBlank?: (hour: number) => Problem,
): Series['columns'][number] {
  const runs = whyBlank ? runsIn(values) : [];
  if (!whyBlank || runs.length === 0) return { name, values };
  const mean = meanOf(values);
  for (const { start, hours } of runs) values.fill(mean, start, start + hours);
  return { name, values, gaps: runs.map((run) => ({ ...run, cause: whyBlank(run.start) })) };
}
