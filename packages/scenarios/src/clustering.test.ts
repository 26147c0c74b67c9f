import { describe, expect, it } from 'vitest';
import { clusterYear } from './clustering.ts';
import { sum } from './probabilities.ts';
import { wardClusters } from './ward.ts';
import { syntheticWeather } from './weather.ts';

const one = (name, role, values) => ({ name, role, columns: [{ values: Float64Array.from(values), size: 1 }] });
const level = (days) => days.flatMap((value) => Array(24).fill(value));
const year = { start: 0, hours: 8760 };

it("Ward's method joins what adds least to the variance, which need not be the nearest", () => {
  const points = [0, 0, 0, 0, 0, 0, 3, 6.5].map((x) => Float64Array.of(x));
  expect(wardClusters(points, 2).map((members) => members.length)).toEqual([6, 2]);
});

it('finds the kinds of day that a year is made of, and keeps their order', () => {
  const series = [one('load', 'demand', level([5, 1, 1, 5, 9, 1]))];
  expect(clusterYear(series, { start: 0, hours: 144 }, { unit: 'day', count: 3, extremes: false })).toEqual([
    { season: 'day1', start: 0, hours: 24, weight: (2 * 365) / 6, order: [1, 4], runs: 2 },
    { season: 'day2', start: 24, hours: 24, weight: (3 * 365) / 6, order: [2, 3, 6], runs: 3 },
    { season: 'day3', start: 96, hours: 24, weight: 365 / 6, order: [5], runs: 1 },
  ]);
});

it('keeps a peak on the day that whole weeks leave over', () => {
  const load = Array(8760).fill(1).with(8755, 3);
  const peak = clusterYear([one('load', 'demand', load)], year, { unit: 'week', count: 2, extremes: true }).at(-1);
  expect(peak).toMatchObject({ season: 'peak-load', start: 8760 - 168, order: [52] });
});

it('says how many it can choose', () => {
  const cluster = () =>
    clusterYear(
      [one('load', 'demand', level([1, 2]))],
      { start: 0, hours: 48 },
      { unit: 'day', count: 3, extremes: true },
    );
  expect(cluster).toThrow('from 1 to 2');
});

describe.each([1, 2, 3])('on the weather of seed %i', (seed) => {
  const weather = syntheticWeather({ years: 1, seed });
  const site = { name: 'A', latitude: 52, longitude: 8 };
  const [load, wind, solar] = (['load', 'wind', 'solar'] as const).map((name) => [...weather.column(name, site)]);
  const series = [one('load', 'demand', load), one('wind', 'supply', wind), one('solar', 'supply', solar)];
  const slices = clusterYear(series, year, { unit: 'day', count: 12, extremes: true });
  const hoursOf = (values, { start, hours }) => values.slice(start, start + hours);

  it('stands for every day once, and for the yearly means', () => {
    expect(slices.flatMap(({ order }) => order).sort((a, b) => a - b)).toEqual(
      Array.from({ length: 365 }, (_, k) => k + 1),
    );
    for (const values of [load, wind, solar]) {
      const ratio = sum(slices.map((slice) => slice.weight * sum(hoursOf(values, slice)))) / sum(values);
      expect(Math.abs(ratio - 1)).toBeLessThan(0.02);
    }
  });

  it('keeps the highest hour and the stillest and darkest days, each for itself', () => {
    const extremes = slices.slice(12);
    expect(extremes.map(({ season, weight }) => [season, weight])).toEqual(
      ['peak-load', 'lull', 'low-wind', 'low-solar'].map((name) => [name, 1]),
    );
    expect(hoursOf(load, extremes[0])).toContain(Math.max(...load));
    for (const values of [wind, solar]) {
      const days = Array.from({ length: 365 }, (_, day) => sum(hoursOf(values, { start: 24 * day, hours: 24 })));
      expect(extremes.map(({ start }) => days[start / 24])).toContain(Math.min(...days));
    }
  });
});
