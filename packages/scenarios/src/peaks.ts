import { InputError } from '@centrecut/program';
import type { History, Stretch } from './history.ts';

function rowsOf(stretches: readonly Stretch[]): number[] {
  return stretches.flatMap(({ start, end }) => Array.from({ length: end - start }, (_, k) => start + k));
}

/** The most nearly centred window that holds `row`, if one fits between the year's ends, gaps and earlier peaks. */
function windowAround(row: number, hours: number, free: readonly Stretch[]): number | undefined {
  const room = free.find(({ start, end }) => start <= row && row < end && end - start >= hours);
  return room && Math.min(Math.max(row - Math.floor(hours / 2), room.start), room.end - hours);
}

function without(free: readonly Stretch[], start: number, end: number): Stretch[] {
  return free
    .flatMap((room) => [
      { start: room.start, end: Math.min(room.end, start) },
      { start: Math.max(room.start, end), end: room.end },
    ])
    .filter((room) => room.end > room.start);
}

/**
 * The first rows of a year's peak seasons: the system's, then one for each area in order of its highest load.
 * No hour is in two of them: an area whose peak is already covered gives its highest hour that is not.
 */
export function peakStarts(loads: History['loads'], year: readonly Stretch[], count: number, hours: number): number[] {
  if (count === 0) return [];
  const rows = rowsOf(year);
  const areas = loads
    .map((load) => ({ load, peak: rows.reduce((most, row) => Math.max(most, load[row]), -Infinity) }))
    .sort((a, b) => b.peak - a.peak);
  const system = (row: number): number => loads.reduce((total, load) => total + load[row], 0);
  let free = [...year];
  return Array.from({ length: count }, (_, season) => {
    const loadAt = season === 0 ? system : (row: number): number => areas[(season - 1) % areas.length].load[row];
    let best: { start: number; load: number } | undefined;
    for (const row of rows) {
      const load = loadAt(row);
      if (best && load <= best.load) continue;
      const start = windowAround(row, hours, free);
      if (start !== undefined) best = { start, load };
    }
    if (!best) throw new InputError(`A year of the series has no room for ${count} peak seasons of ${hours} hours.`);
    free = without(free, best.start, best.start + hours);
    return best.start;
  });
}
