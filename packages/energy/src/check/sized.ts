import type { Sizing } from '../case/assets.ts';
import type { Case } from '../case/case.ts';
import { sitesOf } from '../case/defaults.ts';

/** Something that has a capacity, as it is at one site. */
export interface Sized {
  kind: 'plant' | 'power' | 'energy' | 'link';
  terms: Sizing;
  /** MW per MWh, for the energy of a store that has no price on its power. */
  powerRatio?: number;
  /** Where a key was given: at the site, or for the whole technology. */
  pathOf(key: keyof Sizing): string;
}

export function sizedIn(planning: Case): Sized[] {
  const { generators = [], converters = [], storage = [], links = [] } = planning;
  const pathOf =
    (path: string, region: string, own: Sizing | undefined, side = '') =>
    (key: keyof Sizing): string =>
      `${path}${own?.[key] === undefined ? '' : `.sites.${region}`}${side}.${key}`;
  const plants = Object.entries({ generators, converters }).flatMap(([list, all]) =>
    all.flatMap((plant) =>
      sitesOf(plant, planning).map((terms, at): Sized => ({
        kind: 'plant',
        terms,
        pathOf: pathOf(`${list}.${plant.name}`, terms.region, plant.sites?.[at]),
      })),
    ),
  );
  const stores = storage.flatMap((store) =>
    sitesOf(store, planning).flatMap((site, at) =>
      (['energy', 'power'] as const).map((kind): Sized => ({
        kind,
        terms: site[kind] ?? {},
        powerRatio: (site.power?.capitalCost ?? site.power?.annuity) === undefined ? site.powerRatio : undefined,
        pathOf: pathOf(`storage.${store.name}`, site.region, store.sites?.[at]?.[kind], `.${kind}`),
      })),
    ),
  );
  const lines = links.map((terms): Sized => ({ kind: 'link', terms, pathOf: (key) => `links.${terms.name}.${key}` }));
  return [...plants, ...stores, ...lines];
}
