import { InputError } from '@centrecut/program';

/** Loose enough for thirds written as 0.333. */
const ROUNDING = 1.001e-3;

export function sum(values: Iterable<number>): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}

/** Probabilities that add up to exactly 1. Those left out share what the others leave. */
export function completeProbabilities(given: readonly (number | undefined)[], what: string): number[] {
  const open = given.filter((probability) => probability === undefined).length;
  const stated = sum(given.map((probability) => probability ?? 0));
  const all = given.map((probability) => probability ?? (1 - stated) / open);
  const total = sum(all);
  if (!(Math.abs(total - 1) <= ROUNDING)) {
    throw new InputError(`The probabilities of ${what} add up to ${Number(total.toPrecision(6))}: make that 1.`);
  }
  if (!all.every((probability) => probability > 0)) {
    throw new InputError(`Each probability of ${what} must be above 0, and they must add up to 1.`);
  }
  return all.map((probability) => probability / total);
}
