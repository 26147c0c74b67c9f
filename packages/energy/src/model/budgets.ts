import { HOURS_PER_YEAR } from '@centrecut/scenarios';
import type { Scenario, Season } from '../resolve/short-term.ts';
import { scaled, sumOf, type Amount } from './amount.ts';
import { joinNames } from './asset.ts';
import { seasonSum, type Allowance } from './block.ts';
import type { Activity } from './operation.ts';
import type { Strategy } from './strategy.ts';
import type { Node } from './timeline.ts';

/** A limit on a year's sum, which would join a node's blocks if each did not get a budget. */
export interface YearlyLimit {
  kind: 'co2' | 'energy' | 'share';
  /** Tells the limits of one kind and node apart. */
  names: string[];
  terms: Allowance['terms'];
  /** What counts towards it without being in any block. */
  steady: Amount[];
  max: number;
  /** What each occurrence of a season adds to `max`. */
  allowed?: (season: Season) => number;
  onAverage: boolean;
  /** An activity that takes any overshoot, at a price. */
  excess?: Activity;
}

/** One block: a season of a scenario. */
export interface Part {
  scenario: Scenario;
  season: Season;
  allowances: Allowance[];
  /** Its master variable for each of the operation's `ownVariable`s. */
  own: Map<number | undefined, number | undefined>;
}

/** The most that an activity can be in the season's mean hour, under any plan. */
function ceiling({ limit, inflow }: Activity, season: Season): number {
  const most = sumOf(limit ?? [], (part) => {
    const hours = seasonSum(part, season);
    return hours === 0 ? 0 : hours * part.amount.max;
  });
  return Math.min(limit ? most : Infinity, inflow ? inflow.scale * seasonSum(inflow, season) : Infinity) / season.hours;
}

/** A bound that only repeats the row of a cap or a target would take its dual, which is the shadow price, so it stands a little off. */
function loosened({ kind }: YearlyLimit, range: number): number {
  return kind === 'energy' ? range : 1.01 * range + 1;
}

/** Budgets are means over a block's hours, in MW or t/h, so that they and their slopes are of the size of capacities'. */
function shareOut(
  strategy: Strategy,
  node: Node,
  limit: YearlyLimit,
  terms: Allowance['terms'],
  parts: Part[],
): number | undefined {
  const extreme = (sign: number, season: Season): number =>
    sumOf(limit.terms, ({ activity, rate }) => (rate * sign > 0 ? rate * ceiling(activity, season) : 0));
  const ranges = parts.map(({ scenario, season }) => ({
    weight: ((limit.onAverage ? scenario.probability : 1) * season.weight * season.hours) / HOURS_PER_YEAR,
    lower: extreme(-1, season),
    upper: extreme(1, season),
  }));
  const allowed = sumOf(
    parts.keys(),
    (k) => (ranges[k].weight * (limit.allowed?.(parts[k].season) ?? 0)) / parts[k].season.hours,
  );
  const max = limit.max / HOURS_PER_YEAR + allowed;
  const steady = limit.steady.map((amount) => scaled(amount, 1 / HOURS_PER_YEAR));
  const leastLeft = max - sumOf(steady, (amount) => amount.max);
  const over = sumOf(ranges, ({ weight, upper }) => weight * upper) - leastLeft;
  if (over <= 0) return undefined;
  // No block need do more for a target than meet it alone.
  for (const range of limit.kind === 'share' && over < Infinity ? ranges : []) {
    range.lower = Math.max(range.lower, range.upper - loosened(limit, over / range.weight));
  }

  // Where the limit may be exceeded, the blocks also carry what the steady part exceeds it by.
  const debt = limit.excess ? Math.min(0, leastLeft) / sumOf(ranges, ({ weight }) => weight) : 0;
  const spare =
    max - sumOf(steady, (amount) => amount.min) - sumOf(ranges, ({ weight, lower }) => weight * (lower + debt));
  const nameOf = (...where: string[]): string => `[${joinNames(...limit.names, node.name, ...where)}]`;
  const shares = parts.map(({ scenario, season, allowances }, k) => {
    if (terms.length === 0) return [];
    const { weight, upper } = ranges[k];
    const lower = ranges[k].lower + debt;
    const most = spare === Infinity ? upper : Math.min(upper, lower + loosened(limit, Math.max(0, spare) / weight));
    const budget = strategy.budget(`${limit.kind}-budget${nameOf(scenario.name, season.name)}`, node, lower, most);
    allowances.push({ terms, budget, limit: { kind: limit.kind, names: limit.names } });
    return [scaled(budget, weight)];
  });
  const name = `${limit.kind}-limit${limit.onAverage ? nameOf() : nameOf(parts[0].scenario.name)}`;
  return strategy.row(name, [...shares.flat(), ...steady], -Infinity, max);
}

/** Gives each block its budget, and returns the master rows, in units an hour, that add the budgets up. */
export function shareLimit(strategy: Strategy, node: Node, limit: YearlyLimit, byScenario: Part[][]): number[] {
  const groups = limit.onAverage ? [byScenario.flat()] : byScenario;
  const terms = limit.excess ? [...limit.terms, { activity: limit.excess, rate: -1 }] : limit.terms;
  return groups.flatMap((parts) => shareOut(strategy, node, limit, terms, parts) ?? []);
}
