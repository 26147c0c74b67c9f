import { seededRandom } from '../../packages/scenarios/src/random.ts';

/** Seeded choices, for property tests. */
export function draws(seed: number) {
  const random = seededRandom(seed);
  const below = (count: number) => random.below(count);
  return {
    below,
    pick: <T>(choices: ArrayLike<T>): T => choices[below(choices.length)],
    some: <T>(most: number, make: () => T): T[] => Array.from({ length: 1 + below(most) }, make),
  };
}
