import { expect, it } from 'vitest';
import { syntheticWeather } from './index.ts';

const weather = syntheticWeather({ years: 2 });
const [hamburg, bremen, seville] = [
  [53.6, 10],
  [53.1, 8.8],
  [37.4, -6],
].map(([latitude, longitude]) => ({ latitude, longitude }));
const mean = (values) => values.reduce((a, b) => a + b) / values.length;
const during = (values, test) => mean(values.filter((_, row) => test(new Date(weather.times[row]))));

function correlation(a, b) {
  const covariance = (x, y) => mean(x.map((value, k) => value * y[k])) - mean(x) * mean(y);
  return covariance(a, b) / Math.sqrt(covariance(a, a) * covariance(b, b));
}

it('covers whole years, and repeats for a seed', () => {
  expect(weather.times).toHaveLength(8760 + 8784);
  const wind = (seed) => syntheticWeather({ years: 1, seed }).column('wind', hamburg).slice(0, 100);
  expect(wind(3)).toEqual(wind(3));
  expect(wind(3)).not.toEqual(wind(4));
});

it('has seasons, days and weekends', () => {
  const [wind, solar, load] = ['wind', 'solar', 'load'].map((series) => weather.column(series, hamburg));
  const inMonth = (values, month) => during(values, (date) => date.getUTCMonth() === month);
  expect(inMonth(wind, 0)).toBeGreaterThan(inMonth(wind, 6));
  expect(inMonth(solar, 6)).toBeGreaterThan(3 * inMonth(solar, 0));
  expect(during(solar, (date) => date.getUTCHours() === 0)).toBe(0);
  expect(inMonth(load, 0)).toBeGreaterThan(1.1 * inMonth(load, 6));
  for (const weekend of [0, 6]) expect(during(load, (date) => date.getUTCDay() === weekend)).toBeLessThan(0.95);
  expect(mean(load)).toBeCloseTo(1, 4);
});

it('is alike nearby and from hour to hour, and unlike far away', () => {
  const [here, near, far] = [hamburg, bremen, seville].map((site) => weather.column('wind', site));
  expect(correlation(here, near)).toBeGreaterThan(0.9);
  expect(correlation(here.slice(1), here.slice(0, -1))).toBeGreaterThan(0.9);
  expect(correlation(here, far)).toBeLessThan(0.4);
  expect(here.every((share) => share >= 0 && share <= 1)).toBe(true);
});
