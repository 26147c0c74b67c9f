import { InputError } from '@centrecut/program';
import { HOUR_MS } from './history.ts';
import { seededRandom } from './random.ts';
import { RADIANS_PER_DEGREE, weatherField, type Site } from './weather-field.ts';

const MAX_WEATHER_YEARS = 50;
const MAX_SITE_YEARS = 5000;
const DAYS_PER_YEAR = 365.2425;
const TURN = 2 * Math.PI;

/** The first four are available shares of capacity; `cop` is a heat pump's efficiency; the others have a mean of 1. */
export const WEATHER_SERIES = ['wind', 'offshore-wind', 'solar', 'river', 'inflow', 'load', 'heat', 'cop'] as const;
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

/** The cycles at one site. Each is a table, since a sine for every hour would take most of the time. */
class Climate {
  /** Degrees from the equator. */
  readonly latitude: number;

  constructor(
    readonly site: Site,
    private readonly days: number,
    private readonly firstWeekday: number,
  ) {
    this.latitude = Math.abs(site.latitude);
  }

  /** By day: `size` on `peakDay` and minus that half a year later; the other way round in the south. */
  seasonal(size: number, peakDay: number): number[] {
    const signed = this.site.latitude < 0 ? -size : size;
    return Array.from({ length: this.days }, (_, day) => signed * Math.cos((TURN * (day - peakDay)) / DAYS_PER_YEAR));
  }

  /** By hour of the day in UTC; `peakHour` is in solar time. */
  daily(size: number, peakHour: number, cycles = 1): number[] {
    const lead = 0.5 + this.site.longitude / 15 - peakHour;
    return Array.from({ length: 24 }, (_, hour) => size * Math.cos((TURN * cycles * (hour + lead)) / 24));
  }

  isWeekend(day: number): boolean {
    return (this.firstWeekday + day + 1) % 7 < 2;
  }
}

/** A series' value, from the days since the start, the hour of the day, and its random field. */
type Shape = (day: number, hour: number, noise: number) => number;

function logistic(x: number): number {
  return 1 / (1 + Math.exp(-x));
}

/** A fleet's output rises more smoothly with the wind than one turbine's. It is windiest in the westerlies. */
function wind(climate: Climate, level: number, dailySwing: number): Shape {
  const mean = level - 0.025 * Math.min(25, Math.abs(climate.latitude - 57));
  const [season, daytime] = [climate.seasonal(0.55, 10), climate.daily(dailySwing, 14)];
  return (day, hour, noise) => 0.95 * logistic(mean + season[day] + daytime[hour] + 1.6 * noise);
}

function solar(climate: Climate): Shape {
  const latitude = climate.latitude * RADIANS_PER_DEGREE;
  const declination = climate.seasonal(23.44 * RADIANS_PER_DEGREE, 172);
  const middle = declination.map((angle) => Math.sin(latitude) * Math.sin(angle));
  const swing = declination.map((angle) => Math.cos(latitude) * Math.cos(angle));
  const daytime = climate.daily(1, 12);
  const clearness = 0.2 + 0.035 * (52 - Math.min(65, Math.max(25, climate.latitude)));
  return (day, hour, noise) => {
    const height = middle[day] + swing[day] * daytime[hour];
    return height > 0 ? height * (0.2 + 0.75 * logistic(clearness + noise)) : 0;
  };
}

/** Degrees below the temperature at which buildings are heated. */
function cold(climate: Climate): Shape {
  const mean = Math.min(27, 10 + 0.5 * (51 - climate.latitude));
  const [winter, daytime] = [climate.seasonal(8, 20), climate.daily(3, 15)];
  return (day, hour, noise) => Math.max(0, 15 - (mean - winter[day] + daytime[hour] + 3 * noise));
}

function load(climate: Climate): Shape {
  const [daytime, humps, degrees] = [climate.daily(0.13, 14.5), climate.daily(0.06, 8, 2), cold(climate)];
  return (day, hour, noise) =>
    (1 + daytime[hour] + humps[hour]) * (climate.isWeekend(day) ? 0.88 : 1) * (1 + 0.02 * degrees(day, hour, noise));
}

function heat(climate: Climate): Shape {
  const degrees = cold(climate);
  return (day, hour, noise) => 1.5 + degrees(day, hour, noise);
}

function cop(climate: Climate): Shape {
  const degrees = cold(climate);
  return (day, hour, noise) => 1.8 + 2.6 * Math.exp(-0.07 * degrees(day, hour, noise));
}

function river(climate: Climate): Shape {
  const thaw = climate.seasonal(0.7, 150);
  return (day, _, noise) => logistic(-0.2 + thaw[day] + 0.4 * noise);
}

/** Milder than nature's, so that it also suits hydro that carries no water from one season to the next. */
function inflow(climate: Climate): Shape {
  const thaw = climate.seasonal(0.15, 160);
  return (day, _, noise) => Math.exp(thaw[day] + 0.15 * noise);
}

const FIELDS = {
  wind: { reachKm: 500, memoryHours: 36 },
  cloud: { reachKm: 400, memoryHours: 30 },
  temperature: { reachKm: 900, memoryHours: 120 },
  rain: { reachKm: 700, memoryHours: 1000 },
};

interface Recipe {
  field: keyof typeof FIELDS;
  shape: (climate: Climate) => Shape;
  /** It is scaled to a mean of 1. */
  relative?: true;
}

const RECIPES: Record<WeatherSeries, Recipe> = {
  wind: { field: 'wind', shape: (climate) => wind(climate, -0.95, 0.15) },
  'offshore-wind': { field: 'wind', shape: (climate) => wind(climate, 0.1, 0) },
  solar: { field: 'cloud', shape: solar },
  river: { field: 'rain', shape: river },
  inflow: { field: 'rain', shape: inflow, relative: true },
  load: { field: 'temperature', shape: load, relative: true },
  heat: { field: 'temperature', shape: heat, relative: true },
  cop: { field: 'temperature', shape: cop },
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
    const { field, shape, relative } = RECIPES[series];
    const at = shape(new Climate(site, hours / 24, firstWeekday));
    const values = fields[field](site);
    let total = 0;
    for (let row = 0; row < hours; row++) total += values[row] = at(Math.floor(row / 24), row % 24, values[row]);
    const scale = relative ? hours / total : 1;
    // Rounding hides the last bits, in which engines' sines may differ.
    for (let row = 0; row < hours; row++) values[row] = Math.round(values[row] * scale * 1e4) / 1e4;
    return values;
  };
  return { times, column };
}
