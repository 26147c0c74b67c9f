import { TemplateStore, withCvar, type Block, type Program, type RiskGroup } from '@centrecut/program';
import { carriersOf } from '../case/defaults.ts';
import type { ResolvedCase } from '../resolve/resolved-case.ts';
import { joinNames } from './asset.ts';
import { BlockPattern } from './block.ts';
import { shareLimit, type Part } from './budgets.ts';
import { energyShares } from './energy-shares.ts';
import { linkSeasons, type StoreYear } from './linked-seasons.ts';
import { Operation, type Operate } from './operation.ts';
import { planAssets } from './plan-assets.ts';
import { Strategy, type ColumnInfo } from './strategy.ts';
import { timeline } from './timeline.ts';
import { co2Limit, energyLimits } from './yearly-limits.ts';

/** What a block stands for. Its weight in the program is `probability` × `weight` × the node's discounted years. */
export interface BlockInfo {
  /** An index into the tree's nodes. */
  node: number;
  scenario: string;
  season: string;
  /** Of the scenario, given its node. */
  probability: number;
  /** How often the season occurs in a year, times the hours of its steps. */
  weight: number;
  /** Its steps. */
  hours: number;
}

export interface OperatingNode {
  operation: Operation;
  /** Its blocks are consecutive in the program, from `firstBlock`. */
  parts: Part[];
  firstBlock: number;
  /** The master rows of its CO2 cap. */
  co2Rows: number[];
  /** For each scenario of each store that links seasons. */
  storeYears: StoreYear[];
}

/** A case's program, and what its columns and blocks mean. */
export interface Model {
  resolved: ResolvedCase;
  program: Program;
  /** By master column. Those of risk aversion, all budgets, come after these. */
  columns: ColumnInfo[];
  blocks: BlockInfo[];
  /** What results are read from. */
  books: Pick<Strategy, 'nodes' | 'payments' | 'decisions' | 'capacities' | 'margins'> & { operating: OperatingNode[] };
}

function planOperation(strategy: Strategy, operators: Operate[]): OperatingNode[] {
  const { planning } = strategy;
  const spilled = new Set(carriersOf(planning).flatMap(({ name, spill }) => (spill ? [name] : [])));
  let blocks = 0;
  return strategy.operating.map((node) => {
    const operation = new Operation(node, spilled);
    for (const operate of operators) operate(operation);
    const byScenario = node.scenarios.map((scenario) =>
      scenario.seasons.map((season): Part => ({ scenario, season, allowances: [], own: new Map() })),
    );
    const co2 = co2Limit(planning, operation);
    const co2Rows = co2 ? shareLimit(strategy, node, co2, byScenario) : [];
    for (const limit of [...energyLimits(planning, operation), ...energyShares(planning, operation)]) {
      shareLimit(strategy, node, limit, byScenario);
    }
    const storeYears = operation.linkedStores.flatMap((store) => linkSeasons(strategy, node, store, byScenario));
    operation.priceLastResorts();
    const parts = byScenario.flat();
    blocks += parts.length;
    return { operation, parts, firstBlock: blocks - parts.length, co2Rows, storeYears };
  });
}

function writeBlocks(store: TemplateStore, { operation, parts }: OperatingNode): Block[] {
  const { node } = operation;
  const patterns: BlockPattern[] = [];
  return parts.map(({ scenario, season, allowances, own }) => {
    let pattern = patterns.find((known) => known.fits(season, allowances));
    if (!pattern) patterns.push((pattern = new BlockPattern(operation, season, allowances)));
    const { data, links } = pattern.block(season, allowances, own);
    return {
      name: joinNames(node.name, scenario.name, season.name),
      node: node.name,
      weight: node.yearlyWeight * scenario.probability * season.weight,
      links: store.intern(links),
      ...store.add(data),
    };
  });
}

function describeBlocks({ operation, parts }: OperatingNode): BlockInfo[] {
  return parts.map(({ scenario: { name: scenario, probability }, season: { name: season, weight, hours } }) => ({
    node: operation.node.index,
    scenario,
    season,
    probability,
    weight,
    hours,
  }));
}

function riskGroup({ operation: { node }, parts, firstBlock }: OperatingNode): RiskGroup {
  const scenarios = node.scenarios.map((scenario) => ({
    name: joinNames(scenario.name),
    probability: scenario.probability,
    blocks: parts.flatMap((part, k) => (part.scenario === scenario ? [firstBlock + k] : [])),
  }));
  return { name: joinNames(node.name), scenarios };
}

/** The program of a case: a master over all decisions, and a block for each node, short-term scenario and season. */
export function buildModel(resolved: ResolvedCase): Model {
  const strategy = new Strategy(resolved.case, timeline(resolved));
  const operating = planOperation(strategy, planAssets(strategy));
  const store = new TemplateStore();
  const blocks = operating.flatMap((node) => writeBlocks(store, node));
  const { builder, columns, nodes, payments, decisions, capacities, margins } = strategy;
  const books = { nodes, payments, decisions, capacities, margins, operating };
  const { risk } = resolved.case;
  const neutral = { ...builder.finish(), templates: store.templates, blocks };
  const program = risk ? withCvar(neutral, risk, operating.map(riskGroup)) : neutral;
  return { resolved, program, columns, blocks: operating.flatMap(describeBlocks), books };
}
