import { expect, test } from 'vitest';
import { seriesOf, solveCase, tinyCase } from '../../../../test/support/solve-case.ts';
import { isFigure } from '../content.ts';
import { energyContent } from './energy-content.ts';

/**
 * Sun shines in one hour of two. 200 MW of it serve 100 MW, with 100 MWh of battery. Solar costs 1 million a MW, which at
 * 10% over two years is 576,190 a year. The battery costs 20,000 a MWh and year.
 */
const { summary } = await solveCase(
  tinyCase({
    series: seriesOf({ sun: [1, 0] }),
    generators: [{ name: 'solar', profile: 'sun', capitalCost: 1e6, lifetime: 2, costOfCapital: 0.1 }],
    storage: [{ name: 'battery', energy: { annuity: 20_000 }, powerRatio: 2 }],
  }),
);
const { sections } = await energyContent(summary);

test('a first decision has its price as the case gives it, and what the total counts of that', () => {
  expect(sections[0].parts[0].rows).toEqual([
    ['solar', 'Build', '200 MW', '200 million EUR', '115 million EUR', '2030', 'A'],
    ['battery', 'Build', '100 MWh,\n200 MW', '2 million EUR a year', '2 million EUR', '2030', 'A'],
    ['Total', '', '', '200 million EUR +\n2 million EUR a year', '117 million EUR', '', ''],
  ]);
});

test('a single year is drawn as bars with their numbers', () => {
  const figures = sections.flatMap(({ parts }) => parts.filter(isFigure));
  const { title, views } = figures.find(({ id }) => id === 'balance-1');
  expect(title).toBe('Yearly balance in 2030');
  expect(views[0].chart).toMatchObject({
    unit: 'GWh/year',
    bars: [
      { name: 'solar', value: 876 },
      { name: 'Demand', value: 876 },
    ],
  });
  expect(figures.map(({ id }) => id)).not.toContain('cost-periods');
});
