import type { Case, Series, Slice } from '@centrecut/energy';
import { InputError } from '@centrecut/program';
import { collecting, throwProblems } from '@centrecut/tables';
import type { Config } from './config.ts';
import { startYear, type Dataset } from './dataset.ts';
import type { SeasonScale } from './general.ts';
import type { Draw } from './sampling-key.ts';
import type { SeriesFile } from './series.ts';

/** OpenEMPIRE takes any sampled value up to this for 0. */
const NEGLIGIBLE = 0.001;
const MAX_PROBLEMS = 20;

/** One season of one scenario: for each file, the lines that it is cut from. */
interface Cut {
  draw: Draw;
  season: string;
  lines: number[][];
}

/** Counted within the year: the line of the largest single load, and that of the largest sum. The first wins a tie. */
function peakLines(load: SeriesFile, year: number): number[] {
  const lines = load.lines(year);
  const [single, total] = [0, 1].map(() => ({ at: -1, value: -Infinity }));
  const sums = new Float64Array(lines.length);
  for (const place of load.places) {
    for (let at = 0; at < lines.length; at++) {
      const value = place[lines[at]];
      sums[at] += value;
      if (value > single.value) Object.assign(single, { at, value });
    }
  }
  sums.forEach((value, at) => {
    if (value > total.value) Object.assign(total, { at, value });
  });
  return [single.at, total.at];
}

/** Cuts seasons out of the six files, each by its own time stamps. */
export class SeasonCutter {
  private readonly peaks = new Map<number, number[]>();

  constructor(
    private readonly files: SeriesFile[],
    private readonly config: Config,
  ) {}

  hasPeaks(year: number): boolean {
    return collecting([], () => this.cut({ period: 1, scenario: 1, season: 'peak', year, hour: 0 })) !== undefined;
  }

  cut(draw: Draw): Cut[] {
    const { seasons, seasonHours, peakHours } = this.config;
    const season = seasons.find(({ name }) => name === draw.season);
    if (season) return [this.window(draw, season.name, draw.hour, seasonHours, season.months)];
    const peaks = this.peaks.get(draw.year) ?? peakLines(this.files[0], draw.year);
    this.peaks.set(draw.year, peaks);
    return peaks.map((line, k) => this.window(draw, `peak${k + 1}`, line - peakHours / 2, peakHours));
  }

  private window(draw: Draw, season: string, start: number, hours: number, months?: readonly number[]): Cut {
    const lines = this.files.map((series) => {
      const all = series.lines(draw.year, months);
      if (start >= 0 && start + hours <= all.length) return all.slice(start, start + hours);
      const span = months ? `${season} ${draw.year}` : String(draw.year);
      if (all.length === 0)
        throw new InputError(`${series.file} has no hours in ${span}`, { ...draw.place, column: 'Year' });
      const fix = months ? 'Choose an earlier Hour' : 'Choose another Year, or a shorter len_peak_season';
      throw new InputError(
        `${season} needs hours ${start} to ${start + hours - 1} of ${span}, but ${series.file} has hours 0 to ${all.length - 1}. ${fix}`,
        { ...draw.place, column: months ? 'Hour' : 'Year' },
      );
    });
    return { draw, season, lines };
  }
}

function withoutTraces(values: Float64Array): Float64Array {
  const kept = new Float64Array(values.length);
  for (let hour = 0; hour < kept.length; hour++) if (values[hour] > NEGLIGIBLE) kept[hour] = values[hour];
  return kept;
}

function seriesOf(files: SeriesFile[], rowsOf: (values: Float64Array, file: number) => Float64Array): Series[] {
  return files.map(({ name, byNode }, file) => ({
    name,
    columns: [...byNode].map(([node, values]) => ({
      name: node,
      values: withoutTraces(rowsOf(values, file)),
    })),
  }));
}

/**
 * The series and the slices of a case. Where the files share their hours the whole series are kept, so that a converted
 * case can be sampled afresh. Otherwise no common row would do, and only the sampled hours are kept, end to end.
 */
export function sampleSeries(
  { config, problems }: Dataset,
  files: SeriesFile[],
  draws: Draw[],
  seasonScale: SeasonScale,
): Pick<Case, 'series' | 'time' | 'shortTerm'> & { rowTimes?: Float64Array } {
  const cutter = new SeasonCutter(files, config);
  const all = draws.flatMap(
    (draw) => (problems.length < MAX_PROBLEMS && collecting(problems, () => cutter.cut(draw))) || [],
  );
  throwProblems(problems);
  const [{ times }] = files;
  const whole = files.every(
    (file) =>
      file.isHourly && file.times.length === times.length && file.times.every((time, line) => time === times[line]),
  );
  let next = 0;
  const slices = all.map(({ draw, season, lines: [lines] }): Slice => {
    const start = whole ? lines[0] : next;
    next += lines.length;
    return {
      period: startYear(config, draw.period),
      scenario: String(draw.scenario),
      season,
      start,
      hours: lines.length,
      weight: seasonScale(season),
      ...(draw.season === 'peak' && { peak: true }),
    };
  });
  const shortTerm = { method: 'slices', slices } as const;
  if (whole) return { series: seriesOf(files, (values) => values), time: times, shortTerm };
  const sampled = files.map((_, file) => all.flatMap(({ lines }) => lines[file]));
  return {
    rowTimes: Float64Array.from(sampled[0], (line) => times[line]),
    series: seriesOf(files, (values, file) => Float64Array.from(sampled[file], (line) => values[line])),
    shortTerm,
  };
}
