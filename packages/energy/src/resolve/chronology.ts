import type { Season } from './short-term.ts';

/** A stretch of the year that one season stands for, `times` over. That need not be a whole number. */
export interface Stretch {
  /** An index into the scenario's seasons. */
  season: number;
  times: number;
}

function sinceNewYear(time: number): number {
  return time - Date.UTC(new Date(time).getUTCFullYear(), 0, 1);
}

/**
 * A scenario's seasons in the order of the year. A season's runs are shared evenly among its places. Without an `order`
 * each has one place: by its date, or as they are listed where the series have no times.
 */
export function chronology(seasons: Season[], time?: Float64Array): Stretch[] {
  const runsOf = seasons.map(({ runs, weight, stepHours = 1 }) => runs ?? weight / stepHours);
  const dateOf = ({ start }: Season): number => (time ? sinceNewYear(time[start]) : 0);
  const isOrdered = seasons.every(({ order }) => order);
  const places = seasons.flatMap((own, season) => {
    const order = (isOrdered && own.order) || [dateOf(own)];
    return order.map((place) => ({ place, season, times: runsOf[season] / order.length }));
  });
  const stretches: Stretch[] = [];
  for (const { season, times } of places.sort((a, b) => a.place - b.place)) {
    const last = stretches.at(-1);
    if (last?.season === season) last.times += times;
    else stretches.push({ season, times });
  }
  return stretches;
}
