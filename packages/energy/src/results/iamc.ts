import type { CsvValue } from '@centrecut/tables';
import { sumOf } from '../model/amount.ts';
import { grouped } from './grouping.ts';
import type { AtNode, Flow, NodeSummary, OfAsset, Summary } from './summary.ts';

const EVERYWHERE = 'All regions';

interface Figure {
  node: string;
  year: number;
  region: string;
  variable: string;
  unit: string;
  value: number;
}

const ENERGY_VARIABLES: Partial<Record<Flow, [name: string, sign: number, byTechnology: boolean]>> = {
  production: ['Secondary Energy', 1, true],
  demand: ['Final Energy', -1, false],
  shed: ['Unserved Energy', 1, false],
};

/** A bar parts the levels of a variable, so a name cannot hold one. */
function variable(head: string, ...names: string[]): string {
  return [head, ...names.map((name) => name.charAt(0).toUpperCase() + name.slice(1).replaceAll('|', '/'))].join('|');
}

function figure(
  { node, year, region = EVERYWHERE }: AtNode & { region?: string },
  name: string,
  unit: string,
  value: number,
): Figure[] {
  const places = region === EVERYWHERE ? [region] : [region, EVERYWHERE];
  return places.map((where) => ({ node, year, region: where, variable: name, unit, value }));
}

function capacityFigures(head: string, row: AtNode & OfAsset & { amount: number }): Figure[] {
  const { kind, carrier, name, unit, amount } = row;
  if (kind === 'link')
    return figure({ ...row, region: EVERYWHERE }, variable(`${head}|Network`, carrier), 'GW', amount / 1e3);
  if (kind !== 'storage') {
    return [[carrier], [carrier, name]].flatMap((names) => figure(row, variable(head, ...names), 'GW', amount / 1e3));
  }
  const side = unit === 'MW' ? 'Storage Power' : 'Storage Energy';
  return figure(row, variable(`${head}|${side}`, carrier, name), unit === 'MW' ? 'GW' : 'GWh', amount / 1e3);
}

function figuresOf({ capacities, builds, energy, emissions, co2, currency, reservoirs = [] }: Summary): Figure[] {
  return [
    ...capacities.flatMap((row) => capacityFigures('Capacity', row)),
    ...builds.flatMap((row) => capacityFigures('Capacity Additions', row)),
    ...[...energy, ...reservoirs.map((row) => ({ ...row, flow: 'production' as const, energy: row.output }))].flatMap(
      (row) => {
        const [head, sign = 0, byTechnology] = ENERGY_VARIABLES[row.flow] ?? [];
        if (!head) return [];
        const levels = byTechnology ? [[row.carrier], [row.carrier, row.name]] : [[row.carrier]];
        return levels.flatMap((names) => figure(row, variable(head, ...names), 'TWh/yr', (sign * row.energy) / 1e6));
      },
    ),
    ...emissions.flatMap((row) => [
      ...figure(row, 'Emissions|CO2', 'Mt CO2/yr', row.emitted / 1e6),
      ...(row.captured > 0 ? figure(row, 'Carbon Capture', 'Mt CO2/yr', row.captured / 1e6) : []),
    ]),
    ...co2.flatMap((row) => figure(row, 'Price|Carbon', `${currency}/t CO2`, row.price + (row.shadowPrice ?? 0))),
  ];
}

/** The IAMC's wide table: a scenario for each path of the tree, and a column for each period. */
export function* iamcRows(summary: Summary): Generator<CsvValue[]> {
  const { name, nodes, periods } = summary;
  const byName = new Map(nodes.map((node) => [node.name, node]));
  const pathTo = (node?: NodeSummary): NodeSummary[] =>
    node ? [...pathTo(node.parent === null ? undefined : byName.get(node.parent)), node] : [];
  const figures = new Map(grouped(figuresOf(summary), ({ node }) => [node]).map((own) => [own[0].node, own]));
  const leaves = nodes.filter(({ year }) => year === periods.at(-1));
  yield ['Model', 'Scenario', 'Region', 'Variable', 'Unit', ...periods];
  for (const leaf of leaves) {
    const path = pathTo(leaf);
    const scenario = leaves.length > 1 ? `${name} ${leaf.name}` : name;
    for (const same of grouped(
      path.flatMap((node) => figures.get(node.name) ?? []),
      (row) => [row.region, row.variable],
    )) {
      const [{ region, variable: what, unit }] = same;
      const values = path.map(({ year, operates }) => {
        const then = same.filter((row) => row.year === year);
        return operates || then.length > 0 ? sumOf(then, ({ value }) => value) : null;
      });
      yield ['Centrecut', scenario, region, what, unit, ...values];
    }
  }
}
