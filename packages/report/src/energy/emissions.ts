import type { Co2Row } from '@centrecut/energy';
import type { Figure, Series } from '../chart.ts';
import { sum } from '../numbers.ts';
import { BLUE, GREEN, INK, ORANGE, RED } from '../palette.ts';
import { YEARLY_CO2 } from '../units.ts';
import type { Outlook } from './futures.ts';
import { periodFigure, type Plan } from './plan.ts';
import { Totals } from './totals.ts';

type Line = Omit<Series, 'values'> & {
  field: keyof Pick<Co2Row, 'emitted' | 'captured' | 'cap' | 'price' | 'shadowPrice'>;
};

const AMOUNTS: Line[] = [
  { field: 'emitted', name: 'Net emissions', colour: INK, mark: 'line' },
  { field: 'cap', name: 'Cap', colour: RED, mark: 'dashed' },
  { field: 'captured', name: 'Captured', colour: GREEN, mark: 'dashed' },
];

const PRICES: Line[] = [
  { field: 'price', name: 'CO₂ price', colour: BLUE, mark: 'line' },
  { field: 'shadowPrice', name: 'Shadow price of the cap', colour: ORANGE, mark: 'line' },
];

export function emissionFigures(plan: Plan): Figure[] {
  const { summary, futures } = plan;
  const atNode = new Map(summary.co2.map((row) => [row.node, row]));
  const inYear = ({ weights }: Outlook, year: number, field: Line['field']): number | null => {
    const terms = weights.flatMap(({ node, weight }) => {
      const value = node.year === year ? (atNode.get(node.name)?.[field] ?? NaN) : 0;
      return weight * value;
    });
    return Number.isFinite(sum(terms)) ? sum(terms) : null;
  };
  const linesOf = (lines: Line[]) => (outlook: Outlook) =>
    lines
      .map(({ field, ...line }) => ({
        ...line,
        values: futures.operatingYears.map((year) => inYear(outlook, year, field)),
      }))
      .filter(({ values }) => values.some(Boolean));
  return [
    ...periodFigure(
      plan,
      { id: 'emissions', title: 'CO₂ emissions', note: 'By source, in a mean weather year.' },
      Totals.of(summary.emissions, plan.technologyOf, ({ emitted }) => emitted),
      { quantity: 'CO₂', ladder: YEARLY_CO2, lines: linesOf(AMOUNTS) },
    ),
    ...periodFigure(
      plan,
      {
        id: 'co2-price',
        title: 'What a tonne of CO₂ costs',
        note: summary.co2.some(({ shadowPrice }) => shadowPrice)
          ? 'The shadow price is what one tonne more under the cap would save. It is only as exact as the gap allows.'
          : undefined,
      },
      new Totals(),
      { quantity: 'Price', ladder: [`${summary.currency}/t`], lines: linesOf(PRICES) },
    ),
  ];
}
