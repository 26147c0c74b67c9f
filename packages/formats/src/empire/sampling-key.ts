import { InputError, type Place, type Problem } from '@centrecut/program';
import { seededRandom } from '@centrecut/scenarios';
import { nameKey, readGrid, Table, toCsv } from '@centrecut/tables';
import type { Config } from './config.ts';
import { periodsOf } from './dataset.ts';
import type { SeriesFile } from './series.ts';

/** One row of `sampling_key.csv`. Both peak seasons come from the one row of the season `peak`. */
export interface Draw {
  period: number;
  scenario: number;
  season: string;
  year: number;
  hour: number;
  /** Absent where it was drawn here. */
  place?: Place;
}

const HEADINGS = ['Period', 'Scenario', 'Season', 'Year', 'Hour'];
const MAX_SAMPLED_HOURS = 5_000_000;

export function scenariosOf(config: Config): Pick<Draw, 'period' | 'scenario'>[] {
  const hours = config.periods * config.scenarios * (config.seasons.length * config.seasonHours + 2 * config.peakHours);
  if (hours > MAX_SAMPLED_HOURS) {
    const message = `asks for ${hours} hours over all periods and scenarios, and the limit is ${MAX_SAMPLED_HOURS}`;
    throw new InputError(message, { file: config.file, column: 'number_of_scenarios' });
  }
  return periodsOf(config).flatMap((period) =>
    Array.from({ length: config.scenarios }, (_, index) => ({ period, scenario: index + 1 })),
  );
}

/** The rows that the configuration calls for, in the model's order. */
export function readKey(file: string, config: Config, problems: Problem[]): Draw[] {
  const table = new Table(readGrid(file), { expect: HEADINGS, problems });
  const [periods, scenarios, seasons, years, hours] = HEADINGS.map((heading) => table.require(heading));
  const rowsOf = new Map<string, typeof table.rows>();
  for (const row of table.rows) {
    const key = [table.number(row, periods), table.number(row, scenarios), nameKey(table.text(row, seasons))].join();
    rowsOf.set(key, [...(rowsOf.get(key) ?? []).slice(0, 1), row]);
  }
  const missing: string[] = [];
  const draws = scenariosOf(config).flatMap(({ period, scenario }) =>
    [...config.seasons.map(({ name }) => name), 'peak'].flatMap((season) => {
      const what = `period ${period}, scenario ${scenario}, season ${season}`;
      const found = (rowsOf.get([period, scenario, season].join()) ?? []).map((row) => {
        const [year, hour] = [years, hours].map((column) => {
          const value = season === 'peak' && column === hours ? 0 : table.number(row, column);
          if (value < 0 || value % 1 > 0) table.report(row, column, `must be a whole number, 0 or more, not ${value}`);
          return value;
        });
        return { period, scenario, season, year, hour, place: table.place(row) };
      });
      if (found.length === 0) missing.push(what);
      const [first, second] = found;
      if (second && (second.year !== first.year || second.hour !== first.hour)) {
        problems.push({ ...second.place, message: `${what} is also in row ${first.place.row}. Remove one` });
      }
      return found.slice(0, 1);
    }),
  );
  if (missing.length > 0) {
    const others = missing.length > 1 ? `, nor for ${missing.length - 1} more` : '';
    const fix = 'Add the rows, or let a key be drawn: use_fixed_sample False, and no --sampling-key';
    problems.push({ file, message: `has no row for ${missing[0]}${others}. ${fix}` });
  }
  return draws;
}

/** One year for each period and scenario, and a first hour for each of its seasons, all equally likely. */
export function drawKey(
  files: SeriesFile[],
  config: Config,
  seed: number,
  hasPeaks: (year: number) => boolean,
): Draw[] {
  const starts = (year: number, months: readonly number[]): number =>
    Math.min(...files.map((file) => file.lines(year, months).length)) - config.seasonHours + 1;
  const years = [...new Set(files[0].times.map((time) => new Date(time).getUTCFullYear()))]
    .sort((a, b) => a - b)
    .filter((year) => config.seasons.every(({ months }) => starts(year, months) > 0) && hasPeaks(year));
  if (years.length === 0) {
    throw new InputError(
      `no year has, in all six series, ${config.seasonHours} hours of every season and ${config.peakHours} around its peaks. Shorten the seasons`,
      { file: files[0].file },
    );
  }
  const random = seededRandom(seed);
  return scenariosOf(config).flatMap((scenario) => {
    const year = years[random.below(years.length)];
    return [
      ...config.seasons.map(({ name, months }) => ({
        ...scenario,
        season: name,
        year,
        hour: random.below(starts(year, months)),
      })),
      { ...scenario, season: 'peak', year, hour: 0 },
    ];
  });
}

/** As OpenEMPIRE reads it. */
export function keyCsv(draws: readonly Draw[]): string {
  return toCsv(
    HEADINGS,
    draws.map(({ period, scenario, season, year, hour }) => [period, scenario, season, year, hour]),
  );
}
