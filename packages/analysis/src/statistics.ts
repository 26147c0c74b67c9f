import { finite, sumOf, type Cost } from './cost.ts';
import type { Interval, Spread } from './study.ts';

export function mean(values: readonly number[]): number {
  return sumOf(values, (value) => value) / values.length;
}

/** Of a sample; NaN for fewer than two values. */
export function standardDeviation(values: readonly number[]): number {
  const centre = mean(values);
  return values.length < 2 ? NaN : Math.sqrt(sumOf(values, (value) => (value - centre) ** 2) / (values.length - 1));
}

export function spreadOf(all: readonly (number | undefined)[]): Spread {
  const values = all.filter((value): value is number => Number.isFinite(value));
  const [centre, sd] = [mean(values), standardDeviation(values)];
  return { count: values.length, mean: finite(centre), sd: finite(sd), relativeSd: finite(sd / Math.abs(centre)) };
}

/** A standard deviation is a norm, so moving each value within its interval changes it by at most the moves' norm. */
export function spreadIntervals(all: readonly Cost[]): Record<'mean' | 'sd', Interval> {
  const costs = all.filter(({ upper }) => Number.isFinite(upper));
  const sd = standardDeviation(costs.map(({ lower, upper }) => (lower + upper) / 2));
  const reach = Math.sqrt(sumOf(costs, ({ lower, upper }) => ((upper - lower) / 2) ** 2) / (costs.length - 1));
  const side = (key: keyof Cost): number | null => finite(mean(costs.map((cost) => cost[key])));
  return {
    mean: { lower: side('lower'), upper: side('upper') },
    sd: { lower: finite(Math.max(0, sd - reach)), upper: finite(sd + reach) },
  };
}

/** P(|T| ≤ √degrees × tan(angle)) for Student's T: Abramowitz and Stegun 26.7.3 and 26.7.4. */
function studentCoverage(angle: number, degrees: number): number {
  const odd = degrees % 2;
  let series = 0;
  for (let power = odd, term = Math.cos(angle) ** odd; power <= degrees - 2; power += 2) {
    series += term;
    term *= (Math.cos(angle) ** 2 * (power + 1)) / (power + 2);
  }
  return odd ? (2 / Math.PI) * (angle + Math.sin(angle) * series) : Math.sin(angle) * series;
}

/** Half the width of the confidence interval for the mean behind two or more values. */
export function halfWidth(values: readonly number[], confidence: number): number {
  const degrees = values.length - 1;
  let [low, high] = [0, Math.PI / 2];
  while (high - low > 1e-13) {
    const angle = (low + high) / 2;
    if (studentCoverage(angle, degrees) < confidence) low = angle;
    else high = angle;
  }
  return (Math.sqrt(degrees) * Math.tan(high) * standardDeviation(values)) / Math.sqrt(values.length);
}
