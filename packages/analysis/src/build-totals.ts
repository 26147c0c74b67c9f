import type { Tree } from '@centrecut/scenarios';
import type { Decisions } from './solve-case.ts';
import type { TechnologyGroup } from './study.ts';

/** Less than a kilowatt is the solver's rounding. */
export const NOTHING_BUILT = 1e-3;

/** Numbers the technology groups of some plans, so that each plan becomes a table of amounts. */
export class BuildTotals {
  readonly groups: TechnologyGroup[] = [];
  private readonly indexOf = new Map<string, number>();

  constructor(plans: readonly Decisions['builds'][]) {
    for (const builds of plans) for (const build of builds.flat()) this.numberOf(build);
  }

  /** By node, then by group. */
  byNode(builds: Decisions['builds']): number[][] {
    return builds.map((own) => {
      const amounts = this.groups.map(() => 0);
      for (const build of own) amounts[this.numberOf(build)] += build.amount;
      return amounts;
    });
  }

  /** By period, then by group: the mean over the period's nodes. */
  byPeriod({ years, nodes }: Tree, builds: Decisions['builds']): number[][] {
    const means = years.map(() => this.groups.map(() => 0));
    this.byNode(builds).forEach((amounts, node) => {
      const { period, probability } = nodes[node];
      amounts.forEach((amount, group) => (means[period][group] += probability * amount));
    });
    return means;
  }

  private numberOf({ group, kind, carrier, unit }: TechnologyGroup): number {
    const key = JSON.stringify([group, kind, carrier, unit]);
    const index = this.indexOf.get(key) ?? this.groups.push({ group, kind, carrier, unit }) - 1;
    this.indexOf.set(key, index);
    return index;
  }
}
