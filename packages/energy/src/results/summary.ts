import type { Region } from '../case/case.ts';
import type { Asset } from '../model/asset.ts';
import type { OperatingCost } from '../model/operation.ts';
import type { StrategicCost } from '../model/strategy.ts';
import type { Assumptions } from './assumptions/assumptions.ts';
import type { Market } from './market/market.ts';

export interface NodeSummary {
  name: string;
  /** The branches taken to get here; empty before the first. */
  branch: string;
  parent: string | null;
  year: number;
  /** Of reaching it from the root. */
  probability: number;
  operates: boolean;
  parameters: { name: string; value: number }[];
}

/** A row's place in the tree. Σ probability × value over a year's rows is that year's expected value. */
export interface AtNode {
  node: string;
  year: number;
  probability: number;
}

/** `name` is the technology's, link's or field's; `to` is a link's other end. */
export type OfAsset = Omit<Asset, 'id'>;

export interface BuildRow extends AtNode, OfAsset {
  amount: number;
  /** The first year in service. */
  effective: number;
  /** What it costs at the case's own prices, in money of its year: once, with any fixed cost, and each year. */
  capitalCost?: number;
  annuity?: number;
}

export interface CapacityRow extends AtNode, OfAsset {
  amount: number;
  /** The part of it that was not built or retrofitted. */
  existing: number;
}

/** A retrofit or abandonment that is decided at this node. */
export interface ChangeRow extends AtNode, OfAsset {
  effective: number;
  /** Discounted and weighted by probability. */
  cost?: number;
}

export type Flow =
  | 'production'
  | 'consumption'
  | 'charge'
  | 'discharge'
  | 'import'
  | 'export'
  | 'demand'
  | 'shed'
  | 'given-up'
  | 'shifted-away'
  | 'shifted-back'
  | 'spill';

/** What a region gains (positive) or gives up (negative) of a carrier. One region's rows of one carrier add up to 0. */
export interface EnergyRow extends AtNode {
  region: string;
  carrier: string;
  flow: Flow;
  /** Of the asset; for a flow of none, such as demand, the flow's own word. */
  name: string;
  group: string;
  /** MWh a year, in the mean of the short-term scenarios. */
  energy: number;
}

/** Tonnes a year, in the mean of the short-term scenarios. */
export interface EmissionRow extends AtNode, Pick<Asset, 'name' | 'group' | 'region'> {
  emitted: number;
  captured: number;
}

export interface ShedRow extends AtNode {
  region: string;
  carrier: string;
  /** MWh a year. */
  energy: number;
  demand: number;
}

/** A node's CO2 in tonnes a year, and its prices in money of that year per tonne. */
export interface Co2Row extends AtNode {
  emitted: number;
  captured: number;
  cap: number | null;
  /** Above the cap, where that is allowed at a price. */
  excess: number;
  price: number;
  /** What one tonne more under the cap would save: as exact as the gap allows. Null without a cap, or without duals. */
  shadowPrice: number | null;
}

/** `risk` is what risk aversion adds to the expected cost. */
export type CostPart = StrategicCost | OperatingCost | 'risk';

export interface CostRow extends AtNode {
  part: CostPart;
  /** Of the asset; empty for a cost of none. */
  name: string;
  group: string;
  /** Discounted and weighted by probability: all rows add up to the objective. */
  cost: number;
}

/** Some hours of one carrier in one season, all regions together. */
export interface DispatchSample {
  node: string;
  year: number;
  scenario: string;
  season: string;
  carrier: string;
  /**
   * MW by technology, negative for what is used; links appear as their losses. A value for each hour if the case was
   * solved with `hourly`, and otherwise one: the season's mean.
   */
  series: { flow: Flow; name: string; group: string; values: number[] }[];
  /** Money per MWh in each hour: the mean over the regions. Empty without `hourly`. */
  prices: number[];
  /** Which of the season's hours these are, from 1. A long season has several samples, of a week each. */
  hours?: number[];
  /** The clock time of each of those hours, as milliseconds since 1970 read in UTC. Absent where the case has none. */
  times?: number[];
  /** MWh in each kind of store through all of the season, after these of its `hours`, which count from 1. */
  storage?: { hours: number[]; times?: number[]; levels: { name: string; group: string; values: number[] }[] };
}

/** How a plant or a store runs at one node, in a mean year. */
export interface OutputRow extends AtNode, Omit<OfAsset, 'unit'> {
  /** MW; null for a store whose power is unlimited. */
  capacity: number | null;
  /** MWh a year of its own carrier. */
  output: number;
  /** The share of the year for which it runs at full capacity. */
  capacityFactor: number | null;
  /** MWh a year that the weather allowed and that were not made; null for plant that does not follow the weather. */
  curtailed: number | null;
  /** What its output sells for, in money a year. Null without the hours. */
  revenue: number | null;
}

/** A line or pipeline at one node, in a mean year. */
export interface CongestionRow extends AtNode, Omit<OfAsset, 'unit'> {
  /** MW. */
  capacity: number;
  /** MWh a year, in both directions. */
  sent: number;
  /** What arrives less what is sent, each at its region's price, in money a year. Null without the hours. */
  rent: number | null;
}

/** One carrier at one node, in a mean year and all regions together. Energy is in MWh a year. */
export interface IndicatorRow extends AtNode {
  carrier: string;
  demand: number;
  /** By generators and reservoirs, and so without what is converted from other carriers or was put into a store. */
  generation: number;
  renewable: number;
  curtailed: number;
  unserved: number;
  /** Demand that is given up at its own price, and demand that is served in another hour. */
  givenUp: number;
  shifted: number;
  /** Hours a year in which some region sheds load. Null where it does and the hours are not known. */
  unservedHours: number | null;
  /** Money per MWh, weighted by demand. Null without the hours, or without demand. */
  meanPrice: number | null;
}

/** A store with an inflow, in MWh a year. */
export interface ReservoirRow extends AtNode, Pick<Asset, 'name' | 'group' | 'region' | 'carrier'> {
  inflow: number;
  spilled: number;
  /** What it delivers, less what it pumps. */
  output: number;
}

/** A fleet with a minimum load, in a mean year. */
export interface CommitmentRow extends AtNode, Pick<Asset, 'name' | 'group' | 'region' | 'carrier'> {
  /** MW, in the mean of the hours. */
  online: number;
  /** MW a year. Null where starts cost nothing. */
  started: number | null;
}

/** An energy share or a reserve margin at one node. */
export interface TargetRow extends AtNode {
  kind: 'min share' | 'max share' | 'reserve margin';
  name: string;
  /** What a share is of. */
  of?: 'demand' | 'generation';
  /** A share of 1 in a mean year, or firm MW. */
  required: number;
  reached: number | null;
  /** MWh a year by which a share is missed. */
  shortfall: number;
  /** The shadow price: money per MWh, or per MW and year. Null without duals. */
  price: number | null;
}

/** MWh at the start of each day of one scenario's year, in all stores of a kind that links seasons. */
export interface StorageYear extends Pick<Asset, 'name' | 'group' | 'carrier'> {
  node: string;
  levels: number[];
}

/** A year's hourly prices over all of its nodes and scenarios, from the highest to the lowest. */
export interface PriceDuration {
  year: number;
  carrier: string;
  /** Null for all regions' hours together. */
  region: string | null;
  /** The price that is reached in 0%, 1%, … 100% of the hours. */
  prices: number[];
}

/** The root's decisions: the only ones that must be taken now. Builds are summed over regions, the dearest first. */
export interface FirstDecisions {
  year: number;
  builds: (Pick<BuildRow, 'name' | 'group' | 'kind' | 'carrier' | 'unit' | 'amount' | 'capitalCost' | 'annuity'> & {
    regions: string[];
  })[];
  retrofits: ChangeRow[];
  abandonments: ChangeRow[];
}

/** What a summary says of the case itself. */
export interface Outline {
  name: string;
  description?: string;
  currency: string;
  periods: number[];
  horizon: number;
  carriers: string[];
  regions: Region[];
  /** Parents come before their children. */
  nodes: NodeSummary[];
}

/**
 * A plan in planners' words, as plain JSON. Rows whose numbers are all nothing are left out. What an earlier version
 * stored lacks the optional fields.
 */
export interface Summary extends Outline {
  formatVersion: 1;
  /** All that could have been used, built or not. A retrofittable link is here once for each carrier. */
  links: OfAsset[];
  fields: OfAsset[];
  objective: number;
  costParts: { part: CostPart; cost: number }[];
  first: FirstDecisions;
  builds: BuildRow[];
  capacities: CapacityRow[];
  retrofits: ChangeRow[];
  abandonments: ChangeRow[];
  energy: EnergyRow[];
  emissions: EmissionRow[];
  shed: ShedRow[];
  co2: Co2Row[];
  costs: CostRow[];
  /** For the likeliest node of the first and of the last period that operate. */
  dispatch: DispatchSample[];
  assumptions?: Assumptions;
  /** The objective over the MWh served of all carriers, discounted and weighted alike. Null where nothing is served. */
  costPerMwh?: number | null;
  indicators?: IndicatorRow[];
  outputs?: OutputRow[];
  congestion?: CongestionRow[];
  reservoirs?: ReservoirRow[];
  commitment?: CommitmentRow[];
  targets?: TargetRow[];
  /** For the nodes of `dispatch`. */
  storageYears?: StorageYear[];
  /** These two need the outcome's hours. */
  priceDurations?: PriceDuration[];
  market?: Market;
}
