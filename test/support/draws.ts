import { uniformInt } from 'pure-rand/distribution/uniformInt';
import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';

/** Seeded choices, for property tests. */
export function draws(seed: number) {
  const rng = xoroshiro128plus(seed);
  rng.jump();
  const below = (count: number) => uniformInt(rng, 0, count - 1);
  return {
    below,
    pick: <T>(choices: ArrayLike<T>): T => choices[below(choices.length)],
    some: <T>(most: number, make: () => T): T[] => Array.from({ length: 1 + below(most) }, make),
  };
}
