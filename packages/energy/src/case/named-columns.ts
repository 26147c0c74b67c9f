import type { Case } from './case.ts';

type Users = Pick<Case, 'regions' | 'generators' | 'converters' | 'demands' | 'fields'>;

/** The columns that a case can ask of any series: its regions, and those that it names. */
export function namedColumns({
  regions,
  generators = [],
  converters = [],
  demands = [],
  fields = [],
}: Users): string[] {
  const plants = [...generators, ...converters];
  const users = [...plants, ...plants.flatMap(({ sites = [] }) => sites), ...demands, ...fields];
  return [...regions.map(({ name }) => name), ...users.flatMap((user) => user.profileColumn ?? [])];
}
