import { existsSync } from 'node:fs';
import type { Case, Slice } from '@centrecut/energy';
import { InputError } from '@centrecut/program';
import { nameKey, parseNumber, quoted, readText } from '@centrecut/tables';
import { type Dataset, startYear } from './dataset.ts';
import { fileIn } from './files.ts';
import type { SeasonScale } from './general.ts';
import { scenariosOf } from './sampling-key.ts';

/** Load, inflow and availability, as OpenEMPIRE and as OpenEMPIRE.jl save them. */
const FILE_NAMES = [
  ['ElectricLoadRaw', 'HydroGenMaxSeasonalProduction', 'StochasticAvailability'].map(
    (name) => `Stochastic_${name}.tab`,
  ),
  ['sloadRaw.csv', 'maxRegHydroGenRaw.csv', 'genCapAvailStochRaw.csv'],
];
const KEYS = { node: /^node/, hour: /hour/, scenario: /scenario/, period: /period/, generator: /generator/ };

/** By series and node: the hours of all periods and scenarios, end to end. */
export type StoredScenarios = Map<string, Map<string, Float64Array>>;

/** The files of an earlier run's scenarios, if the dataset has any. */
export function storedFiles(folder: string): string[] | undefined {
  return FILE_NAMES.map((names) => names.map((name) => fileIn(fileIn(folder, 'ScenarioData'), name))).find((files) =>
    files.some((file) => existsSync(file)),
  );
}

function seasonsOf({ config }: Dataset): { season: string; hours: number; peak?: true }[] {
  return [
    ...config.seasons.map(({ name }) => ({ season: name, hours: config.seasonHours })),
    ...['peak1', 'peak2'].map((season) => ({ season, hours: config.peakHours, peak: true as const })),
  ];
}

/** Line by line, since these files have millions. A generator's rows make a series of its own name. */
function readFile(dataset: Dataset, file: string, into: StoredScenarios, series?: string): void {
  const { config, sets } = dataset;
  const hours = seasonsOf(dataset).reduce((sum, season) => sum + season.hours, 0);
  const scenarios = scenariosOf(config);
  const lines = readText(file).matchAll(/.*\n|.+/g);
  const header = lines.next().value?.[0] ?? '';
  const separator = /[\t;,]/.exec(header)?.[0] ?? '\t';
  const headings = header.split(separator).map(nameKey).slice(0, -1);
  const [node, hour, scenario, period, generator] = Object.entries(KEYS).map(([key, pattern]) => {
    const column = headings.findIndex((heading) => pattern.test(heading));
    if (column >= 0 || (series && key === 'generator')) return column;
    throw new InputError(`has no column for the ${key} before its column of values`, { file, row: 1 });
  });
  const lastHours = new Int32Array(scenarios.length);
  let row = 1;
  const fail = (message: string): never => {
    throw new InputError(message, { file, row });
  };
  for (const [line] of lines) {
    row++;
    const cells = line.replaceAll('"', '').split(separator);
    if (cells.every((cell) => cell.trim() === '')) continue;
    const [h, s, p] = [hour, scenario, period].map((column) => {
      const count = Number(cells[column]?.replace(/^\s*scenario/i, ''));
      return Number.isInteger(count) && count > 0 ? count : fail(`${quoted(cells[column] ?? '')} is no count from 1`);
    });
    if (h > hours) fail(`has hour ${h}, but the configured seasons have ${hours}. Use the configuration that made it`);
    const name = series ?? sets.generator.find(cells[generator]);
    const place = sets.node.find(cells[node]) ?? fail(sets.node.describeUnknown(cells[node]));
    if (s > config.scenarios || p > config.periods || name === undefined) continue;
    const text = cells[headings.length]?.trim() ?? '';
    const value = parseNumber(text, separator === ';' && text.includes(',') ? ',' : '.');
    if (!Number.isFinite(value)) fail(`${quoted(text)} is not a number`);
    const columns = into.get(name) ?? new Map<string, Float64Array>();
    const values = columns.get(place) ?? new Float64Array(scenarios.length * hours);
    into.set(name, columns.set(place, values));
    const at = (p - 1) * config.scenarios + s - 1;
    values[at * hours + h - 1] = value;
    lastHours[at] = Math.max(lastHours[at], h);
  }
  const short = lastHours.findIndex((last) => last < hours);
  if (short < 0 || (series !== 'electricload' && lastHours.every((last) => last === 0))) return;
  const { period: p, scenario: s } = scenarios[short];
  const fix = 'Use the configuration that made it, or set use_scenario_generation to True';
  throw new InputError(`has ${lastHours[short]} of the ${hours} hours of period ${p}, scenario ${s}. ${fix}`, { file });
}

export function readStored(dataset: Dataset, [load, inflow, availability]: string[]): StoredScenarios {
  const stored: StoredScenarios = new Map(['electricload', 'hydroseasonal'].map((name) => [name, new Map()]));
  readFile(dataset, load, stored, 'electricload');
  readFile(dataset, inflow, stored, 'hydroseasonal');
  readFile(dataset, availability, stored);
  return stored;
}

export function storedSeries(
  dataset: Dataset,
  stored: StoredScenarios,
  seasonScale: SeasonScale,
): Pick<Case, 'series' | 'shortTerm'> {
  let next = 0;
  const slices = scenariosOf(dataset.config).flatMap(({ period, scenario }) =>
    seasonsOf(dataset).map((season): Slice => {
      const start = next;
      next += season.hours;
      const when = { period: startYear(dataset.config, period), scenario: String(scenario) };
      return { ...when, ...season, start, weight: seasonScale(season.season) };
    }),
  );
  const series = [...stored].map(([name, columns]) => ({
    name,
    columns: [...columns].map(([node, values]) => ({ name: node, values })),
  }));
  return { series, shortTerm: { method: 'slices', slices } };
}
