/** A number, or numbers by calendar year: linear between the years given, and level before and after them. */
export type Trajectory = number | { [year: number]: number };

/**
 * A number that may vary by period. A string names one of the case's `parameters`, which a tree can make uncertain;
 * `{ value, times }` multiplies a trajectory by such a parameter.
 */
export type Value = Trajectory | string | { value: Trajectory; times: string };

/** Where a value is read: a year, and what the parameters are there. */
export interface Moment {
  year: number;
  parameters: ReadonlyMap<string, number>;
}

export function trajectoryAt(trajectory: Trajectory, year: number): number {
  if (typeof trajectory === 'number') return trajectory;
  if (year in trajectory) return trajectory[year];
  const years = Object.keys(trajectory).map(Number);
  const before = Math.max(...years.filter((given) => given < year));
  const after = Math.min(...years.filter((given) => given > year));
  if (before === -Infinity) return trajectory[after];
  if (after === Infinity || trajectory[before] === trajectory[after]) return trajectory[before];
  const share = (year - before) / (after - before);
  return (1 - share) * trajectory[before] + share * trajectory[after];
}

/** A value as a trajectory, and the parameter that multiplies it, if any. */
export function valueParts(value: Value): { value: Trajectory; times?: string } {
  if (typeof value === 'string') return { value: 1, times: value };
  return typeof value === 'object' && 'times' in value ? value : { value };
}

export function valueAt(value: Value | undefined, { year, parameters }: Moment, fallback = 0): number {
  if (value === undefined) return fallback;
  if (typeof value === 'number') return value;
  const { value: trajectory, times } = valueParts(value);
  return trajectoryAt(trajectory, year) * (times === undefined ? 1 : (parameters.get(times) ?? NaN));
}
