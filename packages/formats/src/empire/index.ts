import { existsSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import type { Case, Co2 } from '@centrecut/energy';
import { InputError, type Problem } from '@centrecut/program';
import { collecting, throwProblems } from '@centrecut/tables';
import { readConfig } from './config.ts';
import { byPeriod, periodsOf, startYear, type Dataset } from './dataset.ts';
import { readGenerators, type HasColumn } from './generators.ts';
import { readLines } from './lines.ts';
import { readNodes } from './nodes.ts';
import { drawKey, keyCsv, readKey } from './sampling-key.ts';
import { sampleSeries, SeasonCutter } from './seasons.ts';
import { readSeriesFiles, seriesFile } from './series.ts';
import { readSets } from './sets.ts';
import { fileIn, Sheets, type Lookup } from './sheets.ts';
import { readStorage } from './storage.ts';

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
  /** The key that was used, as the text of a `sampling_key.csv`. */
  samplingKey: string;
}

const PARTS = ['Sets', 'General', 'Generator', 'Node', 'Transmission', 'Storage'].map((name) => `${name}.xlsx`);

/** A part will do, so that a dataset with files missing is told which. */
export function isEmpire(path: string): boolean {
  return [...PARTS, 'ScenarioData'].filter((part) => existsSync(fileIn(path, part))).length >= 2;
}

function readGeneral(dataset: Dataset): { seasonScale: Lookup; co2: Co2 } {
  const { config, sets } = dataset;
  const sheets = new Sheets(dataset.folder, 'General', dataset);
  const seasonScale = sheets.numbers('seasonScale', [sets.season], 1, { range: 'positive' });
  for (const { name } of config.seasons) {
    const place = seasonScale.place(name);
    const message = `has no row for ${name}, which then counts only once a year`;
    if (place.row === undefined) dataset.warnings.push({ ...place, message });
  }
  const cap = sheets.numbers('CO2Cap', [sets.period], 5000, { range: 'any' });
  const price = sheets.numbers('CO2Price', [sets.period], 0, { range: 'any' });
  const co2 = config.emissionCap
    ? { cap: byPeriod(config, (p) => 1e6 * cap(p)), capCountsCaptured: true }
    : { price: byPeriod(config, price) };
  return { seasonScale, co2 };
}

function keyFile({ folder, config, warnings }: Dataset, options: EmpireOptions): string | undefined {
  if (options.samplingKey !== undefined || !config.fixedSample) return options.samplingKey;
  const file = seriesFile(folder, 'sampling_key');
  if (existsSync(file)) return file;
  const message = `is True, but there is no ${file} and no --sampling-key, so a key is drawn at random`;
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
  const config = readConfig(file, findings.warnings);
  config.scenarios = options.samples ?? config.scenarios;
  const sets = readSets(folder, config, findings);
  if (!sets) throw new InputError(findings.problems);
  return { ...findings, folder, config, sets };
}

/** A dataset in OpenEMPIRE's layout, as a case with the same optimum. Throws all its problems at once. */
export function readEmpire(folder: string, options: EmpireOptions = {}): EmpireCase {
  const dataset = openDataset(folder, options);
  const { config, problems, warnings } = dataset;
  const files = readSeriesFiles(dataset);
  const hasColumn: HasColumn = (series, node) => files.find(({ name }) => name === series)?.byNode.has(node) ?? true;
  const { seasonScale, co2 } = readGeneral(dataset);
  const supply = readGenerators(dataset, hasColumn);
  const assets = {
    ...supply,
    ...readNodes(dataset, hasColumn),
    storage: readStorage(dataset),
    links: readLines(dataset),
  };
  const file = keyFile(dataset, options);
  const given = file === undefined ? undefined : collecting(problems, () => readKey(file, config, problems));
  throwProblems(problems);
  const draws =
    given ?? drawKey(files, config, options.seed ?? 1, (year) => new SeasonCutter(files, config).hasPeaks(year));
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
    ...sampleSeries(dataset, files, draws, seasonScale),
  };
  return { case: planning, warnings, samplingKey: keyCsv(draws) };
}
