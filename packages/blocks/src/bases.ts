import { BASIC } from '@centrecut/lp';
import type { Answer, Mode } from './evaluator.ts';

/*
 * Between solves a basis is kept as a "warm start": a byte for each variable, with its status as HiGHS numbers them.
 * A basic variable's byte may instead be a code from FIRST_CODE on, which stands for its steepest-edge weight on a
 * logarithmic scale. The simplex only ranks by the weights, and takes no longer with these than with exact ones.
 */
export const FIRST_CODE = 8;
const CODES_PER_DOUBLING = 8;
const CODE_OF_ONE = 64;

export const NO_BASIS = new Uint8Array(0);

/** By a warm start's byte. A plain status gets the weight 1. */
export const WEIGHT_OF_CODE = Float64Array.from({ length: 256 }, (_, code) => {
  const steps = code < FIRST_CODE ? 0 : (code - CODE_OF_ONE) / CODES_PER_DOUBLING;
  return 2 ** Math.floor(steps) * (1 + steps - Math.floor(steps));
});

const float = new Float32Array(1);
const floatBits = new Int32Array(float.buffer);

/** A float's exponent (127 at 1) and its next three bits are its logarithm, near enough, and the same on any machine. */
export function codeOfWeight(weight: number): number {
  float[0] = weight;
  const code = ((floatBits[0] + (1 << 19)) >> 20) - 127 * CODES_PER_DOUBLING + CODE_OF_ONE;
  return Math.max(FIRST_CODE, Math.min(255, code));
}

/** Warm starts, one or many in a row, without their weights. */
export function statusesOf(starts: Uint8Array): Uint8Array {
  const statuses = new Uint8Array(starts.length);
  for (let j = 0; j < starts.length; j++) statuses[j] = starts[j] < FIRST_CODE ? starts[j] : BASIC;
  return statuses;
}

/** Whether a solve that ended so gives its block a new basis. */
export function leavesBasis(mode: Mode, status: Answer['status']): boolean {
  return status === 'optimal' && mode !== 'ray';
}
