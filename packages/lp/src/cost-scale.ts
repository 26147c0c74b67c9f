const TYPICAL_COST = 32;
const LARGEST_COST = 1e8;

/**
 * The factor that brings typical costs to the order of 10 to 100, where HiGHS's absolute tolerances suit them. A power
 * of two, so that scaling rounds nothing.
 */
export function costScale(cost: Float64Array): number {
  let logSum = 0;
  let count = 0;
  let largest = 0;
  for (const value of cost) {
    if (value === 0) continue;
    logSum += Math.log2(Math.abs(value));
    largest = Math.max(largest, Math.abs(value));
    count++;
  }
  if (count === 0) return 1;
  return 2 ** Math.round(Math.min(Math.log2(TYPICAL_COST) - logSum / count, Math.log2(LARGEST_COST / largest)));
}
