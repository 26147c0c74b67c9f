import type { Outcome } from '@centrecut/program';
import { amountAt, sumOf } from '../model/amount.ts';
import type { Asset } from '../model/asset.ts';
import { NEGLIGIBLE } from './balance.ts';
import { grouped } from './grouping.ts';
import { dispatchSamples } from './dispatch-samples.ts';
import { atNode, checkMetadataVersion, ofAsset, type Booking, type CaseMetadata } from './metadata.ts';
import { operationRows } from './operation-rows.ts';
import { performanceOf } from './performance.ts';
import type { AtNode, BuildRow, ChangeRow, CostRow, FirstDecisions, OfAsset, Summary } from './summary.ts';

const PAID_AS = { build: 'investment', retrofit: 'retrofit', abandon: 'abandonment' } as const;

function rowOf(metadata: CaseMetadata, { node, asset }: Booking): AtNode & OfAsset {
  return { ...atNode(metadata, node), ...ofAsset(metadata.assets[asset]) };
}

function planRows(
  metadata: CaseMetadata,
  plan: Float64Array,
): Pick<Summary, 'builds' | 'capacities' | 'retrofits' | 'abandonments'> {
  const spent = new Map<string, number>();
  for (const { part, asset, node, amount, price } of metadata.payments) {
    const key = [part, asset, node].join();
    spent.set(key, (spent.get(key) ?? 0) + price * amountAt(amount, plan));
  }
  const decided = ({ kind, effective, ...booking }: CaseMetadata['decisions'][number]): ChangeRow => {
    const cost = spent.get([PAID_AS[kind], booking.asset, booking.node].join()) ?? 0;
    return { ...rowOf(metadata, booking), effective, cost };
  };
  const changes = (wanted: string): ChangeRow[] =>
    metadata.decisions.filter(({ kind, amount }) => kind === wanted && amountAt(amount, plan) > 0.5).map(decided);
  const builds = metadata.decisions
    .filter(({ kind }) => kind === 'build')
    .map((build) => ({ ...decided(build), amount: amountAt(build.amount, plan) }));
  const capacities = metadata.capacities.map((capacity) => {
    const amount = amountAt(capacity.amount, plan);
    return { ...rowOf(metadata, capacity), amount, existing: Math.min(amount, capacity.existing) };
  });
  const counts = ({ amount }: { amount: number }): boolean => amount > NEGLIGIBLE;
  return {
    builds: builds.filter(counts),
    capacities: capacities.filter(counts),
    retrofits: changes('retrofit'),
    abandonments: changes('abandon'),
  };
}

function costRows(metadata: CaseMetadata, plan: Float64Array, operating: CostRow[], objective: number): CostRow[] {
  const strategic = metadata.payments.map(({ node, asset, amount, part, price }) => {
    const { name, group } = metadata.assets[asset];
    return { ...atNode(metadata, node), part, name, group, cost: price * amountAt(amount, plan) };
  });
  const rows = grouped<CostRow>([...strategic, ...operating], ({ node, part, name, group }) => [
    node,
    part,
    name,
    group,
  ])
    .map((same) => ({ ...same[0], cost: sumOf(same, ({ cost }) => cost) }))
    .filter(({ cost }) => Math.abs(cost) > NEGLIGIBLE)
    .sort((a, b) => a.year - b.year);
  if (!metadata.riskAverse) return rows;
  return [
    ...rows,
    { ...atNode(metadata, 0), part: 'risk', name: '', group: '', cost: objective - sumOf(rows, ({ cost }) => cost) },
  ];
}

function firstDecisions(
  { node: root, year }: AtNode,
  { builds, retrofits, abandonments, costs }: Pick<Summary, 'builds' | 'retrofits' | 'abandonments' | 'costs'>,
): FirstDecisions {
  const now = <T extends AtNode>(rows: T[]): T[] => rows.filter(({ node }) => node === root);
  const spent = new Map(now(costs).flatMap(({ part, name, cost }) => (part === 'investment' ? [[name, cost]] : [])));
  const summed = (rows: BuildRow[]): FirstDecisions['builds'][number] => {
    const [{ name, group, kind, carrier, unit }] = rows;
    const regions = rows
      .toSorted((a, b) => b.amount - a.amount)
      .flatMap(({ region, to }) => (to ? [region, to] : [region]));
    const [amount, cost] = [sumOf(rows, (row) => row.amount), sumOf(rows, (row) => row.cost ?? 0)];
    return { name, group, kind, carrier, unit, amount, regions, cost };
  };
  return {
    year,
    builds: grouped(now(builds), ({ kind, name, unit }) => [kind, name, unit])
      .map(summed)
      .sort((a, b) => (spent.get(b.name) ?? 0) - (spent.get(a.name) ?? 0)),
    retrofits: now(retrofits),
    abandonments: now(abandonments),
  };
}

/** The best plan in planners' words; undefined where none was found. */
export function summarise(
  metadata: CaseMetadata,
  { result: { objective }, plan, blocks, masterDuals }: Outcome,
): Summary | undefined {
  checkMetadataVersion(metadata);
  if (!plan || !blocks || objective === null) return undefined;
  const solved = { plan, blocks, masterDuals };
  const years = metadata.operations.map((operation) => operationRows(metadata, operation, solved));
  const decided = planRows(metadata, plan);
  const costs = costRows(
    metadata,
    plan,
    years.flatMap((year) => year.costs),
    objective,
  );
  const energy = years.flatMap((year) => year.energy);
  const assetsOf = (kind: Asset['kind']): OfAsset[] =>
    metadata.assets.filter((asset) => asset.kind === kind).map(ofAsset);
  return {
    formatVersion: 1,
    ...metadata.outline,
    links: assetsOf('link'),
    fields: assetsOf('field'),
    objective,
    costParts: grouped(costs, ({ part }) => [part]).map((rows) => ({
      part: rows[0].part,
      cost: sumOf(rows, ({ cost }) => cost),
    })),
    first: firstDecisions(atNode(metadata, 0), { ...decided, costs }),
    ...decided,
    energy,
    emissions: years.flatMap(({ emissions }) => emissions),
    shed: years.flatMap(({ shed }) => shed),
    co2: years.map(({ co2 }) => co2),
    costs,
    dispatch: dispatchSamples(metadata, solved),
    assumptions: metadata.assumptions,
    ...performanceOf(metadata, solved, { objective, energy, capacities: decided.capacities }),
  };
}
