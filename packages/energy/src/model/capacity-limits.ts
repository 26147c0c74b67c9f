import type { Sizing } from '../case/assets.ts';
import type { CapacityLimit } from '../case/case.ts';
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
  /** By node. */
  existing: number[];
}

export function covers(
  { technologies, region }: Pick<CapacityLimit, 'technologies' | 'region'>,
  asset: Pick<Asset, 'name' | 'region'>,
): boolean {
  return (region === undefined || region === asset.region) && technologies.includes(asset.name);
}

function roomIn({ limit, existing }: Group, node: Node): number {
  return Math.max(0, valueAt(limit.maxCapacity, node, Infinity) - existing[node.index]);
}

/** The limits that plants share. They bound each member first, so that what can never be built is left out. */
export class CapacityLimits {
  private readonly groups: Group[];

  constructor(
    private readonly strategy: Strategy,
    plants: Member[],
  ) {
    this.groups = (strategy.planning.capacityLimits ?? []).map((limit) => {
      const members = plants.filter(({ asset }) => covers(limit, asset));
      const existing = strategy.nodes.map((node) => sumOf(members, ({ terms }) => existingAt(terms, node)));
      return { limit, members, existing };
    });
  }

  around(asset: Asset): Surroundings {
    const own = this.groups.filter(({ limit }) => covers(limit, asset));
    return {
      maxBuild: (node) => Math.min(...own.map(({ limit }) => valueAt(limit.maxBuild, node, Infinity))),
      room: (node) => Math.min(...own.map((group) => roomIn(group, node))),
    };
  }

  write(capacities: ReadonlyMap<Asset, Capacity>): void {
    const { strategy } = this;
    for (const group of this.groups) {
      const { name, region = '', maxBuild, minCapacity } = group.limit;
      const id = joinNames(name, region);
      const members = group.members.flatMap(({ asset }) => capacities.get(asset) ?? []);
      for (const node of strategy.nodes) {
        const builds = members.map(({ built }) => built[node.index]);
        strategy.constrain(label('build-limit', id, node), builds, -Infinity, valueAt(maxBuild, node, Infinity));
      }
      for (const node of strategy.operating) {
        const standing = members.map(({ inService }) => inService[node.index]);
        const most = group.existing[node.index] + roomIn(group, node);
        strategy.constrain(label('capacity-limit', id, node), standing, valueAt(minCapacity, node, -Infinity), most);
      }
    }
  }
}
