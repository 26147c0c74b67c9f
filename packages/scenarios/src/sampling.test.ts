import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { explicitSlices, fullYears, HOUR_MS, sampleScenarios, seededRandom } from './index.ts';
import { moments } from './moments.ts';

function hoursOf(firstYear, years) {
  const start = Date.UTC(firstYear, 0, 1);
  return Array.from({ length: (Date.UTC(firstYear + years, 0, 1) - start) / HOUR_MS }, (_, k) => start + k * HOUR_MS);
}

const times = hoursOf(2015, 2);
const random = seededRandom(7);
const loads = [50, 10].map((size) => times.map((_, k) => size * (2 + Math.sin(k / 300) + random.uniform() ** 3)));
const history = { times, loads };
const yearHours = ({ slices }) => slices.reduce((total, { hours, weight }) => total + hours * weight, 0);

describe('random sampling', () => {
  it('cuts each season from its own quarter of one year, with weights that fill a year', () => {
    const options = fc.record({
      seed: fc.nat(),
      scenarios: fc.integer({ min: 1, max: 4 }),
      seasonHours: fc.integer({ min: 1, max: 2160 }),
      peakSeasons: fc.nat(4),
      peakHours: fc.integer({ min: 1, max: 200 }),
    });
    fc.assert(
      fc.property(options, (given) => {
        const key = sampleScenarios(history, given);
        expect(key).toHaveLength(given.scenarios);
        for (const scenario of key) {
          expect(yearHours(scenario)).toBeCloseTo(8760, 8);
          const ends = scenario.slices.map(({ start, hours }) =>
            [start, start + hours - 1].map((k) => new Date(times[k])),
          );
          expect(new Set(ends.flat().map((date) => date.getUTCFullYear())).size).toBe(1);
          const quarters = ends.slice(0, 4).flatMap((dates) => dates.map((date) => Math.floor(date.getUTCMonth() / 3)));
          expect(quarters).toEqual([0, 0, 1, 1, 2, 2, 3, 3]);
          const peaks = scenario.slices.slice(4).sort((a, b) => a.start - b.start);
          expect(peaks).toHaveLength(given.peakSeasons);
          peaks
            .slice(1)
            .forEach(({ start }, k) => expect(start).toBeGreaterThanOrEqual(peaks[k].start + given.peakHours));
        }
      }),
      { seed: 1, numRuns: 30 },
    );
  });

  it('gives a seed the same key for ever, and another seed another', () => {
    const starts = (seed) =>
      sampleScenarios(history, { scenarios: 1, seasonHours: 96, seed })[0].slices.map((s) => s.start);
    expect(starts(1).slice(0, 4)).toMatchInlineSnapshot(`
      [
        10820,
        12383,
        13769,
        16866,
      ]
    `);
    expect(starts(2)).not.toEqual(starts(1));
  });

  it('never cuts across a gap, and passes over a year that lacks a season', () => {
    const holed = [...times.slice(0, 1000), ...times.slice(1100, 9000)];
    const key = sampleScenarios({ times: holed, loads: [] }, { scenarios: 200, seasonHours: 500, peakSeasons: 0 });
    for (const { start, hours } of key.flatMap(({ slices }) => slices)) {
      expect(holed[start + hours - 1] - holed[start]).toBe(499 * HOUR_MS);
      expect(start).toBeLessThan(8660);
    }
  });

  it('names the season that is too short', () => {
    expect(() => sampleScenarios(history, { scenarios: 1, seasonHours: 2200 })).toThrow(/2200 .* winter 2015/);
    expect(() => sampleScenarios(history, { scenarios: 1, seasonHours: 24, years: [2015, 2030] })).toThrow(/2030/);
  });
});

describe('peak seasons', () => {
  function peaks(spikes, peakSeasons, year = 2015) {
    const times = hoursOf(year, 1);
    const loads = spikes.map((spike) => times.map((_, row) => spike[row] ?? 1));
    const [{ slices }] = sampleScenarios({ times, loads }, { scenarios: 1, seasonHours: 24, peakSeasons });
    return slices.slice(4).map(({ start }) => start);
  }

  it("centres on the system's peak, then on each area's in order of height", () => {
    expect(
      peaks(
        [
          { 1000: 6, 2000: 7 },
          { 1000: 6, 3000: 9 },
        ],
        3,
      ),
    ).toEqual([988, 2988, 1988]);
  });

  it('stays inside the year, a leap year too', () => {
    expect(peaks([{ 2: 9 }], 1)).toEqual([0]);
    expect(peaks([{ 8783: 9 }], 1, 2016)).toEqual([8784 - 25]);
  });

  it('counts no hour twice', () => {
    expect(peaks([{ 1000: 9, 5000: 8 }], 2)).toEqual([988, 4988]);
    expect(peaks([{ 1000: 9, 1015: 8 }], 2)).toEqual([988, 1013]);
  });
});

describe('moment matching', () => {
  // From raw power sums, unlike the code under test.
  function rawMoments(values) {
    const [a, b, c, d] = [1, 2, 3, 4].map(
      (power) => values.reduce((total, v) => total + v ** power, 0) / values.length,
    );
    const variance = b - a * a;
    const third = c - 3 * a * b + 2 * a ** 3;
    return [a, variance, third / variance ** 1.5, (d - 4 * a * c + 6 * a * a * b - 3 * a ** 4) / variance ** 2];
  }

  const targets = [0, 1, 2, 3].map((quarter) =>
    loads.map((load) =>
      rawMoments(load.filter((_, k) => Math.floor(new Date(times[k]).getUTCMonth() / 3) === quarter)),
    ),
  );

  function distance(scenarios) {
    let total = 0;
    targets.forEach((season, s) =>
      season.forEach((target, n) => {
        const sample = scenarios.flatMap(({ slices }) =>
          loads[n].slice(slices[s].start, slices[s].start + slices[s].hours),
        );
        const share = target[0] / (season[0][0] + season[1][0]);
        rawMoments(sample).forEach(
          (m, i) => (total += share * [10, 5, 1, 0.5][i] * Math.abs((m - target[i]) / target[i])),
        );
      }),
    );
    return total;
  }

  it('has the moments of a coin that shows 4 once in four throws', () => {
    const found = moments(
      [9, 0, 0, 9, 0, 4],
      [
        { start: 1, end: 3 },
        { start: 4, end: 6 },
      ],
    );
    [1, 3, 2 / Math.sqrt(3), 7 / 3].forEach((expected, i) => expect(found[i]).toBeCloseTo(expected, 12));
  });

  it.each([1, 2, 3, 4, 5])('picks the candidate that the formula picks, with seed %i', (seed) => {
    const drawn = sampleScenarios(history, { scenarios: 40, seasonHours: 48, seed });
    const candidates = Array.from({ length: 20 }, (_, k) => drawn.slice(2 * k, 2 * k + 2));
    const [best] = candidates.sort((a, b) => distance(a) - distance(b));
    const key = sampleScenarios(history, {
      method: 'moment-matching',
      scenarios: 2,
      seasonHours: 48,
      candidates: 20,
      seed,
    });
    expect(key.map(({ slices }) => slices)).toEqual(best.map(({ slices }) => slices));
  });

  it('is not thrown by an area with flat or no load', () => {
    const options = { method: 'moment-matching', scenarios: 2, seasonHours: 48, peakSeasons: 0 };
    const more = [loads[0], times.map(() => 0.1), times.map(() => 0)];
    expect(sampleScenarios({ times, loads: more }, options)).toEqual(
      sampleScenarios({ times, loads: [loads[0]] }, options),
    );
  });
});

describe('full years and own slices', () => {
  it('weights a leap year down to 8760 hours', () => {
    const key = fullYears(history);
    expect(key.map(({ name, slices }) => [name, slices[0].start, slices[0].hours])).toEqual([
      ['2015', 0, 8760],
      ['2016', 8760, 8784],
    ]);
    expect(yearHours(key[1])).toBeCloseTo(8760, 9);
  });

  it('takes a leap year without 29 February as whole, but not one with a gap', () => {
    const leap = hoursOf(2016, 1);
    expect(fullYears({ times: leap.toSpliced(59 * 24, 24) })[0].slices[0]).toMatchObject({ hours: 8760, weight: 1 });
    expect(() => fullYears({ times: leap.toSpliced(100, 5) })).toThrow(/every hour/);
  });

  it('lets slices without a weight share the rest of the year', () => {
    const slices = [
      { season: 'a', start: 0, hours: 10, weight: 6 },
      { season: 'b', start: 50, hours: 30 },
    ];
    expect(explicitSlices([{ slices }], 80)[0].slices[1].weight).toBe(290);
    expect(() => explicitSlices([{ slices }], 79)).toThrow(/Season b of scenario 1 ends at hour 80/);
  });
});
