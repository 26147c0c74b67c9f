import { InputError, type Problem } from '@centrecut/program';
import { syntheticWeather, type Weather } from '@centrecut/scenarios';
import { closestName, fileLimits, nameKey, quoted, SeriesTable, withoutUnit } from '@centrecut/tables';
import { namedColumns } from '../case/named-columns.ts';
import type { Series } from '../case/series.ts';
import type { Tables } from './case-folder.ts';
import type { Merger } from './merger.ts';
import { type Origin, pointOrigin } from './origins.ts';
import type { CaseDocument } from './schema/case.ts';
import { foreignUnitIn } from './table-columns.ts';

type Source = NonNullable<CaseDocument['series']>[number];

/** One series as its source gives it, before all are put on one time axis. */
export interface LoadedSeries extends Series {
  origin: Origin;
  times?: Float64Array;
  utcOffset?: number;
  /** Unread columns whose heading is nearly that of a missing one: worth telling if that one is needed. */
  nearMisses?: Problem[];
}

export class SeriesSources {
  private weather?: Weather;
  private readonly wanted: Set<string>;

  constructor(
    private readonly document: CaseDocument,
    private readonly merger: Merger,
    private readonly tables: Tables,
  ) {
    this.wanted = new Set(namedColumns(document));
  }

  /** Undefined, after a report, if it cannot be read. */
  load(source: Source): LoadedSeries | undefined {
    const origin = this.merger.origins.ofEntry(source) ?? pointOrigin({});
    const before = this.merger.problems.length;
    const loaded = this.merger.attempt(origin, () => {
      const { name, file, weather, values } = source;
      if ([file, weather, values].filter(Boolean).length !== 1)
        throw new InputError('needs one of file, weather and values');
      if (file) return { name, ...this.fromFile(file, source) };
      return { name, origin, ...(weather ? this.fromWeather(weather) : fromValues(values ?? {})) };
    });
    return this.merger.problems.length === before ? loaded : undefined;
  }

  private fromFile(file: string, { name, columns, dateOrder, allowGaps }: Source): Omit<LoadedSeries, 'name'> {
    const series = new SeriesTable(this.tables(file, name), { dateOrder, allowGaps, problems: this.merger.problems });
    const { table } = series;
    const headings = columns ? Object.entries(columns) : this.matchHeadings(series);
    return {
      ...series.axis,
      origin: pointOrigin(table.place()),
      nearMisses: this.nearMisses(series, new Map(headings)),
      columns: headings.map(([name, heading]) => {
        const column = table.require(heading);
        const unit = foreignUnitIn(table, column);
        if (unit)
          this.merger.warn(
            pointOrigin(table.place(table.header, column)),
            `is in ${unit}, but is read as it stands: as MW, or as shares of 1`,
          );
        return { name, values: series.values(column) };
      }),
    };
  }

  /** The columns that the case can use, in its order and under its spelling. Others must not sway the sampling. */
  private matchHeadings({ headings, table }: SeriesTable): [string, string][] {
    const byKey = new Map(table.headings.map((heading) => [nameKey(withoutUnit(heading)), heading]));
    const exact = new Set(table.headings);
    const matches = [...this.wanted].flatMap((name): [string, string][] => {
      const heading = exact.has(name) ? name : byKey.get(nameKey(name));
      return heading === undefined || (heading !== name && this.wanted.has(heading)) ? [] : [[name, heading]];
    });
    if (headings.length + matches.length === 0)
      throw new InputError('has no column of numbers', table.place(table.header));
    // With no match, all of them: the message about the missing column then lists what there is.
    return matches.length > 0 ? matches : headings.map((heading) => [heading, heading]);
  }

  private nearMisses({ headings, table }: SeriesTable, read: Map<string, string>): Problem[] {
    const missing = [...this.wanted].filter((name) => !read.has(name)).slice(0, 100);
    const used = new Set(read.values());
    return headings
      .filter((heading) => !used.has(heading))
      .slice(0, 100)
      .flatMap((heading) => {
        const meant = closestName(heading, missing);
        return meant
          ? { ...table.place(table.header), column: heading, message: `is not read. Did you mean ${quoted(meant)}?` }
          : [];
      });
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
