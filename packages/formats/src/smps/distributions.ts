import { randomBeta, randomGamma, randomLogNormal, randomNormal, randomUniform } from 'd3-random';
import type { Random } from './uncertainty.ts';

/** A continuous distribution with two parameters, in the order that an INDEP line gives them. */
export interface Distribution {
  parameters: string;
  accepts: (first: number, second: number) => boolean;
  mean: (first: number, second: number) => number;
  sampler: (random: Random, first: number, second: number) => () => number;
}

export const DISTRIBUTIONS = new Map<string, Distribution>([
  [
    'UNIFORM',
    {
      parameters: 'the lower end, then the upper end',
      accepts: (lower, upper) => lower <= upper,
      mean: (lower, upper) => (lower + upper) / 2,
      sampler: (random, lower, upper) => randomUniform.source(random)(lower, upper),
    },
  ],
  [
    'NORMAL',
    {
      parameters: 'the mean, then a variance of 0 or more',
      accepts: (_mean, variance) => variance >= 0,
      mean: (mean) => mean,
      sampler: (random, mean, variance) => randomNormal.source(random)(mean, Math.sqrt(variance)),
    },
  ],
  [
    'LOGNORM',
    {
      parameters: 'the mean of the logarithm, then its variance',
      accepts: (mean, variance) => variance >= 0 && mean + variance / 2 < Math.log(1e15),
      mean: (mean, variance) => Math.exp(mean + variance / 2),
      sampler: (random, mean, variance) => randomLogNormal.source(random)(mean, Math.sqrt(variance)),
    },
  ],
  [
    'GAMMA',
    {
      parameters: 'a positive scale, then a positive shape',
      accepts: (scale, shape) => scale > 0 && shape > 0,
      mean: (scale, shape) => scale * shape,
      sampler: (random, scale, shape) => randomGamma.source(random)(shape, scale),
    },
  ],
  [
    'BETA',
    {
      parameters: 'the two positive shapes, α then β',
      accepts: (alpha, beta) => alpha > 0 && beta > 0,
      mean: (alpha, beta) => alpha / (alpha + beta),
      sampler: (random, alpha, beta) => randomBeta.source(random)(alpha, beta),
    },
  ],
]);
