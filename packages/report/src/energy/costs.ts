import type { CostPart, CostRow, Summary } from '@centrecut/energy';
import { add, type Amounts } from '../amounts.ts';
import type { Bar, Figure } from '../chart.ts';
import { figureOf, type Caption } from '../content.ts';
import { sum } from '../numbers.ts';
import { fixedPalette, GREY, INK } from '../palette.ts';
import { stackFigure } from '../stacks.ts';
import { money, scaleFor } from '../units.ts';
import { PARTS } from './cost-parts.ts';
import { sampleNote } from './futures.ts';
import type { Plan } from './plan.ts';
import { Totals } from './totals.ts';

const MOST_TECHNOLOGIES = 14;

const PART_PALETTE = fixedPalette(Object.values(PARTS));

function partName({ part }: CostRow): string {
  return PARTS[part][0];
}

/** Over a short horizon most of an investment comes back as salvage, and the two would dwarf all else. */
function withSalvageNetted(summary: Summary): Summary | undefined {
  const costOf = (wanted: CostPart): number => summary.costParts.find(({ part }) => part === wanted)?.cost ?? 0;
  if (-costOf('salvage') <= costOf('investment') / 2) return undefined;
  const costs = summary.costs.map((row): CostRow => (row.part === 'salvage' ? { ...row, part: 'investment' } : row));
  return { ...summary, costs };
}

function costsBy(rows: CostRow[], keyOf: (row: CostRow) => string): Amounts {
  const amounts: Amounts = new Map();
  for (const row of rows) add(amounts, keyOf(row), row.cost);
  return amounts;
}

function quantityOf({ assumptions }: Summary): string {
  return assumptions?.discountRate === 0 ? 'Cost' : 'Discounted cost';
}

function barsFigure({ summary }: Plan, caption: Caption, axis: string, bars: (Bar & { value: number })[]): Figure {
  const { unit, of } = scaleFor(
    money(summary.currency),
    bars.map(({ value }) => value),
  );
  const scaled = bars.map((bar) => ({ ...bar, value: of(bar.value) }));
  return figureOf(
    { half: true, ...caption },
    { kind: 'bars', axis, quantity: quantityOf(summary), unit, bars: scaled },
  );
}

function partFigure(plan: Plan, netted: boolean): Figure {
  const bars = [...costsBy(plan.summary.costs, partName)]
    .map(([name, value]) => ({ name, value, colour: PART_PALETTE.colour(name) }))
    .sort((a, b) => b.value - a.value);
  const caption = {
    id: 'cost-parts',
    title: 'What the cost is made of',
    note: [
      'The parts add up to the total.',
      ...(netted ? ['Investment is less the value that is left at the horizon.'] : []),
      ...(bars.some(({ value }) => value < 0) ? ['Below zero: income.'] : []),
    ].join(' '),
  };
  return barsFigure(plan, caption, 'Part', [...bars, { name: 'Total', value: plan.summary.objective, colour: INK }]);
}

function technologyFigure(plan: Plan): Figure {
  const all = [...costsBy(plan.summary.costs, (row) => plan.technologyOf(row) || partName(row))]
    .map(([name, value]) => ({ name, value, colour: plan.palette.colour(name, PART_PALETTE.colour(name)) }))
    .sort((a, b) => Math.abs(b.value) - Math.abs(a.value));
  const rest = all.length > MOST_TECHNOLOGIES + 1 ? all.splice(MOST_TECHNOLOGIES) : [];
  const others = { name: `${rest.length} others`, value: sum(rest.map(({ value }) => value)), colour: GREY };
  const bars = [...all.sort((a, b) => b.value - a.value), ...(rest.length > 0 ? [others] : [])];
  const caption = {
    id: 'cost-technologies',
    title: 'Cost by technology',
    note: 'Building and running it, less its income.',
  };
  return barsFigure(plan, caption, 'Technology', bars);
}

export function costFigures(given: Plan): Figure[] {
  const netted = withSalvageNetted(given.summary);
  const plan = { ...given, summary: netted ?? given.summary };
  const { summary, futures } = plan;
  const { periods, costs } = summary;
  if (costs.length === 0) return [];
  const style = { quantity: quantityOf(summary), ladder: money(summary.currency), palette: PART_PALETTE };
  const columns = periods.map((year) =>
    costsBy(
      costs.filter((row) => row.year === year),
      partName,
    ),
  );
  const byPeriod = stackFigure(
    {
      id: 'cost-periods',
      title: 'Cost by period',
      note: 'An investment counts in the period that decides it.',
      half: true,
    },
    { axis: 'Year', ...style },
    [],
    [{ choice: [], categories: periods.map(String), columns }],
  );
  // A row is weighted by its node's probability; along one path that is taken out again.
  const certain = Totals.of(
    costs.filter(({ part }) => part !== 'risk'),
    partName,
    (row) => row.cost / row.probability,
  );
  const paths = futures.scenarios.map(({ weights }) => {
    const column: Amounts = new Map();
    for (const { node } of weights) for (const [name, cost] of certain.at(node.name)) add(column, name, cost);
    return column;
  });
  const note = `What the plan costs if that scenario comes true.${sampleNote(paths.length, futures.leaves.length)}`;
  const byScenario = stackFigure(
    { id: 'cost-scenarios', title: 'Cost by scenario', note, half: paths.length <= 16 },
    { axis: 'Scenario', ...style },
    [],
    [{ choice: [], categories: futures.scenarios.map(({ label }) => label), columns: paths }],
  );
  return [
    partFigure(plan, netted !== undefined),
    technologyFigure(plan),
    ...(periods.length > 1 ? byPeriod : []),
    ...byScenario,
  ];
}
