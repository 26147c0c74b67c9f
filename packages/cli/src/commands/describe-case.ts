import type { ResolvedCase } from '@centrecut/energy';
import { columns, counted, formatNumber } from '../terminal/terminal.ts';

/** A larger tree is described by its counts alone. */
const MOST_NODES_LISTED = 40;
const MOST_PARAMETERS_LISTED = 6;

function describeSystem({ case: planning }: ResolvedCase): string {
  const lists = [
    [planning.regions, 'region'],
    [planning.carriers, 'carrier'],
    [planning.generators, 'generator'],
    [planning.converters, 'converter'],
    [planning.storage, 'store'],
    [planning.links, 'link'],
    [planning.fields, 'field'],
  ] as const;
  return `System: ${lists.flatMap(([list, noun]) => (list?.length ? counted(list.length, noun) : [])).join(', ')}`;
}

/** The long-term tree by period, with each period's short-term scenarios, and node by node where it is small. */
export function describeTree({ tree, shortTerm }: ResolvedCase): string[] {
  const { years, nodes } = tree;
  const nodeCounts = years.map((_, period) => nodes.filter((node) => node.period === period).length);
  const periods = years.map((year, period) => {
    const seasons = shortTerm[period][0]?.seasons ?? [];
    const hours = seasons.reduce((sum, season) => sum + season.hours, 0);
    const operation = [shortTerm[period].length, seasons.length, hours].map((count) =>
      hours ? formatNumber(count) : '-',
    );
    return [String(year), formatNumber(nodeCounts[period]), ...operation];
  });
  const operating = nodes.filter(({ period }) => shortTerm[period].length > 0).length;
  const scenarios = nodeCounts.at(-1) ?? 1;
  const counts = `${counted(scenarios, 'long-term scenario')}, ${counted(nodes.length, 'node')}, ${formatNumber(operating)} with operation`;
  const heading = ['Period', 'Nodes', 'Short-term scenarios', 'Seasons', 'Hours a scenario'];
  const byPeriod = `Tree: ${counts}\n${columns([heading, ...periods], { indent: '  ', right: [1, 2, 3, 4] })}`;
  if (scenarios === 1 || nodes.length > MOST_NODES_LISTED) return [byPeriod];

  const differs = (k: number): boolean =>
    nodes.some((node, n) => n > 0 && node.period === nodes[n - 1].period && node.values[k] !== nodes[n - 1].values[k]);
  const shown = [...tree.parameters.keys()].filter(differs).slice(0, MOST_PARAMETERS_LISTED);
  const rows = nodes.map(({ name, parent, probability, values }) => [
    name,
    nodes[parent]?.name ?? '',
    ...[probability, ...shown.map((k) => values[k])].map((value) => formatNumber(value, 4)),
  ]);
  const headings = ['Node', 'Parent', 'Probability', ...shown.map((k) => tree.parameters[k])];
  return [byPeriod, columns([headings, ...rows], { indent: '  ', right: [...headings.keys()].slice(2) })];
}

export function describeCase(resolved: ResolvedCase): string[] {
  return [describeSystem(resolved), ...describeTree(resolved)];
}
