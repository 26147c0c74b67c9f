import { existsSync } from 'node:fs';
import type { Co2 } from '@centrecut/energy';
import { byPeriod, type Dataset } from './dataset.ts';
import { csvFile } from './layouts.ts';
import { Sheets } from './sheets.ts';

/** How often a season occurs in a year. */
export type SeasonScale = (season: string) => number;

function writtenScale({ config, sets, warnings }: Dataset, sheets: Sheets): SeasonScale {
  const scale = sheets.numbers('seasonScale', [sets.season], 1, { range: 'positive' });
  for (const { name } of config.seasons) {
    const place = scale.place(name);
    const message = `has no row for ${name}, which then counts only once a year`;
    if (place.row === undefined) warnings.push({ ...place, message });
  }
  return scale;
}

/** OpenEMPIRE.jl does not read the table: its regular seasons share the hours that the peaks leave. */
function computedScale({ config, sets, folder, warnings }: Dataset): SeasonScale {
  const regular = (config.yearHours - 2 * config.peakHours) / (config.seasons.length * config.seasonHours);
  const file = csvFile(folder, 'General', 'seasonScale');
  const written = new Sheets(folder, 'General', { problems: [], warnings: [] }).numbers(
    'seasonScale',
    [sets.season],
    1,
  );
  if (existsSync(file) && config.seasons.some(({ name }) => Math.abs(written(name) / regular - 1) > 1e-6)) {
    const weight = Number(regular.toPrecision(6));
    const message = `is not used: as in OpenEMPIRE.jl, each regular season counts ${weight} times. With north_sea in the configuration it is used, as in OpenEMPIRE`;
    warnings.push({ file, message });
  }
  return (season) => (season.startsWith('peak') ? 1 : regular);
}

/** What `General.xlsx` says. */
export function readGeneral(dataset: Dataset): { seasonScale: SeasonScale; co2: Co2 } {
  const { config, sets } = dataset;
  const sheets = new Sheets(dataset.folder, 'General', dataset);
  const seasonScale = config.julia ? computedScale(dataset) : writtenScale(dataset, sheets);
  const cap = sheets.numbers('CO2Cap', [sets.period], 5000, { range: 'any' });
  const price = sheets.numbers('CO2Price', [sets.period], 0, { range: 'any' });
  const co2 = config.emissionCap
    ? { cap: byPeriod(config, (p) => 1e6 * cap(p)), capCountsCaptured: true }
    : { price: byPeriod(config, price) };
  return { seasonScale, co2 };
}
