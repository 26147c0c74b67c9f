import { expect, test } from 'vitest';
import { expectNear, solveCase, tinyCase, total, YEAR } from '../../../../test/support/solve-case.ts';
import { fullSummary, publishedSummary } from './published-summary.ts';

test('demand that is given up is published under the released words, and read back as it was', async () => {
  const demands = [{ region: 'A', load: 100, curtail: { share: 0.1, price: 20 } }];
  const generators = [{ name: 'gas', existing: 100, variableCost: 50, sites: [{ region: 'A' }] }];
  const { summary } = await solveCase(tinyCase({ demands, generators }));
  const published = publishedSummary(summary);
  expect(published.costParts.map(({ part }) => part).sort()).toEqual(['shedding', 'variable']);
  expectNear(total(published.energy, 'energy', { flow: 'shed', detail: 'given-up' }), 10 * YEAR);
  expectNear(total(published.costs, 'cost', { detail: 'curtailment' }) / summary.objective, 200 / 4700);
  expect(fullSummary(published)).toEqual(summary);
});
