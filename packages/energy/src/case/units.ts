import type { Sizing, Storage, Unit } from './assets.ts';
import type { Case } from './case.ts';

/** A capacity with the listed units that add to what exists of it. */
export interface Stock extends Sizing {
  units?: Unit[];
}

const indexes = new WeakMap<Unit[], Map<string, Map<string, Unit[]>>>();

/** A technology's units, by region. */
export function unitsOf({ units }: Case, technology: string): ReadonlyMap<string, Unit[]> | undefined {
  if (!units) return undefined;
  let index = indexes.get(units);
  if (!index) {
    indexes.set(units, (index = new Map()));
    for (const unit of units) {
      const regions = index.get(unit.technology) ?? new Map<string, Unit[]>();
      const local = regions.get(unit.region) ?? [];
      local.push(unit);
      index.set(unit.technology, regions.set(unit.region, local));
    }
  }
  return index.get(technology);
}

/** What the units that stand in a year add up to. */
export function listedAt({ units = [], lifetime = Infinity }: Stock, year: number): number {
  let total = 0;
  for (const { capacity, commissioned, retires = (commissioned ?? Infinity) + lifetime } of units) {
    if (year >= (commissioned ?? -Infinity) && year < retires) total += capacity;
  }
  return total;
}

/** A store's two sides, with its units. A unit retires as a whole, by the lifetime of its power or else of its energy. */
export function withStoreUnits<T extends Storage>(store: T, listed: Unit[]): T {
  const { energy, power, powerRatio } = store;
  const lifetime = power?.lifetime ?? energy?.lifetime;
  const units = listed.map((unit) => ({
    ...unit,
    retires: unit.retires ?? (unit.commissioned ?? Infinity) + (lifetime ?? Infinity),
  }));
  const energies = units.map((unit) => ({ ...unit, capacity: unit.energy ?? unit.capacity / (powerRatio ?? NaN) }));
  const hasPower = power !== undefined || powerRatio === undefined;
  return { ...store, energy: { ...energy, units: energies }, ...(hasPower && { power: { ...power, units } }) };
}
