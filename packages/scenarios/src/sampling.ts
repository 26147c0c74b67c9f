import { InputError } from '@centrecut/program';
import { Calendar, HOURS_PER_YEAR, QUARTERS, type History, type Season, type Stretch } from './history.ts';
import type { SamplingKey } from './key.ts';
import { momentDistance } from './moments.ts';
import { peakStarts } from './peaks.ts';
import { sum } from './probabilities.ts';
import { seededRandom, type Random } from './random.ts';

export const MAX_SCENARIOS = 10_000;
const MAX_CANDIDATES = 10_000;

export interface SamplingOptions {
  /** @defaultValue 'random' */
  method?: 'random' | 'moment-matching';
  scenarios: number;
  seasonHours: number;
  /** @defaultValue the four quarters of the year */
  seasons?: readonly Season[];
  /** The system's peak, then those of single areas. @defaultValue 1 */
  peakSeasons?: number;
  /** @defaultValue 25 */
  peakHours?: number;
  /** How many sets of scenarios moment matching chooses from. @defaultValue 50 */
  candidates?: number;
  /** The years to draw from. @defaultValue all that hold every season */
  years?: readonly number[];
  /** @defaultValue 1 */
  seed?: number;
}

/** A year of the record, or one scenario's draw from it, season by season. */
interface Year<T> {
  year: number;
  seasons: T[];
}

function checkCount(value: number, what: string, least: number, most: number): void {
  if (Number.isInteger(value) && value >= least && value <= most) return;
  throw new InputError(`The number of ${what} must be a whole number from ${least} to ${most}, not ${value}.`);
}

function startsIn({ start, end }: Stretch, hours: number): number {
  return Math.max(0, end - start - hours + 1);
}

function usableYears(
  calendar: Calendar,
  { seasons = QUARTERS, seasonHours, years }: SamplingOptions,
): Year<Stretch[]>[] {
  const all = (years ?? calendar.years).map((year) => ({
    year,
    seasons: seasons.map(({ months }) => calendar.stretches(year, months)),
  }));
  const lacking = (year: Year<Stretch[]>): number =>
    year.seasons.findIndex((stretches) => stretches.every((stretch) => startsIn(stretch, seasonHours) === 0));
  const usable = all.filter((year) => lacking(year) < 0);
  if (usable.length > 0 && (!years || usable.length === all.length)) return usable;
  const short = all.find((year) => lacking(year) >= 0);
  if (!short) throw new InputError('There is no year of hourly series to draw scenarios from.');
  throw new InputError(
    `The series have no ${seasonHours} consecutive hours in ${seasons[lacking(short)].name} ${short.year}: ` +
      'shorten the seasons, add data, or give your own slices.',
  );
}

function drawWindow(stretches: readonly Stretch[], hours: number, random: Random): Stretch {
  let offset = random.below(sum(stretches.map((stretch) => startsIn(stretch, hours))));
  let index = 0;
  while (offset >= startsIn(stretches[index], hours)) offset -= startsIn(stretches[index++], hours);
  const start = stretches[index].start + offset;
  return { start, end: start + hours };
}

/** Sets of scenarios without their peaks. The first is what random sampling gives for the same seed. */
function* candidateSets(years: Year<Stretch[]>[], options: SamplingOptions): Generator<Year<Stretch>[], never> {
  const random = seededRandom(options.seed ?? 1);
  for (;;) {
    yield Array.from({ length: options.scenarios }, () => {
      const { year, seasons } = years[random.below(years.length)];
      return { year, seasons: seasons.map((stretches) => drawWindow(stretches, options.seasonHours, random)) };
    });
  }
}

function chooseSet({ loads }: History, years: Year<Stretch[]>[], options: SamplingOptions): Year<Stretch>[] {
  const sets = candidateSets(years, options);
  if (options.method !== 'moment-matching') return sets.next().value;
  const { candidates = 50 } = options;
  checkCount(candidates, 'candidates', 1, MAX_CANDIDATES);
  const distances = years[0].seasons.map((_, s) =>
    momentDistance(
      loads,
      years.flatMap(({ seasons }) => seasons[s]),
    ),
  );
  let best = { set: [] as Year<Stretch>[], distance: Infinity };
  for (let candidate = 0; candidate < candidates; candidate++) {
    const set = sets.next().value;
    const distance = sum(distances.map((of, s) => of(set.map(({ seasons }) => seasons[s]))));
    if (candidate === 0 || distance < best.distance) best = { set, distance };
  }
  return best.set;
}

/** Draws equally likely scenarios. A peak season occurs once a year, and the regular seasons share the rest. */
export function sampleScenarios(history: History, options: SamplingOptions): SamplingKey {
  const { scenarios, seasonHours, seasons = QUARTERS, peakSeasons = 1, peakHours = 25 } = options;
  checkCount(scenarios, 'short-term scenarios', 1, MAX_SCENARIOS);
  checkCount(seasons.length, 'seasons', 1, 12);
  checkCount(seasonHours, 'hours in a season', 1, HOURS_PER_YEAR);
  checkCount(peakHours, 'hours in a peak season', 1, HOURS_PER_YEAR);
  checkCount(peakSeasons, 'peak seasons', 0, Math.floor((HOURS_PER_YEAR - 1) / peakHours));
  if (history.loads.length === 0 && (peakSeasons > 0 || options.method === 'moment-matching')) {
    throw new InputError('Peak seasons and moment matching need a demand with an hourly profile: add one.');
  }
  const calendar = new Calendar(history.times);
  const hoursPerMonth = (HOURS_PER_YEAR - peakSeasons * peakHours) / sum(seasons.map(({ months }) => months.length));
  const peaksOf = new Map<number, number[]>();
  return chooseSet(history, usableYears(calendar, options), options).map(({ year, seasons: windows }, index) => {
    const peaks = peaksOf.get(year) ?? peakStarts(history.loads, calendar.stretches(year), peakSeasons, peakHours);
    peaksOf.set(year, peaks);
    const regular = seasons.map(({ name, months }, s) => ({
      season: name,
      start: windows[s].start,
      hours: seasonHours,
      weight: (hoursPerMonth * months.length) / seasonHours,
    }));
    const peak = peaks.map((start, k) => ({ season: `peak${k + 1}`, start, hours: peakHours, weight: 1 }));
    return { name: String(index + 1), probability: 1 / scenarios, slices: [...regular, ...peak] };
  });
}
