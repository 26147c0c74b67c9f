import { expect, test } from 'vitest';
import { expectOptimum, seriesOf, YEAR } from '../../../../test/support/solve-case.ts';
import { inSteps } from './steps.ts';

const season = (values, peak = false) => ({
  name: 's',
  start: 0,
  hours: values.length,
  weight: 10,
  peak,
  columns: [Float64Array.from(values)],
});
const coarse = (one, stepHours) =>
  inSteps([[{ name: '1', probability: 1, seasons: [one] }]], stepHours)[0][0].seasons[0];

test('a season that the step does not divide gets equal, shorter steps, with all of its energy', () => {
  expect(coarse(season([1, 2, 5, 4, 6]), 3)).toMatchObject({
    hours: 2,
    stepHours: 2.5,
    weight: 25,
    columns: [Float64Array.of(2.2, 5)],
  });
});

test('a peak season keeps its hours', () => expect(coarse(season([1, 9], true), 2)).toEqual(season([1, 9], true)));

// Each of these has the same optimum by the hour, since its series are level for two hours at a time.
test.each([1, 2])('in steps of %i hours, a start is paid once and a shift keeps its reach', async (stepHours) => {
  const demands = [{ region: 'A', profile: 'load' }];
  const series = seriesOf({ load: [100, 100, 20, 20], sun: [1, 1, 0, 0] });
  const coal = { name: 'coal', existing: 100, variableCost: 10, minLoad: 0.5, startCost: 7 };
  await expectOptimum({ stepHours, series, demands, generators: [coal] }, ((240 * 10 + 60 * 7) * YEAR) / 4);

  const generators = [
    { name: 'gas', existing: 200, variableCost: 50 },
    { name: 'solar', existing: 500, profile: 'sun' },
  ];
  const shift = { share: 0.5, hours: 2, cost: 3 };
  const shifted = { stepHours, series, generators, demands: [{ region: 'A', load: 100, shift }] };
  await expectOptimum(shifted, ((100 * 50 + 100 * 3) * YEAR) / 4);
});
