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
  for (let j = 0, last = 0, log = 0; j < cost.length; j++) {
    const size = Math.abs(cost[j]);
    if (size === 0) continue;
    // Costs come in runs, an hour after another.
    if (size !== last) log = Math.log2((last = size));
    logSum += log;
    if (size > largest) largest = size;
    count++;
  }
  if (count === 0) return 1;
  return 2 ** Math.round(Math.min(Math.log2(TYPICAL_COST) - logSum / count, Math.log2(LARGEST_COST / largest)));
}
