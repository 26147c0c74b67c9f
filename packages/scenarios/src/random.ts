import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';
import { uniformFloat64 } from 'pure-rand/distribution/uniformFloat64';
import { uniformInt } from 'pure-rand/distribution/uniformInt';
import { InputError } from '@centrecut/program';

export interface Random {
  /** In [0, 1). */
  uniform(): number;
  /** A whole number from 0 up to, but without, `count`. */
  below(count: number): number;
}

/** Integer arithmetic only, so that a seed gives the same draws on every machine. */
export function seededRandom(seed: number): Random {
  if (!Number.isInteger(seed) || seed < -(2 ** 31) || seed >= 2 ** 32) {
    throw new InputError(`The seed must be a whole number below ${2 ** 32}, not ${seed}.`);
  }
  const generator = xoroshiro128plus(seed | 0);
  // Neighbouring seeds begin with nearly equal draws.
  generator.jump();
  return { uniform: () => uniformFloat64(generator), below: (count) => uniformInt(generator, 0, count - 1) };
}
