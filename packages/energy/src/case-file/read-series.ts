import type { Series, SeriesSource } from '../case/series.ts';
import type { Tables } from './case-folder.ts';
import { zoneNamed } from './common-clock.ts';
import { alignSeries, type CommonTime } from './common-time.ts';
import { countOf, type LoadedSeries } from './loaded-series.ts';
import type { Merger } from './merger.ts';
import { type Origin, pointOrigin } from './origins.ts';
import type { CaseDocument } from './schema/case.ts';
import { withGaps } from './series-gaps.ts';
import { SeriesSources } from './series-sources.ts';

export interface CaseSeries extends CommonTime {
  /** Those that could be read. */
  series: Series[];
  sources: SeriesSource[];
  loaded: LoadedSeries[];
}

/** Reads a case's series onto one time axis. A saved sampling key counts the rows of that axis, not of the files. */
export function readCaseSeries(document: CaseDocument, merger: Merger, tables: Tables, savedKey: boolean): CaseSeries {
  const origin = (key: string): Origin => pointOrigin(merger.origins.placeOf(document, [key]) ?? {});
  const zone = merger.attempt(origin('timeZone'), () => zoneNamed(document.timeZone));
  const loader = new SeriesSources(document, merger, tables, zone);
  const read = (document.series ?? [])
    .map((source) => ({ source, parts: loader.load(source) }))
    .filter(({ parts }) => parts.length > 0);
  const loaded = read.flatMap(({ parts }) => parts);
  const countedRows = (savedKey || zone ? [] : (document.shortTerm?.slices ?? [])).reduce(
    (most, { start, hours }) => (typeof start === 'number' ? Math.max(most, start + hours) : most),
    0,
  );
  const common = merger.attempt(origin('series'), () => alignSeries(loaded, { zone, countedRows }, merger));
  const series = read.map(({ source, parts }) => ({
    name: source.name,
    columns: parts.flatMap(({ columns }) =>
      columns.map(({ name, values, whyBlank }) => withGaps(name, values, whyBlank)),
    ),
  }));
  const sources = read.map(({ source: { name, file, weather }, parts }, at) => ({
    series: name,
    ...(file && { file }),
    ...(weather && { synthetic: true }),
    changes: [...new Set(parts.flatMap(({ changes }) => changes)), ...unfilled(series[at])],
  }));
  return { ...common, series, sources, loaded };
}

function unfilled({ columns }: Series): string[] {
  const counts = columns.flatMap(({ name, gaps }) => {
    const hours = gaps?.reduce((sum, gap) => sum + gap.hours, 0);
    return hours ? `${countOf(hours, 'hour')} of ${name}` : [];
  });
  return counts.length > 0 ? [`No scenario uses the hours that have no number: ${counts.join(', ')} (fillGaps).`] : [];
}
