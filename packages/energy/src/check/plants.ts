import type { ConverterTerms, GeneratorTerms, Site } from '../case/assets.ts';
import { covers } from '../case/coverage.ts';
import { ANY, NOT_NEGATIVE, POSITIVE, SHARE, type Checker } from './checker.ts';
import { checkBuilds, checkSizing, isLimited, type Rules } from './sizing.ts';

type Terms = GeneratorTerms & ConverterTerms;

function checkCommitment(checker: Checker, path: string, site: Terms): void {
  const { minLoad, startCost, minUpHours, minDownHours } = site;
  const isJoined = checker.greatest(startCost) > 0 || Math.max(minUpHours ?? 0, minDownHours ?? 0) > 1;
  if (minLoad && !isJoined) {
    checker.warn(
      `${path}.minLoad`,
      'Any part of a fleet can stop for nothing, so this does not bind: add startCost or minUpHours. For output that must always run, give minOutput.',
    );
  } else if (!minLoad && isJoined) {
    const key = checker.greatest(startCost) > 0 ? 'startCost' : minUpHours ? 'minUpHours' : 'minDownHours';
    checker.warn(`${path}.${key}`, 'With no minimum load it stays online for nothing, and never starts: add minLoad.');
  }
}

function checkFactors(checker: Checker, path: string, site: Site<Terms>): void {
  const { fuels = [] } = checker.planning;
  checker.factor(path, site, ['costProfile', 'costColumn'], ANY);
  checker.factor(path, site, ['minOutputProfile', 'minOutputColumn'], NOT_NEGATIVE);
  checker.factor(path, site, ['efficiencyProfile', 'efficiencyColumn'], POSITIVE);
  checker.needs(path, site, 'costProfile', ['costColumn']);
  checker.needs(path, site, 'minOutputProfile', ['minOutputColumn']);
  checker.needs(path, site, 'efficiencyProfile', ['efficiencyColumn']);
  const fuel = fuels.find(({ name }) => name === site.fuel);
  if (fuel)
    checker.factor(`fuels.${fuel.name}`, { ...fuel, region: site.region }, ['priceProfile', 'priceColumn'], ANY);
}

export const PLANT: Rules<Terms> = {
  written(checker, path, terms) {
    checkSizing(checker, path, terms);
    checker.values(path, terms, {
      efficiency: POSITIVE,
      variableCost: ANY,
      availability: NOT_NEGATIVE,
      rampUp: NOT_NEGATIVE,
      rampDown: NOT_NEGATIVE,
      emissions: ANY,
      captureRate: SHARE,
      inflowScale: NOT_NEGATIVE,
      minOutput: SHARE,
      minLoad: SHARE,
      startCost: NOT_NEGATIVE,
      minUpHours: NOT_NEGATIVE,
      minDownHours: NOT_NEGATIVE,
    });
    checker.valuesBy(`${path}.otherFlows`, 'carrier', terms.otherFlows, ANY);
    checker.refers(`${path}.fuel`, 'fuel', terms.fuel);
    for (const key of ['profile', 'inflow', 'costProfile', 'minOutputProfile', 'efficiencyProfile'] as const) {
      checker.refers(`${path}.${key}`, 'series', terms[key]);
    }
  },
  whole(checker, path, site) {
    const limited = checker.planning.capacityLimits?.some(
      (limit) => isLimited(limit) && covers(checker.planning, limit, site),
    );
    checkBuilds(checker, path, site, { limited });
    if (checker.greatest(site.availability ?? 1) === 0) return;
    checkCommitment(checker, path, site);
    checkFactors(checker, path, site);
    for (const key of ['profile', 'inflow'] as const) {
      checker.column(`${path}.${key}`, site[key], site.profileColumn ?? site.region);
    }
  },
};
