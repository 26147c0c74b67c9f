import { InputError } from '@centrecut/program';
import { carriersOf, horizonOf } from '../case/defaults.ts';
import { valueAt } from '../case/value.ts';
import type { Amount } from '../model/amount.ts';
import type { Asset } from '../model/asset.ts';
import type { Model, OperatingNode } from '../model/build-model.ts';
import type { ActivityTerms } from '../model/operation.ts';
import type { Entry, StrategicCost } from '../model/strategy.ts';
import type { ResolvedCase } from '../resolve/resolved-case.ts';
import type { Season } from '../resolve/short-term.ts';
import type { AtNode, Outline } from './summary.ts';

/** Assets and nodes go by their index in the metadata. */
export interface Booking {
  asset: number;
  node: number;
  amount: Amount;
}

export interface ActivityMetadata extends Pick<ActivityTerms, 'kind' | 'costs' | 'emitted' | 'captured'> {
  asset?: number;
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
}

/** What turns an outcome into planners' words. Plain data, so that it can wait with a job and be read anywhere. */
export interface CaseMetadata {
  formatVersion: 1;
  outline: Outline;
  riskAverse: boolean;
  assets: Asset[];
  payments: (Booking & { part: StrategicCost; price: number })[];
  decisions: (Booking & { kind: 'build' | 'retrofit' | 'abandon'; effective: number })[];
  capacities: (Booking & { existing: number })[];
  operations: OperationMetadata[];
}

/** Numbers things in the order in which they are first seen. */
class Numbering<T> {
  private readonly indexOf = new Map<T, number>();

  of(item: T): number {
    if (!this.indexOf.has(item)) this.indexOf.set(item, this.indexOf.size);
    return this.indexOf.get(item) ?? -1;
  }

  get items(): T[] {
    return [...this.indexOf.keys()];
  }
}

export function outlineOf({ case: planning, tree, shortTerm }: ResolvedCase): Outline {
  const { name, description, currency = 'EUR', periods, regions } = planning;
  const nodes = tree.nodes.map((node) => ({
    name: node.name,
    branch: node.branch,
    parent: node.parent < 0 ? null : tree.nodes[node.parent].name,
    year: periods[node.period],
    probability: node.probability,
    operates: shortTerm[node.period].length > 0,
    parameters: tree.parameters.map((parameter, k) => ({ name: parameter, value: node.values[k] })),
  }));
  const carriers = carriersOf(planning).map((carrier) => carrier.name);
  return { name, description, currency, periods, horizon: horizonOf(planning), carriers, regions, nodes };
}

function operationMetadata(model: Model, operating: OperatingNode, assets: Numbering<Asset>): OperationMetadata {
  const { operation, parts, firstBlock, co2Rows } = operating;
  const { node } = operation;
  const { cap, price } = model.resolved.case.co2 ?? {};
  const profiles = new Numbering<number>();
  const buses = operation.buses.map(({ loads, flows, ...bus }) => ({
    ...bus,
    loads: loads.map(({ asset, amount, profile }) => ({
      asset: asset && assets.of(asset),
      amount,
      profile: profile && profiles.of(profile.index),
    })),
    flows: flows.map(({ activity, rate }) => ({ activity: activity.index, rate })),
  }));
  return {
    node: node.index,
    yearlyWeight: node.yearlyWeight,
    co2: { cap: cap === undefined ? null : valueAt(cap, node), price: valueAt(price, node), rows: co2Rows },
    steadyEmissions: operation.steadyEmissions.map(({ asset, amount }) => ({ asset: assets.of(asset), amount })),
    activities: operation.activities.map(({ kind, asset, costs, emitted, captured }) => ({
      kind,
      asset: asset && assets.of(asset),
      costs,
      emitted,
      captured,
    })),
    buses,
    blocks: parts.map(({ scenario, season: { name, hours, weight, columns } }, k) => ({
      index: firstBlock + k,
      scenario: scenario.name,
      season: name,
      probability: scenario.probability,
      hours,
      weight,
      profiles: profiles.items.map((column) => columns[column]),
    })),
  };
}

export function metadataOf(model: Model): CaseMetadata {
  const { books } = model;
  const assets = new Numbering<Asset>();
  const booked = <T extends Entry>(entry: T): Omit<T, 'asset' | 'node'> & Booking => ({
    ...entry,
    asset: assets.of(entry.asset),
    node: entry.node.index,
  });
  const capacities = books.capacities.map(booked);
  const decisions = books.decisions.map(booked);
  const payments = books.payments.map(booked);
  const operations = books.operating.map((operating) => operationMetadata(model, operating, assets));
  const riskAverse = Boolean(model.resolved.case.risk?.weight);
  return {
    formatVersion: 1,
    outline: outlineOf(model.resolved),
    riskAverse,
    assets: assets.items,
    payments,
    decisions,
    capacities,
    operations,
  };
}

export function checkMetadataVersion({ formatVersion }: { formatVersion: number }): void {
  if (formatVersion === 1) return;
  throw new InputError(`The job describes its case in format ${formatVersion}, and this Centrecut reads 1: update it.`);
}

export function atNode({ outline }: CaseMetadata, node: number): AtNode {
  const { name, year, probability } = outline.nodes[node];
  return { node: name, year, probability };
}
