import { createHash } from 'node:crypto';
import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { xoroshiro128plusFromState } from 'pure-rand/generator/xoroshiro128plus';
import type { Sampling } from './paths.ts';
import type { Random, Uncertainty } from './uncertainty.ts';

export interface SampleOptions {
  /** How many scenarios to draw. */
  samples: number;
  /** @defaultValue 1 */
  seed?: number;
  /** Samples of one seed and different streams are independent: use one for each replication. @defaultValue 0 */
  stream?: number;
  /**
   * With three or more stages: draw `samples` outcomes of the second stage and keep all that can follow each, so that
   * a block's cost is an unbiased estimate of the true recourse. Needs `subtreeScenarios` to be finite.
   */
  wholeSubtrees?: boolean;
}

/** Hashed, since the generator's first draws hardly differ between small seeds. */
function seededRandom(seed: number, stream: number): Random {
  const hash = createHash('sha256').update(`${seed} ${stream}`).digest();
  const generator = xoroshiro128plusFromState([0, 4, 8, 12].map((at) => hash.readInt32LE(at)));
  return () => uniformFloat64(generator);
}

/** By stage: the most outcomes that can follow one node, or Infinity. */
export function outcomesByStage({ stageCount, tree, discrete, continuous }: Uncertainty): number[] {
  const outcomes = [1];
  for (let level = [tree.root]; outcomes.length < stageCount; level = level.flatMap(({ children }) => children)) {
    outcomes.push(level.reduce((most, { children }) => Math.max(most, children.length), 1));
  }
  for (const law of discrete) outcomes[law.stage] *= law.outcomes.length;
  for (const { stage } of continuous) outcomes[stage] = Infinity;
  return outcomes;
}

/** Spreads the sample evenly over the stages that are random, the first of them taking what is left. */
function drawsByStage(outcomes: number[], samples: number): Sampling['draws'] {
  const randomStages = outcomes.flatMap((count, stage) => (count > 1 ? [stage] : []));
  const draws: Sampling['draws'] = [];
  let left = samples;
  for (let k = randomStages.length - 1; k > 0; k--) {
    const stage = randomStages[k];
    const share = Math.max(1, Math.floor(left ** (1 / (k + 1)) + 1e-9));
    if (share < outcomes[stage]) draws[stage] = share;
    left /= Math.min(share, outcomes[stage]);
  }
  draws[randomStages[0] ?? 1] = Math.ceil(left - 1e-9);
  return draws;
}

/** How to draw a sample, and the most paths that it can have. */
export function planSample(uncertainty: Uncertainty, options: SampleOptions): Sampling & { paths: number } {
  const { samples, seed = 1, stream = 0, wholeSubtrees } = options;
  const outcomes = outcomesByStage(uncertainty);
  const draws = wholeSubtrees ? [undefined, samples] : drawsByStage(outcomes, samples);
  const paths = outcomes.reduce((product, count, stage) => product * (draws[stage] ?? count), 1);
  return { random: seededRandom(seed, stream), draws, paths };
}
