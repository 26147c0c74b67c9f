import type { ResolvedCase, Scenario } from '@centrecut/energy';
import { expect, test } from 'vitest';
import { weathersOf } from './foresight.ts';
import { withMeanScenario } from './related-cases.ts';

function scenario(name: string, probability: number, season = 'year', values = [1]): Scenario {
  const hours = values.length;
  return {
    name,
    probability,
    seasons: [{ name: season, start: 0, hours, weight: 12 / hours, peak: false, columns: [Float64Array.from(values)] }],
  };
}

test('the mean of seasons with other names and lengths has the shortest, and still fills the year', () => {
  const shortTerm = [[], [scenario('a', 0.25, 'leap', [4, 8, 9]), scenario('b', 0.75, 'common', [0, 4])]];
  const [none, [{ seasons }]] = withMeanScenario({ shortTerm } as ResolvedCase).shortTerm;
  expect(none).toEqual([]);
  expect(seasons).toMatchObject([{ hours: 2, weight: 6, columns: [Float64Array.of(1, 5)] }]);
});

test('weathers give each period its own scenarios with their own probabilities', () => {
  expect(
    weathersOf([[], [scenario('a', 0.25), scenario('b', 0.75)], [scenario('a', 0.5), scenario('c', 0.5)]]),
  ).toEqual([
    { name: 'a', probability: 0.25, scenarios: [undefined, 'a', 'a'] },
    { name: 'b/a', probability: 0.25, scenarios: [undefined, 'b', 'a'] },
    { name: 'b/c', probability: 0.5, scenarios: [undefined, 'b', 'c'] },
  ]);
});
