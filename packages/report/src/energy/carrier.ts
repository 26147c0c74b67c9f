import type { BuildRow, CapacityRow, EnergyRow, NodeSummary } from '@centrecut/energy';
import { add, type Amounts } from '../amounts.ts';
import type { Figure, Series } from '../chart.ts';
import { INK } from '../palette.ts';
import { stackFigure, type Stacks } from '../stacks.ts';
import { ENERGY, POWER, YEARLY_ENERGY } from '../units.ts';
import { branchName, sampleNote, spread, type Outlook } from './futures.ts';
import { periodFigure, type Plan } from './plan.ts';
import { Totals } from './totals.ts';

/** With more operating nodes than this, one period is shown at a time. */
const MOST_SIDE_BY_SIDE = 40;

type Sized = BuildRow | CapacityRow;

export function isPlant({ kind, unit }: Sized): boolean {
  return kind !== 'link' && kind !== 'field' && unit === 'MW';
}

function byGroup(rows: Sized[]): Totals {
  return Totals.of(
    rows,
    ({ group }) => group,
    ({ amount }) => amount,
  );
}

function branchFigure({ futures, palette }: Plan, id: string, totals: Totals): Figure[] {
  if (!futures.branches) return [];
  const operating = futures.nodes.filter(({ operates }) => operates);
  const inYear = (year: number): NodeSummary[] => spread(operating.filter((node) => node.year === year));
  const view = (label: string, nodes: NodeSummary[]): Stacks => ({
    choice: [label],
    categories: nodes.map(branchName),
    bands: { axis: 'Year', labels: nodes.map(({ year }) => String(year)) },
    columns: nodes.map(({ name }) => totals.at(name)),
  });
  const views =
    operating.length <= MOST_SIDE_BY_SIDE
      ? [view('All', futures.operatingYears.flatMap(inYear))]
      : futures.operatingYears.map((year) => view(String(year), inYear(year)));
  const note = `One bar for each node of the tree.${sampleNote(futures.scenarios.length, futures.leaves.length)}`;
  const style = { axis: 'Branch', quantity: 'Capacity', ladder: POWER, palette };
  const figures = stackFigure({ id, title: 'Capacity by period and branch', note }, style, ['Year'], views);
  return figures.map((figure) => ({ ...figure, start: views.length - 1 }));
}

function regionFigure({ summary, futures, palette }: Plan, id: string, rows: Sized[]): Figure[] {
  const present = new Set(rows.map(({ region }) => region));
  const categories = summary.regions.map(({ name }) => name).filter((name) => present.has(name));
  if (categories.length < 2) return [];
  const views = futures.operatingYears.map((year) => {
    const columns = new Map(categories.map((name): [string, Amounts] => [name, new Map()]));
    for (const row of rows) {
      const column = row.year === year && columns.get(row.region);
      if (column) add(column, row.group, row.probability * row.amount);
    }
    return { choice: [String(year)], categories, columns: [...columns.values()] };
  });
  const note = futures.branches ? 'Expected value over the branches.' : undefined;
  const caption = { id, title: 'Capacity by region', note, half: categories.length <= 10 };
  const figures = stackFigure(
    caption,
    { axis: 'Region', quantity: 'Capacity', ladder: POWER, palette },
    ['Year'],
    views,
  );
  return figures.map((figure) => ({ ...figure, start: views.length - 1 }));
}

function balanceFigure(plan: Plan, id: string, rows: EnergyRow[]): Figure[] {
  // Over all regions, what links bring and what they take leaves only their losses.
  const keyOf = ({ flow, group }: EnergyRow): string =>
    flow === 'import' || flow === 'export' ? 'link losses' : group;
  const supply = Totals.of(
    rows.filter(({ flow }) => flow !== 'demand'),
    keyOf,
    ({ energy }) => energy,
  );
  const demand = Totals.of(
    rows.filter(({ flow }) => flow === 'demand'),
    () => '',
    ({ energy }) => -energy,
  );
  const lines = (outlook: Outlook): Series[] => {
    const values = plan.futures.operatingYears.map((year) => demand.inYear(outlook, year).get('') ?? 0);
    return demand.empty ? [] : [{ name: 'Demand', colour: INK, mark: 'line', values }];
  };
  const note = 'Below zero: what conversion, storage and links use up.';
  return periodFigure(plan, { id, title: 'Yearly balance', note }, supply, {
    quantity: 'Energy',
    ladder: YEARLY_ENERGY,
    lines,
  });
}

/** What makes, stores and carries one carrier. `id` tells its figures from other carriers'. */
export function carrierFigures(plan: Plan, carrier: string, id: string): Figure[] {
  const { summary } = plan;
  const own = <Row extends { carrier: string }>(rows: Row[]): Row[] => rows.filter((row) => row.carrier === carrier);
  const [capacities, builds] = [own(summary.capacities), own(summary.builds)];
  const plants = capacities.filter(isPlant);
  const capacity = byGroup(plants);
  const power = { quantity: 'Capacity', ladder: POWER };
  const years = summary.periods.filter((period) => summary.builds.some(({ year }) => year === period));
  return [
    ...branchFigure(plan, `branches-${id}`, capacity),
    ...periodFigure(
      plan,
      { id: `capacity-${id}`, title: 'Capacity by period', note: 'All that is in service, old and new.' },
      capacity,
      power,
    ),
    ...balanceFigure(plan, `balance-${id}`, own(summary.energy)),
    ...periodFigure(
      plan,
      { id: `builds-${id}`, title: 'New capacity', note: 'By the year of the decision, links included.' },
      byGroup(builds.filter(({ unit }) => unit === 'MW')),
      { ...power, years },
    ),
    ...periodFigure(
      plan,
      { id: `storage-${id}`, title: 'Storage', note: 'The energy that the stores can hold.' },
      byGroup(capacities.filter(({ unit }) => unit === 'MWh')),
      { quantity: 'Capacity', ladder: ENERGY },
    ),
    ...periodFigure(
      plan,
      { id: `links-${id}`, title: 'Links', note: 'The capacity of all links between regions, added up.' },
      byGroup(capacities.filter(({ kind }) => kind === 'link')),
      power,
    ),
    ...regionFigure(plan, `regions-${id}`, plants),
  ];
}
