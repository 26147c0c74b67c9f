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

type Decision = CaseMetadata['decisions'][number];

const PAID_AS = { build: 'investment', retrofit: 'retrofit', abandon: 'abandonment' } as const;

function rowOf(metadata: CaseMetadata, { node, asset }: Booking): AtNode & OfAsset {
  return { ...atNode(metadata, node), ...ofAsset(metadata.assets[asset]) };
}

function planRows(
  metadata: CaseMetadata,
  plan: Float64Array,
): Pick<Summary, 'builds' | 'capacities' | 'retrofits' | 'abandonments'> {
  const paid = new Map<string, CaseMetadata['payments']>();
  for (const payment of metadata.payments) {
    const key = `${payment.part} ${payment.asset} ${payment.node}`;
    if (payment.part !== 'upkeep' && !paid.get(key)?.push(payment)) paid.set(key, [payment]);
  }
  const spent = ({ kind, asset, node }: Decision, price: 'price' | 'capitalCost' | 'annuity'): number =>
    sumOf(paid.get(`${PAID_AS[kind]} ${asset} ${node}`) ?? [], (one) => (one[price] ?? 0) * amountAt(one.amount, plan));
  const taken = (wanted: Decision['kind'], least: number): Decision[] =>
    metadata.decisions.filter(({ kind, amount }) => kind === wanted && amountAt(amount, plan) > least);
  const changes = (kind: Decision['kind']): ChangeRow[] =>
    taken(kind, 0.5).map((change) => ({
      ...rowOf(metadata, change),
      effective: change.effective,
      cost: spent(change, 'price'),
    }));
  const builds = taken('build', NEGLIGIBLE).map((build) => ({
    ...rowOf(metadata, build),
    effective: build.effective,
    amount: amountAt(build.amount, plan),
    ...(metadata.assumptions && { capitalCost: spent(build, 'capitalCost'), annuity: spent(build, 'annuity') }),
  }));
  const capacities = metadata.capacities.flatMap((capacity) => {
    const amount = amountAt(capacity.amount, plan);
    if (amount <= NEGLIGIBLE) return [];
    return { ...rowOf(metadata, capacity), amount, existing: Math.min(amount, capacity.existing) };
  });
  return {
    builds,
    capacities,
    retrofits: changes('retrofit'),
    abandonments: changes('abandon'),
  };
}

function costRows(metadata: CaseMetadata, plan: Float64Array, operating: CostRow[], objective: number): CostRow[] {
  const strategic = metadata.payments.flatMap(({ node, asset, amount, part, price }) => {
    const [{ name, group }, cost] = [metadata.assets[asset], price * amountAt(amount, plan)];
    return cost === 0 ? [] : { ...atNode(metadata, node), part, name, group, cost };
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
    const total = (key: 'amount' | 'capitalCost' | 'annuity'): number => sumOf(rows, (row) => row[key] ?? 0);
    const costs = rows[0].annuity === undefined ? {} : { capitalCost: total('capitalCost'), annuity: total('annuity') };
    return { name, group, kind, carrier, unit, amount: total('amount'), regions, ...costs };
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
