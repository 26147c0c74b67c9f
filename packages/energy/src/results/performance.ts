import { sumOf } from '../model/amount.ts';
import { NEGLIGIBLE, type Solved } from './balance.ts';
import { commitmentRows } from './commitment-rows.ts';
import { sampledOperations } from './dispatch-samples.ts';
import { grouped } from './grouping.ts';
import { hasHours } from './hourly.ts';
import { indicatorRows } from './indicator-rows.ts';
import { marketOf } from './market/market.ts';
import { priceDurations } from './market/price-durations.ts';
import { tradesOf } from './market/trades.ts';
import { atNode, type CaseMetadata } from './metadata.ts';
import { outputRows } from './output-rows.ts';
import { reservoirRows, storageYears } from './storage-rows.ts';
import type { Summary } from './summary.ts';
import { targetRows } from './target-rows.ts';

type Performance = Pick<
  Summary,
  | 'costPerMwh'
  | 'indicators'
  | 'outputs'
  | 'congestion'
  | 'reservoirs'
  | 'commitment'
  | 'targets'
  | 'storageYears'
  | 'priceDurations'
  | 'market'
>;

function byNode<Row extends { node: string }>(rows: Row[]): Map<string, Row[]> {
  return new Map(grouped(rows, ({ node }) => [node]).map((own) => [own[0].node, own]));
}

/** How the plan runs, and what it earns. A job that was queued without its assumptions gets none of it. */
export function performanceOf(
  metadata: CaseMetadata,
  solved: Solved,
  summary: Pick<Summary, 'objective' | 'capacities' | 'energy'>,
): Performance {
  if (!metadata.assumptions) return {};
  const trades = hasHours(solved) ? metadata.operations.map((operation) => tradesOf(operation, solved)) : undefined;
  const [capacities, energy] = [byNode(summary.capacities), byNode(summary.energy)];
  const nodes = metadata.operations.map((operation, k) => {
    const { node } = atNode(metadata, operation.node);
    const own = { capacities: capacities.get(node) ?? [], energy: energy.get(node) ?? [], trades: trades?.[k] };
    const { outputs, congestion } = outputRows(metadata, operation, solved, own);
    const reservoirs = reservoirRows(metadata, operation, solved, own.energy);
    const indicators = indicatorRows(metadata, operation, solved, { ...own, outputs, reservoirs });
    const targets = targetRows(metadata, operation, solved, own.energy);
    const served = operation.yearlyWeight * sumOf(indicators, (row) => row.demand - row.unserved - row.givenUp);
    return { outputs, congestion, indicators, reservoirs, targets, served };
  });
  const served = sumOf(nodes, (node) => node.served);
  const market = trades && marketOf(metadata, solved, trades);
  return {
    costPerMwh: served > NEGLIGIBLE ? summary.objective / served : null,
    indicators: nodes.flatMap(({ indicators }) => indicators),
    outputs: nodes.flatMap(({ outputs }) => outputs),
    congestion: nodes.flatMap(({ congestion }) => congestion),
    reservoirs: nodes.flatMap(({ reservoirs }) => reservoirs),
    commitment: metadata.operations.flatMap((operation) => commitmentRows(metadata, operation, solved)),
    targets: nodes.flatMap(({ targets }) => targets),
    storageYears: storageYears(metadata, sampledOperations(metadata), solved.plan),
    ...(trades && { priceDurations: priceDurations(metadata, solved) }),
    ...(market && { market }),
  };
}
