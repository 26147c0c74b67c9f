import type { OfAsset, Summary } from '@centrecut/energy';
import type { Figure, Series } from '../chart.ts';
import type { Caption } from '../content.ts';
import { Palette } from '../palette.ts';
import { stackFigure, unstacked, type StackStyle } from '../stacks.ts';
import { technologyWords } from '../words.ts';
import { Futures, type Outlook } from './futures.ts';
import type { Totals } from './totals.ts';

export const SCENARIO = 'Scenario';

/** What every figure of an energy plan is made from. */
export interface Plan {
  summary: Summary;
  futures: Futures;
  palette: Palette;
  /** What a row is drawn as: its technology, or for the many links and fields, their group. */
  technologyOf: (row: { name: string; group: string }) => string;
}

export const LINK_LOSSES = 'link losses';

/** A flow that has no asset goes by its own word. */
const FLOW_NAMES = new Map([
  ['shed', 'unserved demand'],
  ['given-up', 'demand given up'],
  ['shifted-away', 'demand shifted'],
  ['shifted-back', 'demand shifted'],
]);

export function planOf(summary: Summary): Plan {
  const { capacities, builds, energy, emissions, costs, links, fields, dispatch } = summary;
  const grouped = new Map<string, Set<string>>();
  for (const { name, group } of [...links, ...fields])
    grouped.set(group, (grouped.get(group) ?? new Set<string>()).add(name));
  const keyOf: Plan['technologyOf'] = ({ name, group }) => {
    if (name === group && FLOW_NAMES.has(name)) return FLOW_NAMES.get(name) ?? name;
    if (!grouped.get(group)?.has(name)) return name;
    return group === 'field' ? 'oil and gas fields' : group;
  };
  const names = new Set([LINK_LOSSES]);
  for (const rows of [
    capacities,
    builds,
    energy,
    emissions,
    costs,
    links,
    fields,
    ...dispatch.map(({ series }) => series),
  ]) {
    for (const row of rows) names.add(keyOf(row));
  }
  for (const other of ['', 'demand']) names.delete(other);
  const words = new Map([...names].map((name) => [name, technologyWords(name)]));
  // Two technologies that would read alike must not be drawn as one.
  if (new Set(words.values()).size < names.size) for (const name of names) words.set(name, name);
  const technologyOf: Plan['technologyOf'] = (row) => words.get(keyOf(row)) ?? keyOf(row);
  return { summary, futures: new Futures(summary.nodes), palette: new Palette(words.values()), technologyOf };
}

/** What sums of money cover, such as "from 2025 to 2055, expected and discounted". */
export function basisOf({ periods, horizon, nodes, assumptions }: Summary): string {
  if (horizon - periods[0] === 1) return `in ${periods[0]}`;
  const uncertain = nodes.length > periods.length || assumptions?.shortTerm?.scenarios !== 1;
  const how = [...(uncertain ? ['expected'] : []), ...(assumptions?.discountRate === 0 ? [] : ['discounted'])];
  return `from ${periods[0]} to ${horizon}${how.length > 0 ? `, ${how.join(' and ')}` : ''}`;
}

export function placeOf({ region, to }: Pick<OfAsset, 'region' | 'to'>): string {
  return to === undefined ? region : `${region} – ${to}`;
}

interface PeriodStyle extends Pick<StackStyle, 'quantity' | 'ladder' | 'mark'> {
  /** @defaultValue those that operate */
  years?: number[];
  lines?: (outlook: Outlook) => Series[];
}

/** Stacks by period, or bars for a single one: their expected value, and each scenario's. */
export function periodFigure(
  { futures, palette }: Plan,
  caption: Caption,
  totals: Totals,
  style: PeriodStyle,
): Figure[] {
  const { years = futures.operatingYears, lines } = style;
  const views = futures.outlooks.map((outlook) => ({
    choice: [outlook.label],
    categories: years.map(String),
    columns: years.map((year) => totals.inYear(outlook, year)),
    lines: lines?.(outlook),
  }));
  const figures = stackFigure({ half: true, ...caption }, { axis: 'Year', palette, ...style }, [SCENARIO], views);
  if (years.length > 1) return figures;
  const title = `${caption.title.replace(/ by period$/, '')} in ${years[0]}`;
  return figures.map((figure) => ({ ...unstacked(figure, 'Name'), title }));
}
