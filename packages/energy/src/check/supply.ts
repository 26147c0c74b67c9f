import type { Link, PlantTerms, Site } from '../case/assets.ts';
import { isBuildable, mainCarrier, sitesOf } from '../case/defaults.ts';
import type { Stock } from '../case/units.ts';
import { joinNames } from '../model/asset.ts';
import type { Checker } from './checker.ts';

/** A way to get a carrier to a region, from another bus or from nothing. */
interface Route {
  from?: string;
  to: string;
}

function canStand(checker: Checker, sizing: Omit<Link, 'name' | 'from' | 'to'> & Stock): boolean {
  if (checker.greatest(sizing.existing) + checker.greatest(sizing.reverseExisting) > 0 || sizing.units) return true;
  const allowed = [sizing.maxBuild, sizing.maxCapacity].every((most) => checker.greatest(most ?? 1) > 0);
  return allowed && isBuildable(sizing);
}

function plantRoutes(checker: Checker, site: Site<PlantTerms>, output: string, input?: string): Route[] {
  if (!canStand(checker, site)) return [];
  const byproducts = Object.entries(site.otherFlows ?? {}).filter(([, rate]) => checker.greatest(rate) > 0);
  return [output, ...byproducts.map(([carrier]) => carrier)].map((carrier) => ({
    from: input && joinNames(site.region, input),
    to: joinNames(site.region, carrier),
  }));
}

function linkRoutes(checker: Checker, link: Link): Route[] {
  const own = canStand(checker, link) ? [link.carrier ?? mainCarrier(checker.planning)] : [];
  return [...own, ...(link.retrofit ? [link.retrofit.carrier] : [])].flatMap((carrier) => {
    const [from, to] = [joinNames(link.from, carrier), joinNames(link.to, carrier)];
    return link.oneWay
      ? [{ from, to }]
      : [
          { from, to },
          { from: to, to: from },
        ];
  });
}

function suppliedBuses(checker: Checker): Set<string | undefined> {
  const { planning } = checker;
  const { generators = [], converters = [], storage = [], links = [], fields = [] } = planning;
  const routes: Route[] = [
    ...generators
      .flatMap((generator) => sitesOf(generator, planning))
      .flatMap((site) => plantRoutes(checker, site, site.carrier ?? mainCarrier(planning))),
    ...converters
      .flatMap((converter) => sitesOf(converter, planning))
      .flatMap((site) => plantRoutes(checker, site, site.output, site.input)),
    ...storage
      .flatMap((store) => sitesOf(store, planning))
      .flatMap(({ inflow, region, carrier = mainCarrier(planning) }) =>
        inflow === undefined ? [] : { to: joinNames(region, carrier) },
      ),
    ...links.flatMap((link) => linkRoutes(checker, link)),
    ...fields.flatMap(({ region, supplies = {} }) =>
      Object.keys(supplies).map((carrier) => ({ to: joinNames(region, carrier) })),
    ),
  ];
  const onward = new Map<string | undefined, Set<string>>();
  for (const { from, to } of routes) onward.set(from, (onward.get(from) ?? new Set<string>()).add(to));
  const reached = new Set<string | undefined>([undefined]);
  for (const bus of reached) for (const next of onward.get(bus) ?? []) reached.add(next);
  return reached;
}

/** Warns of demand that no plan can serve. */
export function warnOfMissingSupply(checker: Checker): void {
  const { planning } = checker;
  const supplied = suppliedBuses(checker);
  const need = (path: string, region: string, carrier: string): void => {
    if (supplied.has(joinNames(region, carrier))) return;
    checker.warn(
      path,
      `${region} has demand for ${carrier} and no supply, so all of it will be shed: add a plant or a link.`,
    );
  };
  planning.demands?.forEach(({ region, carrier = mainCarrier(planning), annual, load }, index) => {
    if (checker.greatest(annual ?? load ?? 1) > 0) need(`demands.${index}`, region, carrier);
  });
  for (const { name, region, draws = {} } of planning.fields ?? []) {
    for (const carrier of Object.keys(draws)) need(`fields.${name}.draws.${carrier}`, region, carrier);
  }
  if (!planning.demands?.length && !planning.fields?.length)
    checker.warn('demands', 'The case has no demand to serve.');
}
