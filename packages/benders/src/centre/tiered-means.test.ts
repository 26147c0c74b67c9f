import { expect, it } from 'vitest';
import { tieredMeans } from './tiered-means.ts';

const cuts = [10, 20, 30, 40].map((constant) => ({ constant, slopes: Float64Array.of(-constant) }));
const means = (weights, tiers) =>
  tieredMeans(cuts, Float64Array.from(weights), tiers).map(({ constant, slopes }) => {
    expect(slopes[0]).toBe(-constant);
    return Number(constant.toFixed(9));
  });

it('gives the weighted mean as its one tier', () => {
  expect(means([1, 2, 3, 4], 1)).toEqual([30]);
});

it('puts the weightiest cuts first, and the light ones into a tier of their own', () => {
  expect(means([1, 60, 3, 36], 2)).toEqual([27.5, 25]);
});

it('stays among the cuts whatever the weights are', () => {
  expect(means([NaN, -1, 0, Infinity], 4)).toEqual([25]);
  expect(means([NaN, 1, 0, Infinity], 4)).toEqual([20, 26.666666667]);
});
