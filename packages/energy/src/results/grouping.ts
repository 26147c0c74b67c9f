/** The items under each key, in the order in which the keys first occur. */
export function grouped<T>(items: Iterable<T>, keyOf: (item: T) => (string | number)[]): T[][] {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const key = JSON.stringify(keyOf(item));
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return [...groups.values()];
}
