import type { Profiled } from './assets.ts';
import type { Case } from './case.ts';

/** A column of the case's series. */
export interface Profile {
  /** Its place among all columns, series by series. */
  index: number;
  mean: number;
  min: number;
  max: number;
}

export function seriesColumns({ series = [] }: Case): Float64Array[] {
  return series.flatMap(({ columns }) => columns.map(({ values }) => values));
}

function describe(index: number, values: Float64Array): Profile {
  let [sum, min, max] = [0, Infinity, -Infinity];
  for (let hour = 0; hour < values.length; hour++) {
    const value = values[hour];
    sum += value;
    min = Math.min(min, value);
    max = Math.max(max, value);
  }
  return { index, mean: sum / values.length, min, max };
}

/** Finds columns of the series by name. */
export class Profiles {
  private readonly bySeries = new Map<string, Map<string, Profile>>();
  private readonly regions: Set<string>;

  constructor({ series = [], regions }: Case) {
    this.regions = new Set(regions.map(({ name }) => name));
    let index = 0;
    for (const { name, columns } of series) {
      this.bySeries.set(name, new Map(columns.map((column) => [column.name, describe(index++, column.values)])));
    }
  }

  column(series: string | undefined, column: string): Profile | undefined {
    return series === undefined ? undefined : this.bySeries.get(series)?.get(column);
  }

  /** A price or another factor: the named column, the region's, or a series' only one where that is no other region's. */
  factor(series: string | undefined, column: string | undefined, region: string): Profile | undefined {
    const columns = series === undefined ? undefined : this.bySeries.get(series);
    if (!columns) return undefined;
    const [only] = columns.keys();
    return columns.get(column ?? (columns.size === 1 && !this.regions.has(only) ? only : region));
  }

  of({ profile, profileColumn, region }: Profiled & { region: string }): Profile | undefined {
    return this.column(profile, profileColumn ?? region);
  }
}
