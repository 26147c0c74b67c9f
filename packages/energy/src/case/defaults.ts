import type { Site, Sizing, StorageTerms, Technology } from './assets.ts';
import type { Carrier, Case } from './case.ts';
import { unitsOf, withStoreUnits, type Stock } from './units.ts';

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

export function linksSeasons({ linkSeasons, inflow }: StorageTerms): boolean {
  return linkSeasons ?? inflow !== undefined;
}

export function chargeRatioOf({ chargeRatio, inflow }: StorageTerms): number {
  return chargeRatio ?? (inflow === undefined ? 1 : 0);
}

export function isBuildable(sizing: Sizing & { capitalCostPerKm?: unknown }): boolean {
  return (sizing.capitalCost ?? sizing.annuity ?? sizing.capitalCostPerKm) !== undefined;
}

/** Where only a unit brings a technology to a region, nothing else of it stands there, and none can be built. */
const ONLY_UNITS = { existing: 0, maxBuild: 0 };

/** A technology as it is in each region that has it, with its listed units there. */
export function sitesOf<T extends Technology<object>>(technology: T, planning: Case): Site<T & Pick<Stock, 'units'>>[] {
  const own = technology as StorageTerms;
  const given: Site<StorageTerms>[] = technology.sites ?? planning.regions.map(({ name }) => ({ region: name }));
  const units = unitsOf(planning, technology.name);
  const isStore = planning.storage?.includes(technology);
  const unlisted = [...(units?.keys() ?? [])]
    .filter((region) => !given.some((site) => site.region === region))
    .map((region) => ({ region, ...(isStore ? { energy: ONLY_UNITS, power: own.power && ONLY_UNITS } : ONLY_UNITS) }));
  return [...given, ...unlisted].map((site: Site<StorageTerms>) => {
    const terms = overridden(
      { ...technology, region: site.region },
      {
        ...site,
        energy: own.energy ? overridden(own.energy, site.energy) : site.energy,
        power: own.power ? overridden(own.power, site.power) : site.power,
      },
    );
    const local = units?.get(site.region);
    if (!local) return terms;
    return isStore ? withStoreUnits(terms, local) : { ...terms, units: local };
  });
}
