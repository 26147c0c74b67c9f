import type { Problem } from '@centrecut/program';
import type { z } from 'zod';
import type { Origin } from './origins.ts';
import type { seriesSource } from './schema/series.ts';

export type Source = z.infer<typeof seriesSource>;

export interface LoadedColumn {
  name: string;
  /** NaN where the file has no number. */
  values: Float64Array;
  whyBlank?: (hour: number) => Problem;
}

/** Columns on one time axis, as their source gives them. A long table gives one of these for each of its names. */
export interface LoadedSeries {
  name: string;
  columns: LoadedColumn[];
  origin: Origin;
  times?: Float64Array;
  /** The hours by which `times` are ahead of UTC, if that is settled. */
  utcOffset?: number;
  /** What a file says of its times in words, but no key has asked to act on. Absent for other sources. */
  claims?: { zone?: string; stampedAtEnd: boolean };
  /** For the report's assumptions. */
  changes: string[];
  /** Unread columns whose heading is nearly that of a missing one: worth telling if that one is needed. */
  nearMisses?: Problem[];
}

export function countOf(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
