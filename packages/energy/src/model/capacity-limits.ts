import type { Sizing } from '../case/assets.ts';
import type { CapacityLimit } from '../case/case.ts';
import { covers, isNamed } from '../case/coverage.ts';
import { valueAt } from '../case/value.ts';
import { sumOf } from './amount.ts';
import { joinNames, type Asset } from './asset.ts';
import { existingAt, type Capacity, type Surroundings } from './capacity.ts';
import { label, type Strategy } from './strategy.ts';
import type { Node } from './timeline.ts';

interface Member {
  asset: Asset;
  terms: Sizing;
}

interface Group {
  limit: CapacityLimit;
  members: Member[];
  /** By node: what exists of its plants. */
  existing: number[];
}

function roomIn({ limit, existing }: Group, node: Node): number {
  return Math.max(0, valueAt(limit.maxCapacity, node, Infinity) - existing[node.index]);
}

/** The limits that technologies share. They bound each plant first, so that what can never be built is left out. */
export class CapacityLimits {
  private readonly groups: Group[];

  constructor(
    private readonly strategy: Strategy,
    plants: Member[],
  ) {
    const { planning } = strategy;
    this.groups = (planning.capacityLimits ?? []).map((limit) => {
      const members = plants.filter(({ asset }) => covers(planning, limit, asset));
      const existing = strategy.nodes.map((node) => sumOf(members, ({ terms }) => existingAt(terms, node)));
      return { limit, members, existing };
    });
  }

  around(asset: Asset): Surroundings {
    const own = this.groups.filter(({ limit }) => covers(this.strategy.planning, limit, asset));
    return {
      maxBuild: (node) => Math.min(...own.map(({ limit }) => valueAt(limit.maxBuild, node, Infinity))),
      room: (node) => Math.min(...own.map((group) => roomIn(group, node))),
    };
  }

  /** The limits on plants alone. */
  write(plants: ReadonlyMap<Asset, Capacity>): void {
    for (const group of this.groups) if (!this.hasStores(group)) this.writeGroup(group, plants, []);
  }

  /** The others, once the stores' power is planned. */
  writeWithStores(plants: ReadonlyMap<Asset, Capacity>, stores: { asset: Asset; power?: Capacity }[]): void {
    for (const group of this.groups.filter((own) => this.hasStores(own))) {
      const counted = stores.filter(({ asset }) => covers(this.strategy.planning, group.limit, asset));
      this.writeGroup(
        group,
        plants,
        counted.flatMap(({ power }) => power ?? []),
      );
    }
  }

  private hasStores({ limit }: Group): boolean {
    const { planning } = this.strategy;
    return planning.storage?.some((store) => isNamed(planning, limit.technologies, store)) ?? false;
  }

  private writeGroup(group: Group, plants: ReadonlyMap<Asset, Capacity>, stores: Capacity[]): void {
    const { strategy } = this;
    const { name, region = '', maxBuild, minCapacity } = group.limit;
    const id = joinNames(name, region);
    const members = [...group.members.flatMap(({ asset }) => plants.get(asset) ?? []), ...stores];
    for (const node of strategy.nodes) {
      const builds = members.map(({ built }) => built[node.index]);
      strategy.constrain(label('build-limit', id, node), builds, -Infinity, valueAt(maxBuild, node, Infinity));
    }
    for (const node of strategy.operating) {
      const standing = members.map(({ inService }) => inService[node.index]);
      const stored = sumOf(stores, ({ inService }) => inService[node.index].min);
      const most = group.existing[node.index] + Math.max(stored, roomIn(group, node));
      strategy.constrain(label('capacity-limit', id, node), standing, valueAt(minCapacity, node, -Infinity), most);
    }
  }
}
