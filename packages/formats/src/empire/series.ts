import { InputError } from '@centrecut/program';
import { HOUR_MS } from '@centrecut/scenarios';
import {
  collecting,
  formatTime,
  nameKey,
  readGrid,
  SeriesTable,
  tableOfHours,
  throwProblems,
  withoutUnit,
} from '@centrecut/tables';
import type { Dataset } from './dataset.ts';
import { fileIn } from './files.ts';
import { nameOf, type Domain } from './names.ts';

const SHARES = ['solar', 'windonshore', 'windoffshore', 'hydroror'] as const;
const SERIES_NAMES = ['electricload', 'hydroseasonal', ...SHARES] as const;
export type SeriesName = (typeof SERIES_NAMES)[number];

const CALENDAR_HEADINGS = ['year', 'month', 'hour', 'dayofweek'];

const NODE_OF_CODE = new Map(
  `AT Austria, BA BosniaH, BE Belgium, BG Bulgaria, CH Switzerland, CZ CzechR, DE Germany, DK Denmark, EE Estonia,
   ES Spain, FI Finland, FR France, GB GreatBrit., GR Greece, HR Croatia, HU Hungary, IE Ireland, IT Italy,
   LT Lithuania, LU Luxemb., LV Latvia, MK Macedonia, NL Netherlands, NO Norway, PL Poland, PT Portugal, RO Romania,
   RS Serbia, SE Sweden, SI Slovenia, SK Slovakia, BS Borssele, DB DoggerBank, EA EastAnglia, FF FirthofForth,
   HB HelgolanderBucht, HK HollandseeKust, HS Hornsea, MF MorayFirth, NF Norfolk, NS Nordsoen, OD OuterDowsing,
   SN1 SorligeNordsjoI, SN2 SorligeNordsjoII, UN UtsiraNord`
    .split(/,\s+/)
    .map((pair) => pair.split(' ') as [string, string]),
);

/** One file of `ScenarioData`. */
export interface SeriesFile {
  name: SeriesName;
  file: string;
  times: Float64Array;
  /** Each hour follows the one before. */
  isHourly: boolean;
  /** Every place's column, from left to right. */
  places: Float64Array[];
  byNode: Map<string, Float64Array>;
  /** Its lines of one year, or of some months of it, in the file's order. */
  lines(year: number, months?: readonly number[]): number[];
}

export function seriesFile(folder: string, name: string): string {
  return fileIn(fileIn(folder, 'ScenarioData'), `${name}.csv`);
}

function nodesOf(heading: string, series: SeriesName, nodes: Domain): string[] {
  const name = nameOf(withoutUnit(heading));
  const code = name.toUpperCase();
  const known = (names: (string | undefined)[]): string[] => names.flatMap((node) => nodes.find(node) ?? []);
  if (code === 'NO' && SHARES.some((share) => share === series)) {
    return known(['NO1', 'NO2', 'NO3', 'NO4', 'NO5'].slice(series === 'windoffshore' ? 1 : 0));
  }
  return known([NODE_OF_CODE.get(code), heading, name]).slice(0, 1);
}

function lineFinder(times: Float64Array): SeriesFile['lines'] {
  const monthOf = Int32Array.from(times, (time) => {
    const date = new Date(time);
    return date.getUTCFullYear() * 100 + date.getUTCMonth() + 1;
  });
  const found = new Map<string, number[]>();
  return (year, months) => {
    const key = `${year} ${months?.join()}`;
    const isIn = (line: number): boolean =>
      Math.floor(monthOf[line] / 100) === year && (months?.includes(monthOf[line] % 100) ?? true);
    const lines = found.get(key) ?? [...monthOf.keys()].filter(isIn);
    found.set(key, lines);
    return lines;
  };
}

/** The first line that is not an hour after the one above, or -1. */
function firstJump(times: Float64Array): number {
  const skipsLeapDay = (line: number): boolean =>
    times[line] - times[line - 1] === 25 * HOUR_MS && formatTime(times[line - 1] + HOUR_MS).endsWith('02-29 00:00');
  return times.findIndex((time, line) => line > 0 && time - times[line - 1] !== HOUR_MS && !skipsLeapDay(line));
}

function readFile({ folder, config, sets, warnings }: Dataset, name: SeriesName): SeriesFile {
  const file = seriesFile(folder, name);
  const series = new SeriesTable(tableOfHours(readGrid(file)), { dateOrder: config.dateOrder, allowGaps: true });
  series.requireHourly();
  const { table, axis } = series;
  const places: Float64Array[] = [];
  const byNode = new Map<string, Float64Array>();
  table.headings.forEach((heading, column) => {
    const nodes = nodesOf(heading, name, sets.node);
    const isPlace = series.headings.includes(heading) && !CALENDAR_HEADINGS.includes(nameKey(heading));
    if (nodes.length === 0 && (!isPlace || name !== 'electricload')) return;
    const values = series.values(column);
    places.push(values);
    for (const node of nodes) {
      if (byNode.has(node)) table.report(table.header, column, `is a second column for ${node}. Remove one`);
      byNode.set(node, values);
    }
  });
  throwProblems(table.problems);
  if (!axis) throw new InputError('the column "time" is missing, or holds no dates', table.place(table.header));
  const { times } = axis;
  const jump = firstJump(times);
  if (jump >= 0) {
    const message = `${formatTime(times[jump])} follows ${formatTime(times[jump - 1])}. As in OpenEMPIRE, seasons are cut by the stamps as they stand`;
    warnings.push({ ...table.place(series.rows[jump]), message });
  }
  return { name, file, times, isHourly: jump < 0, places, byNode, lines: lineFinder(times) };
}

/** Those files that can be read, the load first. */
export function readSeriesFiles(dataset: Dataset): SeriesFile[] {
  return SERIES_NAMES.flatMap((name) => collecting(dataset.problems, () => readFile(dataset, name)) ?? []);
}
