import { InputError } from '@centrecut/program';
import type { Amount } from '../model/amount.ts';
import type { Asset } from '../model/asset.ts';
import type { Allowance } from '../model/block.ts';
import type { ActivityTerms, OperatingCost } from '../model/operation.ts';
import type { Margin, Quote, StrategicCost } from '../model/strategy.ts';
import type { Season } from '../resolve/short-term.ts';
import type { Assumptions } from './assumptions/assumptions.ts';
import type { AtNode, OfAsset, Outline } from './summary.ts';

/** Assets and nodes go by their index in the metadata. */
export interface Booking {
  asset: number;
  node: number;
  amount: Amount;
}

export interface ActivityMetadata extends Pick<ActivityTerms, 'kind' | 'costs' | 'emitted' | 'captured'> {
  asset?: number;
  /** For a plant that follows the weather, and for an inflow: the MW that the weather multiplies, and the full-load hours that it allows a year. */
  potential?: { amount: Amount; hours: number };
  /** Each costs its price times that output of a block: the activity's sum, weighted by an hourly series. */
  hourlyCosts?: { part: OperatingCost; price: number; output: number }[];
  /** It is limited by an inflow. */
  inflow?: true;
}

export interface BusMetadata {
  region: string;
  carrier: string;
  spill: boolean;
  /** `profile` is an index into each block's `profiles`. */
  loads: { asset?: number; amount: Amount; profile?: number }[];
  flows: { activity: number; rate: number }[];
}

export interface BlockMetadata extends Pick<Season, 'hours' | 'weight'> {
  /** In the program. */
  index: number;
  scenario: string;
  season: string;
  probability: number;
  profiles: Float64Array[];
  /** The row of the series at which it starts. */
  start?: number;
  /** The length of its steps. It then counts steps as `hours`, and has that many times the weight. */
  stepHours?: number;
  /** A linked store holds this much more than its `level` activity says, less what leaks of that in each hour. */
  floors?: { level: number; amount: Amount; retention: number }[];
  /** Its shares of the operation's `limits`: one unit over the block adds `coefficient` to the master's `row`. */
  budgets?: { limit: number; row: number; coefficient: number }[];
  /** With risk aversion: the row that holds its cost against the CVaR threshold, in which money counts in this `unit`. */
  tail?: { row: number; unit: number };
}

/** A limit or a target on a year's sum of activities. */
export interface LimitMetadata {
  kind: Allowance['limit']['kind'];
  names?: string[];
  terms: { activity: number; rate: number }[];
}

/** A target for what `technologies` make: a share of what `base` makes, or without that of the demand. */
export interface ShareMetadata {
  name: string;
  region?: string;
  side: 'min' | 'max';
  share: number;
  carrier: string;
  regions: string[];
  technologies: string[];
  base?: string[];
}

export interface MarginMetadata extends Pick<Margin, 'name' | 'row' | 'required'> {
  credits: Omit<Booking, 'node'>[];
}

/** A linked store's way through one scenario's year. Its level as a stretch begins is the sum of `start`. */
export interface StoreYearMetadata {
  asset: number;
  scenario: string;
  stretches: { season: string; hours: number; start: Amount[] }[];
}

export interface OperationMetadata {
  node: number;
  /** What one unit of money a year adds to the objective. */
  yearlyWeight: number;
  co2: { cap: number | null; price: number; rows: number[] };
  steadyEmissions: Omit<Booking, 'node'>[];
  activities: ActivityMetadata[];
  buses: BusMetadata[];
  blocks: BlockMetadata[];
  limits?: LimitMetadata[];
  shares?: ShareMetadata[];
  margins?: MarginMetadata[];
  storeYears?: StoreYearMetadata[];
}

/** What, besides their own bounds, can keep assets from the size at which they just earn their cost. */
export interface SizeLimits {
  /** Master rows that several assets share, or that hold an inequality. */
  rows: { row: number; assets: number[] }[];
  /** The assets that have a yes/no decision, or come in units. */
  integers: number[];
  /** The links that obey Kirchhoff's voltage law, and those of which only the reverse direction may exist. */
  meshed?: number[];
  reversed?: number[];
}

/**
 * What turns an outcome into planners' words. Plain data, so that it can wait with a job and be read anywhere. A job
 * that an earlier version queued lacks the optional fields, and its result then lacks what follows from them.
 */
export interface CaseMetadata {
  formatVersion: 1;
  outline: Outline;
  riskAverse: boolean;
  assets: Asset[];
  payments: (Booking & Quote & { part: StrategicCost; price: number })[];
  decisions: (Booking & { kind: 'build' | 'retrofit' | 'abandon'; effective: number })[];
  capacities: (Booking & { existing: number })[];
  operations: OperationMetadata[];
  assumptions?: Assumptions;
  sizeLimits?: SizeLimits;
  /** The converters whose MW are measured at their input. */
  ratedAtInput?: { name: string; carrier: string }[];
  /** The clock time of each row of the series. */
  times?: Float64Array;
}

export function checkMetadataVersion({ formatVersion }: { formatVersion: number }): void {
  if (formatVersion === 1) return;
  throw new InputError(`The job describes its case in format ${formatVersion}, and this Centrecut reads 1: update it.`);
}

export function atNode({ outline }: CaseMetadata, node: number): AtNode {
  const { name, year, probability } = outline.nodes[node];
  return { node: name, year, probability };
}

export function ofAsset({ id: _id, ...asset }: Asset): OfAsset {
  return asset;
}

/** The same for a store's energy and its power, which are bought and run as one. */
export function plantKey({ kind, name, region, carrier }: OfAsset): string {
  return JSON.stringify([kind, name, region, carrier]);
}
