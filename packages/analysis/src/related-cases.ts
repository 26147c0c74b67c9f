import type { ResolvedCase, Scenario, Season } from '@centrecut/energy';
import { expectedPath, leavesOf, type Tree } from '@centrecut/scenarios';
import { sumOf } from './cost.ts';

export function branches(tree: Tree): boolean {
  return leavesOf(tree).length > 1;
}

export function hasShortTermUncertainty({ shortTerm }: ResolvedCase): boolean {
  return shortTerm.some((scenarios) => scenarios.length > 1);
}

/** The case on one path: the past of `node`, then the mean of its futures. */
export function onExpectedPath(resolved: ResolvedCase, node = 0): ResolvedCase {
  return branches(resolved.tree) ? { ...resolved, tree: expectedPath(resolved.tree, node) } : resolved;
}

/** Hour by hour. Where lengths differ, as with leap years, the shortest counts, and stands for as much of the year. */
function meanSeason(alike: { probability: number; season: Season }[]): Season {
  const [{ season: first }] = alike;
  const mass = sumOf(alike, ({ probability }) => probability);
  const hours = alike.reduce((least, { season }) => Math.min(least, season.hours), Infinity);
  const columns = first.columns.map((base, c) =>
    base.slice(0, hours).map((value, hour) => {
      return value + sumOf(alike, ({ probability, season }) => probability * (season.columns[c][hour] - value)) / mass;
    }),
  );
  const weight = sumOf(alike, ({ probability, season }) => probability * season.weight * season.hours) / hours;
  const runs = first.runs && sumOf(alike, ({ probability, season }) => probability * (season.runs ?? season.weight));
  return { ...first, hours, weight, columns, ...(runs && { runs }) };
}

/** Seasons are matched by name; or by their order, where each scenario has as many but calls them something else. */
function meanScenario(scenarios: Scenario[]): Scenario {
  const names = new Set(scenarios.flatMap(({ seasons }) => seasons.map(({ name }) => name)));
  const count = scenarios[0].seasons.length;
  const byOrder = names.size > count && scenarios.every(({ seasons }) => seasons.length === count);
  const alike = new Map<string | number, Parameters<typeof meanSeason>[0]>();
  for (const { probability, seasons } of scenarios) {
    seasons.forEach((season, k) => {
      const key = byOrder ? k : season.name;
      alike.set(key, [...(alike.get(key) ?? []), { probability, season }]);
    });
  }
  return { name: 'mean', probability: 1, seasons: [...alike.values()].map(meanSeason) };
}

/** The case with each period's short-term scenarios replaced by their mean. */
export function withMeanScenario(resolved: ResolvedCase): ResolvedCase {
  if (!hasShortTermUncertainty(resolved)) return resolved;
  const means = new Map(
    [...new Set(resolved.shortTerm)].map((all) => [all, all.length > 1 ? [meanScenario(all)] : all]),
  );
  return { ...resolved, shortTerm: resolved.shortTerm.map((scenarios) => means.get(scenarios) ?? scenarios) };
}
