import { sum } from './probabilities.ts';

/** The columns that a case uses of one series. */
export interface ClusteredSeries {
  name: string;
  /** A demand is extreme where it is highest, and a supply such as wind where it is lowest. */
  role: 'demand' | 'supply' | 'other';
  /** `size` weighs a column in the series' total. */
  columns: { values: Float64Array; size: number }[];
}

/** A series' total in each of the rows, as a multiple of its mean. */
export function relativeTotal({ columns }: ClusteredSeries, start: number, hours: number): Float64Array {
  const total = new Float64Array(hours).map((_, hour) =>
    sum(columns.map(({ values, size }) => size * values[start + hour])),
  );
  const mean = Math.abs(total.reduce((all, value) => all + value, 0)) / hours;
  return mean > 0 ? total.map((value) => value / mean) : total;
}

/**
 * The extreme windows by name: the highest hour of each demand; the most demand for the least supply; and the least of
 * each supply. A window that is extreme twice gives way to the next, so that every year has the same seasons.
 * `starts` count from the first row of the totals.
 */
export function extremeWindows(
  series: (Pick<ClusteredSeries, 'name' | 'role'> & { total: Float64Array })[],
  starts: number[],
  hours: number,
): Map<string, number> {
  const [demands, supplies] = ['demand', 'supply'].map((role) => series.filter((one) => one.role === role));
  const within = (total: Float64Array, start: number): Float64Array => total.subarray(start, start + hours);
  const energy = (some: typeof series, start: number): number =>
    sum(some.map(({ total }) => within(total, start).reduce((all, value) => all + value, 0) / some.length));
  const scores: [name: string, score: (start: number) => number][] = [];
  for (const { name, total } of demands) scores.push([`peak-${name}`, (start) => Math.max(...within(total, start))]);
  if (supplies.length > 0 && demands.length + supplies.length > 1) {
    scores.push(['lull', (start) => energy(demands, start) - energy(supplies, start)]);
  }
  for (const supply of supplies) scores.push([`low-${supply.name}`, (start) => -energy([supply], start)]);

  const free = new Set(starts.keys());
  const chosen = new Map<string, number>();
  for (const [name, score] of scores) {
    const ranked = [...free]
      .map((window) => ({ window, score: score(starts[window]) }))
      .sort((a, b) => b.score - a.score);
    if (ranked.length === 0) break;
    chosen.set(name, ranked[0].window);
    free.delete(ranked[0].window);
  }
  return chosen;
}
