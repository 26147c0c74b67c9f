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
 * A scenario's seasons in the order of the year. Those without an `order` stand once each, for all of their weight: by
 * their date, or as they are listed where the series have no times.
 */
export function chronology(seasons: Season[], time?: Float64Array): Stretch[] {
  const occurrences = seasons.map(({ weight, stepHours = 1 }) => weight / stepHours);
  if (seasons.some(({ order }) => !order)) {
    const date = ({ season }: Stretch): number => (time ? sinceNewYear(time[seasons[season].start]) : 0);
    return occurrences.map((times, season) => ({ season, times })).sort((a, b) => date(a) - date(b));
  }
  const places = seasons.flatMap(({ order = [] }, season) => order.map((place) => ({ place, season })));
  // Weights also stretch a leap year, or 52 weeks, to 8760 hours. That is no part of the chronology.
  const stretch = occurrences.reduce((sum, count) => sum + count, 0) / places.length;
  const stretches: Stretch[] = [];
  for (const { season } of places.sort((a, b) => a.place - b.place)) {
    const exact = occurrences[season] / (stretch * (seasons[season].order?.length ?? 1));
    const times = Math.abs(exact - 1) < 1e-9 ? 1 : exact;
    const last = stretches.at(-1);
    if (last?.season === season) last.times += times;
    else stretches.push({ season, times });
  }
  return stretches;
}
