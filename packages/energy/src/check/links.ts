import type { Link } from '../case/assets.ts';
import { isBuildable, mainCarrier } from '../case/defaults.ts';
import { EFFICIENCY, NOT_NEGATIVE, POSITIVE, SHARE, type Checker } from './checker.ts';
import { checkBuilds, checkChange, checkSizing } from './sizing.ts';

function checkDirections(checker: Checker, path: string, link: Link): void {
  checker.values(path, link, { reverseExisting: NOT_NEGATIVE, availability: SHARE, reverseAvailability: SHARE });
  for (const key of link.oneWay ? (['reverseExisting', 'reverseAvailability'] as const) : []) {
    if (link[key] !== undefined)
      checker.problem(`${path}.${key}`, `Nothing flows back through a link with oneWay: leave out one of the two.`);
  }
}

function checkReactance(checker: Checker, path: string, link: Link): void {
  if (link.reactance === undefined) return;
  const at = `${path}.reactance`;
  checker.value(at, link.reactance, POSITIVE);
  if (link.retrofit) checker.problem(at, 'A link with a retrofit is a pipeline, and has no reactance: leave it out.');
  if (isBuildable(link) && checker.outcomes(link.existing).some(({ number }) => number === 0)) {
    checker.warn(
      at,
      'Even unbuilt, this line holds both of its ends at one voltage angle, which hinders the lines beside it: leave out its reactance, or compare runs with and without the line.',
    );
  }
}

export function checkLink(checker: Checker, path: string, link: Link): void {
  const { retrofit, capitalCostPerKm } = link;
  for (const end of ['from', 'to'] as const) checker.refers(`${path}.${end}`, 'region', link[end]);
  if (link.from === link.to) checker.problem(`${path}.to`, 'A link must join two different regions.');
  checker.refers(`${path}.carrier`, 'carrier', link.carrier);
  checkSizing(checker, path, link);
  checkBuilds(checker, path, link);
  checkDirections(checker, path, link);
  checkReactance(checker, path, link);
  checker.values(path, link, {
    efficiency: EFFICIENCY,
    reverseEfficiency: EFFICIENCY,
    variableCost: NOT_NEGATIVE,
    length: NOT_NEGATIVE,
    capitalCostPerKm: NOT_NEGATIVE,
  });
  if (capitalCostPerKm !== undefined && link.length === undefined) {
    checker.problem(`${path}.capitalCostPerKm`, 'A cost per km needs the length: add it.');
  }
  for (const end of link.limitedByGenerationIn ?? []) checker.refers(`${path}.limitedByGenerationIn`, 'region', end);
  if (!retrofit) return;

  const at = `${path}.retrofit`;
  checkChange(checker, at, retrofit);
  checker.values(at, retrofit, { capacity: NOT_NEGATIVE, efficiency: EFFICIENCY, upkeep: NOT_NEGATIVE });
  checker.refers(`${at}.carrier`, 'carrier', retrofit.carrier);
  for (const field of retrofit.afterFields ?? []) checker.refers(`${at}.afterFields`, 'field', field);
  if (retrofit.carrier === (link.carrier ?? mainCarrier(checker.planning))) {
    checker.problem(
      `${at}.carrier`,
      `The link carries ${retrofit.carrier} already: name the carrier that it changes to.`,
    );
  }
  if (isBuildable(link) || link.limitedByGenerationIn?.length) {
    checker.problem(
      at,
      'A link with a retrofit keeps its size: put capital costs and limits on a second link beside it.',
    );
  }
}
