import { InputError } from '@centrecut/program';
import { syntheticWeather, type Weather } from '@centrecut/scenarios';
import { fileLimits, type TimeZone } from '@centrecut/tables';
import { namedColumns } from '../case/named-columns.ts';
import type { Tables } from './case-folder.ts';
import { zoneNamed } from './common-clock.ts';
import type { LoadedSeries, Source } from './loaded-series.ts';
import type { Merger } from './merger.ts';
import { pointOrigin } from './origins.ts';
import type { CaseDocument } from './schema/case.ts';
import { fileKeys } from './schema/series.ts';
import { SeriesFile } from './series-file.ts';
import { scaleSeries } from './series-scaling.ts';

export class SeriesSources {
  private weather?: Weather;
  private readonly wanted: Set<string>;
  /** Once a key speaks of zones, those that the files name count too. */
  private readonly trustZone: boolean;

  constructor(
    private readonly document: CaseDocument,
    private readonly merger: Merger,
    private readonly tables: Tables,
    private readonly localZone?: TimeZone,
  ) {
    this.wanted = new Set(namedColumns(document));
    this.trustZone = [document, ...(document.series ?? [])].some(({ timeZone }) => timeZone !== undefined);
  }

  /** Nothing, after a report, if it cannot be read. */
  load(source: Source): LoadedSeries[] {
    const { merger } = this;
    const origin = merger.origins.ofEntry(source) ?? pointOrigin({});
    const before = merger.problems.length;
    const loaded = merger.attempt(origin, () => {
      const { name, file, weather, values } = source;
      if ([file, weather, values].filter(Boolean).length !== 1)
        throw new InputError('needs one of file, weather and values, as in {file: load.csv}');
      for (const key of file ? [] : Object.keys(fileKeys).filter((other) => other in source))
        merger.warn(origin.at(key), 'is only for a `file`, and is not used');
      const parts = file
        ? this.fromFile(file, source)
        : [{ name, origin, changes: [], ...(weather ? this.fromWeather(weather) : fromValues(values ?? {})) }];
      for (const part of parts) scaleSeries(part, source);
      return parts;
    });
    return loaded && merger.problems.length === before ? loaded : [];
  }

  private fromFile(file: string, source: Source): LoadedSeries[] {
    const { localZone, trustZone } = this;
    if ((source.fillGaps ?? 0) < 0) throw new InputError('`fillGaps` is the longest gap to fill: give 0 or more hours');
    const zones = { timeZone: zoneNamed(source.timeZone), localZone, trustZone };
    return new SeriesFile(this.tables(file, source.name), source, this.wanted, zones, this.merger).read();
  }

  private fromWeather(series: NonNullable<Source['weather']>): Pick<LoadedSeries, 'columns' | 'times'> {
    const sites = this.document.regions.flatMap(({ name, latitude, longitude }) =>
      latitude === undefined || longitude === undefined ? [] : [{ name, latitude, longitude }],
    );
    if (sites.length === 0) throw new InputError('generated weather needs regions with a latitude and a longitude');
    const weather = (this.weather ??= syntheticWeather(this.document.weather, sites.length));
    return {
      times: weather.times,
      columns: sites.map((site) => ({ name: site.name, values: weather.column(series, site) })),
    };
  }
}

function fromValues(values: Record<string, number[]>): Pick<LoadedSeries, 'columns'> {
  const columns = Object.entries(values).map(([name, numbers]) => ({ name, values: Float64Array.from(numbers) }));
  if (columns.some(({ values }) => values.length > fileLimits.hours))
    throw new InputError(`exceeds the limit of ${fileLimits.hours} hours`);
  return { columns };
}
