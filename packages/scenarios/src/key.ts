import { InputError } from '@centrecut/program';
import { Calendar, HOURS_PER_YEAR, hoursIn, type History } from './history.ts';
import { completeProbabilities, sum } from './probabilities.ts';

/** Consecutive hours, cut from every series at the same rows. */
export interface Slice {
  season: string;
  /** Its first row in the series, from 0. */
  start: number;
  hours: number;
  /** How often it occurs in a year. */
  weight: number;
  /** Its places in the order of the year, from 1. */
  order?: number[];
  /** How many times it runs in a linked store's year, where that is not its weight. */
  runs?: number;
}

export interface ShortTermScenario {
  name: string;
  probability: number;
  slices: Slice[];
}

/** All that is needed to cut the same scenarios again. */
export type SamplingKey = ShortTermScenario[];

export interface GivenScenario {
  name?: string;
  probability?: number;
  slices: readonly (Omit<Slice, 'weight'> & { weight?: number })[];
}

function checkSlices(name: string, slices: GivenScenario['slices'], rows: number): void {
  if (slices.length === 0) throw new InputError(`Scenario ${name} has no slice of hours: give it one.`);
  const seasons = new Set<string>();
  for (const { season, start, hours, weight = 1, runs = 1 } of slices) {
    const what = `Season ${season} of scenario ${name}`;
    if (seasons.has(season)) throw new InputError(`${what} is given twice: rename one.`);
    seasons.add(season);
    if (!Number.isInteger(start) || !Number.isInteger(hours) || start < 0 || hours < 1) {
      throw new InputError(`${what} needs a start within the series and a whole number of hours, 1 or more.`);
    }
    if (start + hours > rows) {
      throw new InputError(
        `${what} ends at hour ${start + hours}, but the series have ${rows} hours: start it earlier or shorten it.`,
      );
    }
    if (!(weight > 0 && weight < Infinity)) throw new InputError(`${what} needs a weight above 0.`);
    if (!(runs > 0 && runs < Infinity)) throw new InputError(`${what} needs runs above 0.`);
  }
}

function checkOrder(name: string, slices: GivenScenario['slices']): void {
  if (slices.every(({ order }) => !order)) return;
  const lacking = slices.find(({ order }) => !order?.length);
  if (lacking) {
    throw new InputError(
      `Season ${lacking.season} of scenario ${name} has no order, and others do: give it to all or none.`,
    );
  }
  const places = slices.flatMap(({ order = [] }) => order).sort((a, b) => a - b);
  const wrong = places.findIndex((place, k) => place !== k + 1);
  if (wrong < 0) return;
  const fault =
    places[wrong] > wrong ? `lacks the place ${wrong + 1}` : `has the place ${places[wrong]} once too often`;
  throw new InputError(`The order of scenario ${name} ${fault}: give each of 1 to ${places.length} to one season.`);
}

/** The user's own slices, of series that have `rows` hours. Slices without a weight share the rest of the year. */
export function explicitSlices(scenarios: readonly GivenScenario[], rows: number): SamplingKey {
  const probabilities = completeProbabilities(
    scenarios.map(({ probability }) => probability),
    'the short-term scenarios',
  );
  return scenarios.map(({ name, slices }, index) => {
    name ??= String(index + 1);
    checkSlices(name, slices, rows);
    checkOrder(name, slices);
    const left = HOURS_PER_YEAR - sum(slices.map(({ hours, weight = 0 }) => hours * weight));
    const open = sum(
      slices.map(({ hours, weight, order }) => (weight === undefined ? hours * (order?.length ?? 1) : 0)),
    );
    if (open > 0 && left <= 0) {
      throw new InputError(`The weighted slices of scenario ${name} fill the year: give the others a weight too.`);
    }
    return {
      name,
      probability: probabilities[index],
      slices: slices.map(({ season, start, hours, weight, order, runs }) => ({
        season,
        start,
        hours,
        weight: weight ?? (left * (order?.length ?? 1)) / open,
        ...(order && { order }),
        ...(runs && { runs }),
      })),
    };
  });
}

/** One scenario for each of `years`, by default every whole year of the record. A leap year is weighted down. */
export function fullYears({ times }: Pick<History, 'times'>, years?: readonly number[]): SamplingKey {
  const calendar = new Calendar(times);
  const isWhole = (year: number): boolean => {
    const stretches = calendar.stretches(year);
    // Some records stop a day short, at 52 weeks.
    return stretches.length === 1 && hoursIn(stretches) >= HOURS_PER_YEAR - 24;
  };
  const whole = calendar.years.filter(isWhole);
  const missing = years?.find((year) => !whole.includes(year));
  if (missing !== undefined || whole.length === 0) {
    const known = whole.length > 0 ? `choose from ${whole.join(', ')}` : 'fill their gaps, or use slices';
    throw new InputError(`The series do not hold every hour of ${missing ?? 'any year'}: ${known}.`);
  }
  const scenarios = (years ?? whole).map((year) => {
    const [{ start, end }] = calendar.stretches(year);
    return { name: String(year), slices: [{ season: 'year', start, hours: end - start }] };
  });
  return explicitSlices(scenarios, times.length);
}
