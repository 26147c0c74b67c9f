import { carriersOf, horizonOf } from '../case/defaults.ts';
import { valueAt } from '../case/value.ts';
import { sumOf } from '../model/amount.ts';
import type { Asset } from '../model/asset.ts';
import { seasonSum } from '../model/block.ts';
import type { Part } from '../model/budgets.ts';
import type { Model, OperatingNode } from '../model/build-model.ts';
import type { Activity } from '../model/operation.ts';
import type { Entry } from '../model/strategy.ts';
import type { ResolvedCase } from '../resolve/resolved-case.ts';
import { assumptionsOf } from './assumptions/assumptions.ts';
import { budgetRowsOf, cvarTailOf, sizeLimitsOf, yearlyLimitsOf, type BudgetRows } from './market/dual-rows.ts';
import type {
  ActivityMetadata,
  BlockMetadata,
  Booking,
  CaseMetadata,
  OperationMetadata,
  StoreYearMetadata,
} from './metadata.ts';
import type { Outline } from './summary.ts';
import { marginsOf, sharesOf } from './target-metadata.ts';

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

function potentialOf({ kind, limit, inflow }: Activity, parts: Part[]): ActivityMetadata['potential'] {
  const [most] = limit ?? [];
  if ((kind !== 'output' && kind !== 'inflow') || !most?.profile || inflow) return undefined;
  const hours = sumOf(parts, ({ scenario, season }) => scenario.probability * season.weight * seasonSum(most, season));
  return { amount: most.amount, hours };
}

function storeYearsOf({ storeYears, parts }: OperatingNode, assets: Numbering<Asset>): StoreYearMetadata[] {
  return storeYears.map(({ asset, scenario, stretches }) => {
    const own = parts.filter((part) => part.scenario.name === scenario);
    const lengths = new Map(own.map(({ season: { name, hours, stepHours = 1 } }) => [name, hours * stepHours]));
    return {
      asset: assets.of(asset),
      scenario,
      stretches: stretches.map(({ season, times, start }) => ({
        season,
        hours: times * (lengths.get(season) ?? 0),
        start,
      })),
    };
  });
}

/** A season that stands for several stretches of the year is shown as it runs in the first. */
function floorsOf({ storeYears, operation }: OperatingNode, { scenario, season }: Part): BlockMetadata['floors'] {
  return operation.linkedStores.flatMap(({ level, retention }) => {
    const year = storeYears.find((one) => one.level === level && one.scenario === scenario.name);
    const amount = year?.stretches.find((stretch) => stretch.season === season.name)?.floor;
    return amount ? { level: level.index, amount, retention } : [];
  });
}

function operationMetadata(
  model: Model,
  operating: OperatingNode,
  assets: Numbering<Asset>,
  budgetRows: BudgetRows,
): OperationMetadata {
  const { operation, parts, firstBlock, co2Rows } = operating;
  const { node } = operation;
  const { cap, price } = model.resolved.case.co2 ?? {};
  const profiles = new Numbering<number>();
  const { limits, budgets } = yearlyLimitsOf(operating, budgetRows);
  let outputs = operation.activities.length;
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
    activities: operation.activities.map((activity) => {
      const { kind, asset, costs, emitted, captured, inflow } = activity;
      const potential = potentialOf(activity, parts);
      const hourlyCosts = activity.hourlyCosts?.map(({ part, price }) => ({ part, price, output: outputs++ }));
      return {
        kind,
        asset: asset && assets.of(asset),
        costs,
        hourlyCosts,
        emitted,
        captured,
        potential,
        inflow: inflow && true,
      };
    }),
    limits,
    shares: sharesOf(model, node),
    margins: marginsOf(model, node, (asset) => assets.of(asset)),
    storeYears: storeYearsOf(operating, assets),
    buses,
    blocks: parts.map(({ scenario, season: { name, start, hours, stepHours, weight, columns } }, k) => ({
      index: firstBlock + k,
      scenario: scenario.name,
      season: name,
      probability: scenario.probability,
      hours,
      weight,
      profiles: profiles.items.map((column) => columns[column]),
      start,
      stepHours,
      floors: floorsOf(operating, parts[k]),
      budgets: budgets[k],
      tail: cvarTailOf(model, firstBlock + k),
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
  const budgetRows = budgetRowsOf(model.program.master);
  const operations = books.operating.map((operating) => operationMetadata(model, operating, assets, budgetRows));
  const sizeLimits = sizeLimitsOf(model, (asset) => assets.of(asset));
  const { risk, time, converters = [] } = model.resolved.case;
  return {
    formatVersion: 1,
    outline: outlineOf(model.resolved),
    riskAverse: Boolean(risk?.weight),
    assets: assets.items,
    payments,
    decisions,
    capacities,
    operations,
    assumptions: assumptionsOf(model.resolved),
    sizeLimits,
    ratedAtInput: converters.flatMap(({ name, input, capacityOf }) =>
      capacityOf === 'input' ? { name, carrier: input } : [],
    ),
    times: time ?? model.resolved.rowTimes,
  };
}
