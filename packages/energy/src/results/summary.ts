import type { Region } from '../case/case.ts';
import type { Asset } from '../model/asset.ts';
import type { OperatingCost } from '../model/operation.ts';
import type { StrategicCost } from '../model/strategy.ts';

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
}

export interface CapacityRow extends AtNode, OfAsset {
  amount: number;
  /** The part of it that was not built or retrofitted. */
  existing: number;
}

/** A retrofit or abandonment that is decided at this node. */
export interface ChangeRow extends AtNode, OfAsset {
  effective: number;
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
  | 'spill';

/** What a region gains (positive) or gives up (negative) of a carrier. One region's rows of one carrier add up to 0. */
export interface EnergyRow extends AtNode {
  region: string;
  carrier: string;
  flow: Flow;
  /** Of the asset; for demand, shedding and spill, the flow's own word. */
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
}

/** The root's decisions: the only ones that must be taken now. Builds are summed over regions, the dearest first. */
export interface FirstDecisions {
  year: number;
  builds: (Pick<Asset, 'name' | 'group' | 'kind' | 'carrier' | 'unit'> & { amount: number; regions: string[] })[];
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

/** A plan in planners' words, as plain JSON. Rows whose numbers are all nothing are left out. */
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
}
