/** Consecutive rows of all series: one season of one short-term scenario. */
export interface Slice {
  /** The period that it is for. Periods that no slice names share the slices that name none. */
  period?: number;
  scenario: string;
  season: string;
  /** The first row, counted from 0. */
  start: number;
  hours: number;
  /** How many times a year it occurs. @defaultValue it shares what the scenario's other slices leave of the year */
  weight?: number;
  /** Left out of the sum when `demandScaling` is `regular-seasons`. */
  peak?: boolean;
  /** Its places in the order of the year, from 1, for stores that link seasons. @defaultValue one place, by its start */
  order?: number[];
  /** How many times it runs in a linked store's year, over all its places. @defaultValue its weight */
  runs?: number;
}

/** Draws regular seasons and some peak seasons for each scenario. Needs the case's `time`. */
export interface Sampling {
  method: 'random' | 'moment-matching';
  scenarios: number;
  /** Hours in each regular season. */
  seasonHours: number;
  /** The system's peak, then the peaks of single regions. @defaultValue 1 */
  peakSeasons?: number;
  /** Hours in each peak season. @defaultValue 25 */
  peakHours?: number;
  /** Sets of scenarios that moment matching chooses from. @defaultValue 50 */
  candidates?: number;
  /** The series that peaks and moments are taken from. @defaultValue the profile of the first demand that has one */
  loadSeries?: string;
  /** The years to draw from. @defaultValue all that hold every season */
  years?: number[];
  /** Months count from 1. @defaultValue the four quarters */
  seasons?: { name: string; months: number[] }[];
  /** @defaultValue 1 */
  seed?: number;
}

export interface OwnSlices {
  method: 'slices';
  slices: Slice[];
  /** By scenario. @defaultValue all equal */
  probabilities?: Record<string, number>;
}

/** Every hour: each calendar year of `time` is a scenario. Without `time`, all rows together stand for one year. */
export interface FullYear {
  method: 'full-year';
  /** @defaultValue all */
  years?: number[];
  /** The year is cut into this many equal seasons. Only stores with `linkSeasons` join them. @defaultValue 1 */
  seasons?: number;
}

/** Representative days or weeks: each calendar year of `time` is a scenario. Give `days` or `weeks`. */
export interface Clustering {
  method: 'clustering';
  days?: number;
  weeks?: number;
  /** Also keeps those with the highest demand and the least wind or sun, each for itself. @defaultValue true */
  extremes?: boolean;
  /** @defaultValue all */
  years?: number[];
}

export type ShortTerm = Sampling | OwnSlices | FullYear | Clustering;

/** Only nodes at which something is learnt need be written: each goes on unbranched until it has children. */
export interface TreeNode {
  name: string;
  /** Absent for a child of the root. A lone node in the first period is the root itself. */
  parent?: string;
  /** The period in which it becomes known; the same for all siblings. */
  year: number;
  /** Given its parent. @defaultValue an equal share of what its siblings leave */
  probability?: number;
  /** By parameter: its value here. Later it keeps that ratio to its own trajectory, until a node gives another. */
  values?: Record<string, number>;
}

export interface ExplicitTree {
  name: string;
  nodes: TreeNode[];
}

export interface Branching {
  year: number;
  /**
   * One for each branch, such as [0.2, -0.2]: from this year on, the parameters differ by that share. Their mean must
   * be 0. One number is spread evenly from plus to minus that share.
   */
  spreads: number | number[];
  /** @defaultValue high and low; high, mid and low; or numbers */
  names?: string[];
  /** @defaultValue all equal */
  probabilities?: number[];
}

/** A tree around the parameters' own trajectories, which stay its expected path. */
export interface SpreadTree {
  name: string;
  /** They move together. */
  parameters: string[];
  branchings: Branching[];
}

export type Tree = ExplicitTree | SpreadTree;
