import type { Scenario, Season } from '../resolve/short-term.ts';

/** The mean over each of `steps` equal parts. An hour on the edge between two counts towards both. */
function averaged(values: Float64Array, steps: number): Float64Array {
  const edge = (step: number): number => (step * values.length) / steps;
  return new Float64Array(steps).map((_, step) => {
    const [from, to] = [edge(step), edge(step + 1)];
    let [sum, least, most] = [0, Infinity, -Infinity];
    for (let hour = Math.floor(from); hour < to; hour++) {
      sum += values[hour] * (Math.min(to, hour + 1) - Math.max(from, hour));
      [least, most] = [Math.min(least, values[hour]), Math.max(most, values[hour])];
    }
    // Bounds rest on a series' range, which rounding must not leave.
    return Math.min(most, Math.max(least, sum / (to - from)));
  });
}

function coarsened(season: Season, most: number): Season {
  const steps = Math.ceil(season.hours / most);
  if (season.peak || steps === season.hours) return season;
  const stepHours = season.hours / steps;
  const columns = season.columns.map((values) => averaged(values, steps));
  return { ...season, hours: steps, stepHours, weight: season.weight * stepHours, columns };
}

/**
 * Each period's scenarios in steps of at most `stepHours`. A step then stands where an hour did, with that many times
 * the weight, so only what joins one step to the next needs to know its length.
 */
export function inSteps(shortTerm: Scenario[][], stepHours = 1): Scenario[][] {
  if (stepHours === 1) return shortTerm;
  const coarse = new Map(
    [...new Set(shortTerm)].map((scenarios) => [
      scenarios,
      scenarios.map((scenario) => ({ ...scenario, seasons: scenario.seasons.map((s) => coarsened(s, stepHours)) })),
    ]),
  );
  return shortTerm.map((scenarios) => coarse.get(scenarios) ?? scenarios);
}
