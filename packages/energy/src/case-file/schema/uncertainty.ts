import { z } from 'zod';
import type {
  Branching,
  Clustering,
  ExplicitTree,
  FullYear,
  Sampling,
  Slice,
  SpreadTree,
  TreeNode,
} from '../../case/uncertainty.ts';
import { collection, flag, name, names, number, optional, required, type ShapeOf, whole } from './kinds.ts';

const slice = z.strictObject({
  period: optional(number, 'The period that it is for. Periods that no slice names share the slices that name none.'),
  scenario: optional(name, "The scenario's name. Default `1`."),
  season: required(name, "The season's name."),
  start: required(
    z.union([whole, name]),
    'Its first row of the series, counted from 0, or its first time: `2015-01-12 00:00`.',
  ),
  hours: required(whole, 'How many hours.'),
  weight: optional(number, 'How many times a year it occurs. Default: slices without one share the rest of the year.'),
  peak: optional(flag, 'Left out of the sum when `demandScaling` is `regular-seasons`. Default false.'),
  order: optional(
    z.array(whole),
    'Its places in the order of the year, from 1, for stores that link seasons. Default: one place, by its start.',
  ),
  runs: optional(number, "How many times it runs in a linked store's year, over all its places. Default: its weight."),
  probability: optional(number, "Its scenario's probability, for a table that is to say everything."),
} satisfies Record<keyof Slice | 'probability', z.ZodType>);

export const samplingKeys = {
  scenarios: optional(whole, 'Sampling: how many scenarios.'),
  seasonHours: optional(whole, 'Sampling: hours in each regular season.'),
  peakSeasons: optional(whole, "Sampling: the system's peak, then the peaks of single regions. Default 1."),
  peakHours: optional(whole, 'Sampling: hours in each peak season. Default 25.'),
  candidates: optional(whole, 'Sampling: sets of scenarios that moment matching chooses from. Default 50.'),
  loadSeries: optional(
    name,
    'Sampling: the series that peaks and moments are taken from. Default: the first profile of a demand.',
  ),
  seed: optional(whole, 'Sampling: the same seed gives the same scenarios. Default 1.'),
} satisfies ShapeOf<Partial<Omit<Sampling, keyof FullYear>>>;

const season = z.strictObject({
  name: required(name, "The season's name."),
  months: required(z.array(whole), 'Counted from 1.'),
});

export const calendarKeys = {
  years: optional(
    z.array(whole),
    'Sampling: the calendar years to draw from. Full year and clustering: each is a scenario. Default: all.',
  ),
  seasons: optional(
    z.union([whole, collection(season, { label: 'name', identity: ['name'], shorthand: 'months' })]),
    'Sampling: months by season, as in {winter: [12, 1, 2], ...}; default: the quarters. Full year: how many equal parts; default 1.',
  ),
} satisfies Record<Exclude<keyof FullYear, 'method'>, z.ZodType>;

export const clusteringKeys = {
  days: optional(whole, 'Clustering: how many representative days.'),
  weeks: optional(whole, 'Clustering: in place of `days`, how many representative weeks.'),
  extremes: optional(
    flag,
    'Clustering: also keep those with the highest demand and the least wind or sun. Default true.',
  ),
  years: calendarKeys.years,
} satisfies ShapeOf<Omit<Clustering, 'method'>>;

export const sliceKeys = {
  slices: optional(collection(slice, { label: 'season' }), 'Slices: your own, or the table of a saved sampling key.'),
  probabilities: optional(z.record(z.string(), number), 'Slices: by scenario. Default: all equal.'),
};

export const shortTerm = z.strictObject({
  method: optional(
    z.enum(['random', 'moment-matching', 'slices', 'full-year', 'clustering']),
    'Default `slices` if there are any, `clustering` if `days` or `weeks` is given, `random` if `scenarios` is, else `full-year`.',
  ),
  ...samplingKeys,
  ...sliceKeys,
  ...clusteringKeys,
  ...calendarKeys,
});

const node = z.strictObject({
  name: required(name, 'Unique in its tree.'),
  parent: optional(name, 'Absent for a child of the root. A lone node in the first period is the root itself.'),
  year: required(number, 'The period in which it becomes known; the same for all siblings.'),
  probability: optional(number, 'Given its parent. Default: an equal share of what its siblings leave.'),
  values: optional(
    z.record(z.string(), number),
    'By parameter: its value here. Later it keeps that ratio to its expected path, until a node gives another.',
  ),
} satisfies ShapeOf<TreeNode>);

const branching = z.strictObject({
  year: required(number, 'The period in which the branch becomes known.'),
  spreads: required(
    z.union([number, z.array(number)]),
    'The share by which the parameters differ from then on: one for each branch, with a mean of 0, or one number for plus and minus.',
  ),
  names: optional(names, 'One for each branch. Default: high and low; high, mid and low; or numbers.'),
  probabilities: optional(z.array(number), 'One for each branch. Default: all equal.'),
} satisfies ShapeOf<Branching>);

export const tree = z.strictObject({
  name: required(name, 'Unique among trees.'),
  parameters: optional(names, 'The parameters that move together. Their own numbers stay the expected path.'),
  branchings: optional(
    collection(branching, { label: 'year', identity: ['year'] }),
    'By year: how the parameters branch.',
  ),
  nodes: optional(
    collection(node),
    'In place of `parameters` and `branchings`: the nodes at which something is learnt.',
  ),
} satisfies Record<keyof ExplicitTree | keyof SpreadTree, z.ZodType>);
