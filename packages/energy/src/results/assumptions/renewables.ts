import type { Generator } from '../../case/assets.ts';
import type { Case } from '../../case/case.ts';
import { sitesOf } from '../../case/defaults.ts';

const RENEWABLE = /wind|solar|\bpv\b|hydro(?!gen)|river|reservoir|\bgeo|\bbio|wave|tid(e|al)/;
const NOT_RENEWABLE = /nuclear|coal|lignite|\bgas\b|\boil\b|fossil|waste|co ?firing|import/;

function words(...names: (string | undefined)[]): string {
  return names.join(' ').toLowerCase().replace(/[_-]/g, ' ');
}

function isRenewable(generator: Generator, planning: Case): boolean {
  const { name, group, fuel } = generator;
  if (/^renewables?$/.test(words(group))) return true;
  if (planning.fuels?.some((one) => one.name === fuel && one.biogenic)) return true;
  if (NOT_RENEWABLE.test(words(name, group))) return false;
  if (RENEWABLE.test(words(name, group))) return true;
  const sites = sitesOf(generator, planning);
  return sites.some((site) => (site.profile ?? site.inflow) && site.fuel === undefined && !site.emissions);
}

/** A case has no key for it, so the report lists what was counted, and `group: renewable` adds to that. */
export function renewablesOf(planning: Case): string[] {
  const { generators = [], storage = [] } = planning;
  return [
    ...generators.filter((generator) => isRenewable(generator, planning)),
    ...storage.filter((store) => sitesOf(store, planning).some(({ inflow }) => inflow !== undefined)),
  ].map(({ name }) => name);
}
