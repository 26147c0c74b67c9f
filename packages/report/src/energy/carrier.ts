import type { BuildRow, CapacityRow, EnergyRow, NodeSummary } from '@centrecut/energy';
import { add, type Amounts } from '../amounts.ts';
import type { Figure, Series } from '../chart.ts';
import { INK } from '../palette.ts';
import { stackFigure, type Stacks } from '../stacks.ts';
import { ENERGY, POWER, YEARLY_ENERGY } from '../units.ts';
import { branchName, sampleNote, spread, type Outlook } from './futures.ts';
import { LINK_LOSSES, periodFigure, type Plan } from './plan.ts';
import { Totals } from './totals.ts';

/** With more operating nodes than this, one period is shown at a time. */
const MOST_SIDE_BY_SIDE = 40;

type Sized = BuildRow | CapacityRow;

export function isPlant({ kind, unit }: Sized): boolean {
  return kind !== 'link' && kind !== 'field' && unit === 'MW';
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

function regionFigure({ summary, futures, palette, technologyOf }: Plan, id: string, rows: Sized[]): Figure[] {
  const present = new Set(rows.map(({ region }) => region));
  const categories = summary.regions.map(({ name }) => name).filter((name) => present.has(name));
  if (categories.length < 2) return [];
  const views = futures.operatingYears.map((year) => {
    const columns = new Map(categories.map((name): [string, Amounts] => [name, new Map()]));
    for (const row of rows) {
      const column = row.year === year && columns.get(row.region);
      if (column) add(column, technologyOf(row), row.probability * row.amount);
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
  const keyOf = (row: EnergyRow): string =>
    row.flow === 'import' || row.flow === 'export' ? LINK_LOSSES : plan.technologyOf(row);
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

/** What makes, stores and carries one carrier. The first carrier is shown in most detail. */
export function carrierFigures(plan: Plan, carrier: string, index: number): Figure[] {
  const { summary } = plan;
  const idOf = (name: string): string => `${name}-${index + 1}`;
  const own = <Row extends { carrier: string }>(rows: Row[]): Row[] => rows.filter((row) => row.carrier === carrier);
  const totalsOf = (rows: Sized[]): Totals => Totals.of(rows, plan.technologyOf, ({ amount }) => amount);
  const byPeriod = (id: string, title: string, note: string, rows: Sized[], years?: number[]): Figure[] => {
    const style = { quantity: 'Capacity', ladder: rows[0]?.unit === 'MWh' ? ENERGY : POWER, years };
    return periodFigure(plan, { id: idOf(id), title, note }, totalsOf(rows), style);
  };
  const [capacities, builds] = [own(summary.capacities), own(summary.builds)];
  const plants = capacities.filter(isPlant);
  const basics = [
    ...byPeriod('capacity', 'Capacity by period', 'All that is in service, old and new.', plants),
    ...balanceFigure(plan, idOf('balance'), own(summary.energy)),
  ];
  if (index > 0 && builds.length === 0) return basics;
  const stores = capacities.filter(({ unit }) => unit === 'MWh');
  const links = capacities.filter(({ kind }) => kind === 'link');
  const powerBuilds = builds.filter(({ unit }) => unit === 'MW');
  const deciding = summary.periods.filter((period) => summary.builds.some(({ year }) => year === period));
  // One technology in one carrier has no mix to show by branch or region.
  const mixed = index === 0 || new Set(plants.map(plan.technologyOf)).size > 1;
  return [
    ...(mixed ? branchFigure(plan, idOf('branches'), totalsOf(plants)) : []),
    ...basics,
    ...byPeriod('builds', 'New capacity', 'By the year of the decision, links included.', powerBuilds, deciding),
    ...byPeriod('storage', 'Storage', 'The energy that the stores can hold.', stores),
    ...byPeriod('links', 'Links', 'The capacity of all links between regions, added up.', links),
    ...(mixed ? regionFigure(plan, idOf('regions'), plants) : []),
  ];
}
