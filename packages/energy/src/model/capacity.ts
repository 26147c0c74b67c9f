import type { Sizing } from '../case/assets.ts';
import { horizonOf, isBuildable } from '../case/defaults.ts';
import { listedAt, type Stock } from '../case/units.ts';
import { valueAt } from '../case/value.ts';
import { known, NOTHING, scaled, sumOf, type Amount } from './amount.ts';
import type { Asset } from './asset.ts';
import { annuityFactor, financingFactor, salvageShare } from './financing.ts';
import { label, type Strategy } from './strategy.ts';
import { effectiveYear, type Node } from './timeline.ts';

/** An asset's builds and its capacity in service, both by node. */
export interface Capacity {
  built: Amount[];
  inService: Amount[];
}

/** What an asset's sizing cannot know. */
export interface Surroundings {
  /** Replaces the sizing's. */
  capitalCost?: (node: Node) => number;
  /** What limits that it shares with others allow: to build at a node, and to have there beyond what exists. */
  maxBuild?: (node: Node) => number;
  room?: (node: Node) => number;
  /** By node: 1 once the platform that it needs is a hub. */
  hub?: Amount[];
}

export function existingAt(stock: Stock, node: Node): number {
  const { existing, retires = Infinity } = stock;
  return (node.year >= retires ? 0 : valueAt(existing, node)) + listedAt(stock, node.year);
}

class CapacityWriter {
  private readonly lifetime: number;
  /** By period: when a build decided there starts to serve. */
  private readonly starts: number[];

  constructor(
    private readonly strategy: Strategy,
    private readonly asset: Asset,
    private readonly sizing: Sizing,
    private readonly around: Surroundings,
  ) {
    const { periods, leadTime = 0 } = strategy.planning;
    this.lifetime = sizing.lifetime ?? Infinity;
    this.starts = periods.map((year) => effectiveYear(periods, year, sizing.leadTime ?? leadTime));
  }

  write(): Capacity {
    const { nodes } = this.strategy;
    const ceilings = this.buildCeilings();
    const built = nodes.map((node) => this.build(node, ceilings.get(node) ?? 0));
    return { built, inService: nodes.map((node) => (node.scenarios.length > 0 ? this.serve(node, built) : NOTHING)) };
  }

  /** The nodes whose builds are in service at `node`. */
  private suppliers(node: Node): Node[] {
    return node.path.filter(
      ({ period }) => this.starts[period] <= node.year && node.end <= this.starts[period] + this.lifetime,
    );
  }

  private room(node: Node): number {
    if (this.around.hub?.[node.index].max === 0) return 0;
    const own = valueAt(this.sizing.maxCapacity, node, Infinity) - existingAt(this.sizing, node);
    return Math.max(0, Math.min(own, this.around.room?.(node) ?? Infinity));
  }

  /** A build must fit into every node that it serves. One that serves none is left out. */
  private buildCeilings(): Map<Node, number> {
    const ceilings = new Map<Node, number>();
    if (!isBuildable(this.sizing)) return ceilings;
    const allowed = (node: Node): number =>
      Math.min(valueAt(this.sizing.maxBuild, node, Infinity), this.around.maxBuild?.(node) ?? Infinity);
    for (const served of this.strategy.operating) {
      const room = this.room(served);
      for (const node of this.suppliers(served))
        ceilings.set(node, Math.min(ceilings.get(node) ?? allowed(node), room));
    }
    return ceilings;
  }

  private build(node: Node, ceiling: number): Amount {
    const { strategy, asset, sizing } = this;
    const { unitSize } = sizing;
    const upper = unitSize ? Math.floor(ceiling / unitSize + 1e-9) : ceiling;
    if (upper <= 0) return NOTHING;
    const amount = unitSize
      ? scaled(strategy.variable('units', asset, node, { upper, integer: true }), unitSize)
      : strategy.variable('build', asset, node, { upper });
    strategy.decisions.push({ kind: 'build', asset, node, amount, effective: this.starts[node.period] });
    this.invest(node, amount, this.around.capitalCost?.(node) ?? valueAt(sizing.capitalCost, node));
    const annuities = annuityFactor(strategy.planning, node, this.starts[node.period], this.lifetime);
    const annuity = valueAt(sizing.annuity, node);
    strategy.pay('investment', { asset, node, amount, annuity }, node.onceWeight * annuities * annuity);
    if (sizing.fixedCost !== undefined) {
      const project = strategy.variable('project', asset, node, { upper: 1, integer: true });
      strategy.constrain(label('needs-project', asset.id, node), [amount, scaled(project, -amount.max)], -Infinity, 0);
      this.invest(node, project, valueAt(sizing.fixedCost, node));
    }
    return amount;
  }

  private invest(node: Node, amount: Amount, price: number): void {
    const { strategy, asset } = this;
    const { planning } = strategy;
    const cost = price * financingFactor(planning, this.sizing, node);
    const toHorizon = (1 + (planning.discountRate ?? 0)) ** (node.year - horizonOf(planning));
    const salvage = cost * salvageShare(planning, this.starts[node.period], this.lifetime) * toHorizon;
    strategy.pay('investment', { asset, node, amount, capitalCost: price }, node.onceWeight * cost);
    strategy.pay('salvage', { asset, node, amount }, -node.onceWeight * salvage);
  }

  private serve(node: Node, built: Amount[]): Amount {
    const { strategy, asset, sizing } = this;
    const existing = existingAt(sizing, node);
    const builds = this.suppliers(node).map(({ index }) => built[index]);
    const most = Math.min(
      this.room(node),
      sumOf(builds, ({ max }) => max),
    );
    let amount = known(existing);
    if (most > 0) {
      amount = strategy.variable('capacity', asset, node, { lower: existing, upper: existing + most });
      const terms = [amount, ...builds.map((build) => scaled(build, -1))];
      strategy.constrain(label('in-service', asset.id, node), terms, existing, existing);
      const hub = this.around.hub?.[node.index];
      if (hub)
        strategy.constrain(label('needs-hub', asset.id, node), [amount, scaled(hub, -most)], -Infinity, existing);
    }
    keepInService(strategy, { asset, node, amount, existing }, valueAt(sizing.upkeep, node));
    return amount;
  }
}

/** Books a capacity for the results, and pays its upkeep. */
export function keepInService(strategy: Strategy, entry: Strategy['capacities'][number], upkeep: number): void {
  if (entry.amount.max === 0) return;
  strategy.capacities.push(entry);
  strategy.pay('upkeep', entry, entry.node.yearlyWeight * upkeep);
}

/** Writes an asset's builds and capacities. A capacity that no decision can change gets no variable. */
export function planCapacity(strategy: Strategy, asset: Asset, sizing: Sizing, around: Surroundings): Capacity {
  return new CapacityWriter(strategy, asset, sizing, around).write();
}
