import type { Case } from './case.ts';

type Users = Pick<Case, 'regions' | 'generators' | 'converters' | 'storage' | 'fuels' | 'demands' | 'fields'>;

/** The columns that a case can ask of any series: its regions, and those that a key such as `profileColumn` names. */
export function namedColumns(planning: Users): string[] {
  const { regions, generators = [], converters = [], storage = [], fuels = [], demands = [], fields = [] } = planning;
  const technologies = [...generators, ...converters, ...storage];
  const users = [
    ...technologies,
    ...technologies.flatMap(({ sites = [] }): object[] => sites),
    ...demands,
    ...fields,
    ...fuels,
    ...demands.flatMap(({ curtail }) => curtail ?? []),
  ];
  const named = users.flatMap((user) => Object.entries(user).filter(([key]) => key.endsWith('Column')));
  return [...regions.map(({ name }) => name), ...named.flatMap(([, column]) => (column as string | undefined) ?? [])];
}
