import { InputError } from '@centrecut/program';
import { HOUR_MS } from './history.ts';
import { sum } from './probabilities.ts';
import { seededRandom } from './random.ts';
import { RADIANS_PER_DEGREE, weatherField, type Site } from './weather-field.ts';

export const MAX_WEATHER_YEARS = 50;
const MAX_SITE_YEARS = 5000;
const DAYS_PER_YEAR = 365.2425;

/** The first four are available shares of capacity; the others have a mean of 1. */
export const WEATHER_SERIES = ['wind', 'offshore-wind', 'solar', 'river', 'inflow', 'load', 'heat'] as const;
export type WeatherSeries = (typeof WEATHER_SERIES)[number];

export interface WeatherOptions {
  /** @defaultValue 3 */
  years?: number;
  /** @defaultValue 2015 */
  firstYear?: number;
  /** @defaultValue 1 */
  seed?: number;
}

export interface Weather {
  times: Float64Array;
  column(series: WeatherSeries, site: Site): Float64Array;
}

/** One hour at one site. */
interface Moment {
  latitude: number;
  /** Since the first New Year. */
  day: number;
  /** Solar time, in hours since the first midnight. */
  hour: number;
  weekend: boolean;
  /** The series' own random field here. */
  noise: number;
}

/** 1 on `peakDay` in the north and -1 half a year later; the other way round in the south. */
function seasonal({ day, latitude }: Moment, peakDay: number): number {
  return Math.cos((2 * Math.PI * (day - peakDay)) / DAYS_PER_YEAR) * (latitude < 0 ? -1 : 1);
}

function daily({ hour }: Moment, peakHour: number, cycles = 1): number {
  return Math.cos((2 * Math.PI * cycles * (hour - peakHour)) / 24);
}

function logistic(x: number): number {
  return 1 / (1 + Math.exp(-x));
}

/** A fleet's output rises more smoothly with the wind than one turbine's. It is windiest in the westerlies. */
function wind(moment: Moment, level: number, dailySwing: number): number {
  const westerlies = -0.025 * Math.min(25, Math.abs(Math.abs(moment.latitude) - 57));
  const cycles = 0.55 * seasonal(moment, 10) + dailySwing * daily(moment, 14);
  return 0.95 * logistic(level + westerlies + cycles + 1.6 * moment.noise);
}

function solar(moment: Moment): number {
  const latitude = moment.latitude * RADIANS_PER_DEGREE;
  const declination = -23.44 * RADIANS_PER_DEGREE * Math.cos((2 * Math.PI * (moment.day + 10)) / DAYS_PER_YEAR);
  const height =
    Math.sin(latitude) * Math.sin(declination) + Math.cos(latitude) * Math.cos(declination) * daily(moment, 12);
  const clear = logistic(0.035 * (52 - Math.min(65, Math.max(25, Math.abs(moment.latitude)))) + 0.2 + moment.noise);
  return Math.min(1, Math.max(0, height) * (0.2 + 0.75 * clear));
}

/** Degrees below the temperature at which buildings are heated. */
function cold(moment: Moment): number {
  const mean = Math.min(27, 10 + 0.5 * (51 - Math.abs(moment.latitude)));
  return Math.max(0, 15 - (mean - 8 * seasonal(moment, 20) + 3 * daily(moment, 15) + 3 * moment.noise));
}

function load(moment: Moment): number {
  const activity = 1 + 0.13 * daily(moment, 14.5) + 0.06 * daily(moment, 8, 2);
  return activity * (moment.weekend ? 0.88 : 1) * (1 + 0.02 * cold(moment));
}

const FIELDS = {
  wind: { reachKm: 500, memoryHours: 36 },
  cloud: { reachKm: 400, memoryHours: 30 },
  temperature: { reachKm: 900, memoryHours: 120 },
  rain: { reachKm: 700, memoryHours: 1000 },
};

const RECIPES: Record<WeatherSeries, { field: keyof typeof FIELDS; at(moment: Moment): number; relative?: true }> = {
  wind: { field: 'wind', at: (moment) => wind(moment, -0.95, 0.15) },
  'offshore-wind': { field: 'wind', at: (moment) => wind(moment, 0.1, 0) },
  solar: { field: 'cloud', at: solar },
  river: { field: 'rain', at: (moment) => logistic(-0.2 + 0.7 * seasonal(moment, 150) + 0.4 * moment.noise) },
  inflow: { field: 'rain', at: (moment) => Math.exp(0.3 * seasonal(moment, 160) + 0.2 * moment.noise), relative: true },
  load: { field: 'temperature', at: load, relative: true },
  heat: { field: 'temperature', at: (moment) => 1.5 + cold(moment), relative: true },
};

function checkOptions(years: number, firstYear: number, sites: number): void {
  if (!Number.isInteger(years) || years < 1 || years > MAX_WEATHER_YEARS || years * sites > MAX_SITE_YEARS) {
    throw new InputError(
      `Synthetic weather has 1 to ${MAX_WEATHER_YEARS} whole years, and at most ${MAX_SITE_YEARS} years over all regions.`,
    );
  }
  if (!Number.isInteger(firstYear) || firstYear < 1900 || firstYear > 2200) {
    throw new InputError(`The first year of synthetic weather must lie between 1900 and 2200, not ${firstYear}.`);
  }
}

/** Made-up but plausible hourly series for about `sites` places, to try a case before its real series exist. */
export function syntheticWeather({ years = 3, firstYear = 2015, seed = 1 }: WeatherOptions = {}, sites = 1): Weather {
  checkOptions(years, firstYear, sites);
  const start = Date.UTC(firstYear, 0, 1);
  const hours = (Date.UTC(firstYear + years, 0, 1) - start) / HOUR_MS;
  const times = new Float64Array(hours).map((_, row) => start + row * HOUR_MS);
  const random = seededRandom(seed);
  const fields = Object.fromEntries(
    Object.entries(FIELDS).map(([name, of]) => [name, weatherField(random, hours, of)]),
  );
  const firstWeekday = new Date(start).getUTCDay();

  const column = (series: WeatherSeries, site: Site): Float64Array => {
    const recipe = RECIPES[series];
    const values = fields[recipe.field](site).map((noise, row) =>
      recipe.at({
        latitude: site.latitude,
        day: row / 24,
        hour: row + 0.5 + site.longitude / 15,
        weekend: (firstWeekday + Math.floor(row / 24) + 1) % 7 < 2,
        noise,
      }),
    );
    const scale = recipe.relative ? hours / sum(values) : 1;
    // Rounding hides the last bits, in which engines' sines may differ.
    return values.map((value) => Math.round(value * scale * 1e4) / 1e4);
  };
  return { times, column };
}
