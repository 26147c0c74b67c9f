import { chronology, type Stretch } from '../resolve/chronology.ts';
import { known, NOTHING, scaled, sumOf, type Amount } from './amount.ts';
import { joinNames, type Asset } from './asset.ts';
import { seasonSum } from './block.ts';
import type { Part } from './budgets.ts';
import type { Activity, LinkedStore } from './operation.ts';
import type { Strategy } from './strategy.ts';
import type { Node } from './timeline.ts';

/** A linked store's way through one scenario's year. */
export interface StoreYear {
  asset: Asset;
  level: Activity;
  scenario: string;
  /** In the order of the year. As its season first runs there, the store holds `floor` more than the block's `level`. */
  stretches: { season: string; times: number; floor: Amount; start: Amount[] }[];
}

/** What a block is told of its store: its level at the start and at the end, and the most that it may be. */
type Edges = Record<'start' | 'end' | 'top', Amount> & {
  /** The share of a level that outlasts the season. */ kept: number;
};

class YearWriter {
  private readonly scenario: string;

  constructor(
    private readonly strategy: Strategy,
    private readonly node: Node,
    private readonly store: LinkedStore,
    private readonly parts: Part[],
  ) {
    this.scenario = parts[0].scenario.name;
  }

  write(): StoreYear {
    const { strategy, store, parts } = this;
    const edges = parts.map((part) => this.edgesOf(part));
    const stretches = chronology(
      parts.map(({ season }) => season),
      strategy.planning.time,
    );
    const visits = parts.map(() => 0);
    for (const { season } of stretches) visits[season]++;
    // A season that runs just once holds the true level.
    const floors = stretches.map(({ season, times }, k) =>
      visits[season] === 1 && times === 1 ? NOTHING : this.variable('store-floor', String(k + 1)),
    );
    const starts = stretches.map(({ season }, k) => [floors[k], edges[season].start]);
    stretches.forEach((stretch, k) =>
      this.pass(String(k + 1), stretch, edges[stretch.season], floors[k], starts[(k + 1) % starts.length]),
    );
    if (store.edge) strategy.row(this.name('store-new-year'), [...starts[0], scaled(store.edge, -1)], 0, 0);
    return {
      asset: store.asset,
      level: store.level,
      scenario: this.scenario,
      stretches: stretches.map(({ season, times }, k) => ({
        season: parts[season].season.name,
        times,
        floor: floors[k],
        start: starts[k],
      })),
    };
  }

  private name(kind: string, ...where: string[]): string {
    return `${kind}[${this.store.asset.id},${joinNames(this.node.name, this.scenario, ...where)}]`;
  }

  private variable(kind: string, where: string): Amount {
    return this.strategy.budget(this.name(kind, where), this.node, 0, this.store.energy.max, this.scenario);
  }

  private atMost(name: string, left: Amount[], right: Amount[]): void {
    this.strategy.constrain(name, [...left, ...right.map((amount) => scaled(amount, -1))], -Infinity, 0);
  }

  private edgesOf({ season, own }: Part): Edges {
    const { store } = this;
    const [start, end, top] = (['start', 'end', 'top'] as const).map((edge) => {
      const amount = this.variable(`store-${edge}`, season.name);
      own.set(store[edge].variable, amount.variable);
      return amount;
    });
    const { hours, stepHours = 1 } = season;
    const kept = store.retention ** (hours * stepHours);
    this.atMost(this.name('store-start-fits', season.name), [start], [top]);
    this.atMost(this.name('store-end-fits', season.name), [end], [top]);
    // The blocks would say so too, but only one cut at a time.
    const inflow = sumOf(store.inflow, (part) => part.amount.constant * seasonSum(part, season) * stepHours);
    const [gain, loss] = [store.gain, store.loss].map((most) => most && scaled(most, hours * stepHours));
    const left = scaled(start, kept);
    if (gain) this.atMost(this.name('store-gain', season.name), [end], [left, gain, known(inflow)]);
    if (loss) this.atMost(this.name('store-loss', season.name), [left], [end, loss]);
    return { start, end, top, kept };
  }

  /** The floor moves one way through a stretch, so the level stays in bounds if it does in the first and the last run. */
  private pass(
    place: string,
    { times }: Stretch,
    { start, end, top, kept }: Edges,
    floor: Amount,
    next: Amount[],
  ): void {
    const { strategy, store } = this;
    const floorAfter = (runs: number): Amount[] => {
      const sum = kept === 1 ? runs : (1 - kept ** runs) / (1 - kept);
      return [scaled(floor, kept ** runs), scaled(end, sum), scaled(start, -sum)];
    };
    this.atMost(this.name('store-full', place), [floor, top], [store.energy]);
    if (times > 1) {
      const last = floorAfter(times - 1);
      this.atMost(this.name('store-full-last', place), [...last, top], [store.energy]);
      this.atMost(this.name('store-empty-last', place), [], last);
    }
    const reached = times === 1 ? [scaled(floor, kept), end] : [...floorAfter(times), start];
    strategy.row(this.name('store-carry', place), [...reached, ...next.map((amount) => scaled(amount, -1))], 0, 0);
  }
}

/** Gives each block its store's levels, and joins them in the master in the order of each scenario's year. */
export function linkSeasons(strategy: Strategy, node: Node, store: LinkedStore, byScenario: Part[][]): StoreYear[] {
  return byScenario.map((parts) => new YearWriter(strategy, node, store, parts).write());
}
