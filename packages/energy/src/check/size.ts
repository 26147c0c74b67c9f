import { sumOf } from '../model/amount.ts';
import type { ResolvedCase } from '../resolve/resolved-case.ts';
import type { Checker } from './checker.ts';

const MAX_BLOCKS = 500_000;
const MAX_ASSET_NODES = 2_000_000;
const MAX_ASSET_HOURS = 1_000_000_000;

/** Refuses, before anything is built, a case that would exhaust time or memory. */
export function checkSize(checker: Checker, { case: planning, tree, shortTerm }: ResolvedCase): void {
  const { regions, generators = [], converters = [], storage = [], links = [], fields = [], demands = [] } = planning;
  const sites = sumOf([...generators, ...converters, ...storage], (technology) => (technology.sites ?? regions).length);
  const assets = sites + links.length + fields.length + demands.length;
  const seasons = shortTerm.map((scenarios) => scenarios.flatMap((scenario) => scenario.seasons));
  const hours = seasons.map((all) =>
    sumOf(all, (season) => season.hours / (season.peak ? 1 : (planning.stepHours ?? 1))),
  );
  const sizes: [path: string, what: string, size: number, limit: number][] = [
    [
      'shortTerm',
      'blocks (nodes × scenarios × seasons)',
      sumOf(tree.nodes, ({ period }) => seasons[period].length),
      MAX_BLOCKS,
    ],
    ['trees', 'assets × nodes', assets * tree.nodes.length, MAX_ASSET_NODES],
    [
      'shortTerm',
      'assets × hours, over all nodes',
      assets * sumOf(tree.nodes, ({ period }) => hours[period]),
      MAX_ASSET_HOURS,
    ],
  ];
  for (const [path, what, size, limit] of sizes) {
    if (size <= limit) continue;
    const [has, most] = [size, limit].map((count) => Math.round(count).toLocaleString('en'));
    checker.problem(
      path,
      `The case has ${has} ${what}, and the limit is ${most}: use fewer branches, scenarios or hours.`,
    );
  }
}
