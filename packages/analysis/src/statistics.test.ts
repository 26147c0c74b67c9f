import { expect, test } from 'vitest';
import { halfWidth, spreadIntervals, standardDeviation } from './statistics.ts';

test.each([
  [1, 12.706],
  [2, 4.303],
  [9, 2.262],
  [30, 2.042],
])("Student's t with %d degrees of freedom", (degrees, quantile) => {
  const values = Array.from({ length: degrees + 1 }, (_, k) => k);
  expect((halfWidth(values, 0.95) * Math.sqrt(values.length)) / standardDeviation(values)).toBeCloseTo(quantile, 3);
});

test("the standard deviation's interval holds for the values at every corner of theirs", () => {
  const costs = [10, 11, 15, 9].map((upper, k) => ({ lower: upper - 0.3 * (k + 1), upper }));
  const { sd } = spreadIntervals(costs);
  expect(sd.lower).toBeGreaterThan(2);
  for (let corner = 0; corner < 16; corner++) {
    const actual = standardDeviation(costs.map(({ lower, upper }, k) => (corner & (1 << k) ? upper : lower)));
    expect(actual).toBeGreaterThanOrEqual(sd.lower!);
    expect(actual).toBeLessThanOrEqual(sd.upper!);
  }
});
