import type { History, Stretch } from './history.ts';
import { sum } from './probabilities.ts';

/** Mean, variance, skewness and kurtosis (3 for a normal distribution). */
export type Moments = readonly [number, number, number, number];

/** Lower moments matter more to the optimum. */
const MOMENT_WEIGHTS: Moments = [10, 5, 1, 0.5];
/** Below this, a variance (relative to the mean's square) or a moment is rounding error. */
const NOISE = 1e-12;

/** Of the uniform distribution over some hours of a series. */
export function moments(values: ArrayLike<number>, stretches: readonly Stretch[]): Moments {
  let count = 0;
  let total = 0;
  for (const { start, end } of stretches) for (let row = start; row < end; row++, count++) total += values[row];
  const mean = total / count;
  let [second, third, fourth] = [0, 0, 0];
  for (const { start, end } of stretches) {
    for (let row = start; row < end; row++) {
      const deviation = values[row] - mean;
      const square = deviation * deviation;
      second += square;
      third += square * deviation;
      fourth += square * square;
    }
  }
  const variance = second / count;
  if (variance <= NOISE * mean * mean) return [mean, 0, 0, 0];
  return [mean, variance, third / count / (variance * Math.sqrt(variance)), fourth / count / (variance * variance)];
}

/** Makes the measure of how far a season's sampled hours lie from all its hours, each area weighted by its load. */
export function momentDistance(
  loads: History['loads'],
  season: readonly Stretch[],
): (sample: readonly Stretch[]) => number {
  const targets = loads.map((load) => moments(load, season));
  const totalLoad = sum(targets.map(([mean]) => Math.abs(mean))) || 1;
  return (sample) =>
    sum(
      targets.map((target, area) => {
        const errors = moments(loads[area], sample).map((moment, i) => {
          const size = Math.abs(target[i]);
          return (MOMENT_WEIGHTS[i] * Math.abs(moment - target[i])) / (size > NOISE ? size : 1);
        });
        return (Math.abs(target[0]) / totalLoad) * sum(errors);
      }),
    );
}
