import { existsSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import type { Case } from '@centrecut/energy';
import { InputError, type Problem } from '@centrecut/program';
import { collecting, throwProblems } from '@centrecut/tables';
import { readConfig } from './config.ts';
import { periodsOf, startYear, type Dataset } from './dataset.ts';
import { fileIn } from './files.ts';
import { readGeneral, type SeasonScale } from './general.ts';
import { readGenerators, weatherOf, type HourlyData } from './generators.ts';
import { ADDITIONS, BOOKS, isCsvLayout, optionalColumn } from './layouts.ts';
import { readLines } from './lines.ts';
import { readNodes } from './nodes.ts';
import { type Draw, drawKey, keyCsv, readKey } from './sampling-key.ts';
import { sampleSeries, SeasonCutter } from './seasons.ts';
import { readSeriesFiles, seriesFile } from './series.ts';
import { readSets } from './sets.ts';
import { readStorage } from './storage.ts';
import { readStored, storedFiles, storedSeries } from './stored-scenarios.ts';

export interface EmpireOptions {
  /** @defaultValue `config.yaml` in the dataset's folder */
  config?: string;
  /** @defaultValue the dataset's own under `use_fixed_sample`; otherwise one is drawn */
  samplingKey?: string;
  /** Replaces `number_of_scenarios`. */
  samples?: number;
  /** For drawing a key. @defaultValue 1 */
  seed?: number;
}

export interface EmpireCase {
  case: Case;
  warnings: Problem[];
  /** The key that was used, as the text of a `sampling_key.csv`. Stored scenarios have none. */
  samplingKey?: string;
  /** Where the case holds only the sampled hours, and so has no `time`: the load's time stamp of each. */
  rowTimes?: Float64Array;
}

/** A part will do, so that a dataset with files missing is told which. */
export function isEmpire(path: string): boolean {
  const count = (parts: readonly string[]): number => parts.filter((part) => existsSync(fileIn(path, part))).length;
  const parts = isCsvLayout(path) ? BOOKS : BOOKS.map((name) => `${name}.xlsx`);
  return count([...parts, 'ScenarioData']) >= (isCsvLayout(path) ? 3 : 2);
}

/** Undefined where one is to be drawn. */
function givenKey({ folder, config, problems, warnings }: Dataset, options: EmpireOptions): Draw[] | undefined {
  const read = (file: string, found = problems): Draw[] | undefined =>
    collecting(found, () => readKey(file, config, found));
  if (options.samplingKey !== undefined) return read(options.samplingKey);
  if (!config.fixedSample) return undefined;
  const file = seriesFile(folder, 'sampling_key');
  let fault = `there is no ${file} and no --sampling-key`;
  if (existsSync(file)) {
    if (config.generatesScenarios) return read(file);
    // OpenEMPIRE would not open this key, so it may be left from a run of another size.
    const misfits: Problem[] = [];
    const key = read(file, misfits);
    if (misfits.length === 0) return key;
    fault = `${file} does not fit this configuration`;
  }
  const message = `is True, but ${fault}, so a key is drawn at random`;
  warnings.push({ file: config.file, column: 'use_fixed_sample', message });
  return undefined;
}

function openDataset(folder: string, options: EmpireOptions): Dataset {
  const file = options.config ?? fileIn(folder, 'config.yaml');
  if (options.config === undefined && !existsSync(file)) {
    throw new InputError('is an EMPIRE dataset, which needs its configuration: add --config config.yaml', {
      file: folder,
    });
  }
  const findings = { problems: [], warnings: [] };
  const config = readConfig(file, isCsvLayout(folder), findings.warnings);
  config.scenarios = options.samples ?? config.scenarios;
  const sets = readSets(folder, config, findings);
  if (!sets) throw new InputError(findings.problems);
  return { ...findings, folder, config, sets };
}

/** Where a run's hours come from. */
interface Hours extends HourlyData {
  scenarios(
    seasonScale: SeasonScale,
  ): Pick<Case, 'series' | 'time' | 'shortTerm'> & { key?: string; rowTimes?: Float64Array };
}

function sampledHours(dataset: Dataset, options: EmpireOptions): Hours {
  const { config, problems, folder } = dataset;
  const files = readSeriesFiles(dataset);
  return {
    hasColumn: (series, node) => files.find(({ name }) => name === series)?.byNode.has(node) ?? true,
    profileOf: (type) => weatherOf(type, config),
    loadFile: seriesFile(folder, 'electricload'),
    scenarios(seasonScale) {
      const given = givenKey(dataset, options);
      throwProblems(problems);
      const draws =
        given ?? drawKey(files, config, options.seed ?? 1, (year) => new SeasonCutter(files, config).hasPeaks(year));
      return { ...sampleSeries(dataset, files, draws, seasonScale), key: keyCsv(draws) };
    },
  };
}

function hoursOf(dataset: Dataset, options: EmpireOptions): Hours {
  const { config, folder, warnings } = dataset;
  if (config.generatesScenarios || options.samplingKey !== undefined) return sampledHours(dataset, options);
  const files = storedFiles(folder);
  if (!files) {
    const message = 'is False, but ScenarioData holds no Stochastic_*.tab files, so scenarios are cut from its series';
    warnings.push({ file: config.file, column: 'use_scenario_generation', message });
    return sampledHours(dataset, options);
  }
  const stored = readStored(dataset, files);
  return {
    hasColumn: (series, node) => stored.get(series)?.has(node) ?? false,
    profileOf: (type) => (stored.has(type) ? type : undefined),
    loadFile: files[0],
    scenarios: (seasonScale) => storedSeries(dataset, stored, seasonScale),
  };
}

/** A dataset of OpenEMPIRE or OpenEMPIRE.jl, as a case with the same optimum. Throws all its problems at once. */
export function readEmpire(folder: string, options: EmpireOptions = {}): EmpireCase {
  const dataset = openDataset(folder, options);
  const { config, problems, warnings } = dataset;
  const hours = hoursOf(dataset, options);
  const { seasonScale, co2 } = readGeneral(dataset);
  const supply = readGenerators(dataset, hours);
  const assets = { ...supply, ...readNodes(dataset, hours), storage: readStorage(dataset), links: readLines(dataset) };
  for (const [book, name, adds] of ADDITIONS) {
    const { file, cells } = optionalColumn(folder, book, name);
    const message = `adds ${adds}, which is not supported. Remove the file to solve the model without`;
    if (cells.length > 0) problems.push({ file, message });
  }
  const { key, rowTimes, ...scenarios } = hours.scenarios(seasonScale);
  throwProblems(problems);
  const planning: Case = {
    name: basename(resolve(folder)),
    description:
      'An EMPIRE dataset. Each capital cost is what EMPIRE charges for a build: annuities and fixed O&M up to the horizon.',
    periods: periodsOf(config).map((period) => startYear(config, period)),
    horizon: startYear(config, config.periods + 1),
    discountRate: config.discountRate,
    salvage: 'none',
    regions: dataset.sets.regions,
    carriers: [{ name: 'electricity', unlimitedShedding: true }],
    ...assets,
    co2: { ...co2, ...supply.co2 },
    demandScaling: 'regular-seasons',
    ...scenarios,
  };
  return { case: planning, warnings, samplingKey: key, rowTimes };
}
