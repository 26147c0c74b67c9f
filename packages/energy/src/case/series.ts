import type { Problem } from '@centrecut/program';

/** One hourly quantity, such as load or wind, with a column for each place. All columns of a case are equally long. */
export interface Series {
  name: string;
  columns: { name: string; values: Float64Array; gaps?: Gap[] }[];
}

/** Consecutive rows for which a file has no number. They hold the column's mean, and no scenario may use them. */
export interface Gap {
  start: number;
  hours: number;
  /** Where the file lacks the first of them. */
  cause: Problem;
}

/** Where a series came from, and what was done to it. */
export interface SeriesSource {
  series: string;
  /** As the case names it. */
  file?: string;
  /** Generated weather. */
  synthetic?: boolean;
  /** Whole sentences, each with the key that governs it. */
  changes: string[];
}
