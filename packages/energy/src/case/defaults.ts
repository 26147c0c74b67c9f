import type { Site, StorageTerms, Technology } from './assets.ts';
import type { Carrier, Case } from './case.ts';

export const DEFAULT_SHED_COST = 10_000;

export function carriersOf({ carriers }: Case): Carrier[] {
  return carriers?.length ? carriers : [{ name: 'electricity' }];
}

/** The carrier of whatever names none. */
export function mainCarrier(planning: Case): string {
  return carriersOf(planning)[0].name;
}

export function horizonOf({ periods, horizon }: Case): number {
  const last = periods[periods.length - 1];
  return horizon ?? last + (periods.length > 1 ? last - periods[periods.length - 2] : 1);
}

function overridden<T extends object>(base: T, changes: object = {}): T {
  return { ...base, ...Object.fromEntries(Object.entries(changes).filter(([, value]) => value !== undefined)) };
}

/** A technology as it is in each region that has it. */
export function sitesOf<T extends Technology<object>>(technology: T, { regions }: Case): Site<T>[] {
  const own = technology as StorageTerms;
  const sites: Site<StorageTerms>[] = technology.sites ?? regions.map(({ name }) => ({ region: name }));
  return sites.map((site) =>
    overridden(
      { ...technology, region: site.region },
      {
        ...site,
        energy: own.energy ? overridden(own.energy, site.energy) : site.energy,
        power: own.power ? overridden(own.power, site.power) : site.power,
      },
    ),
  );
}
