import type { Value } from '../case/value.ts';
import { shown, type Checker } from './checker.ts';

/** Nearly a thousand, as a slip of units is seldom between two equal costs. */
const SUSPICIOUS_RATIO = 300;

interface Cost {
  path: string;
  value?: Value;
}

function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[(values.length - 1) >> 1];
}

/** Warns of a cost far above its neighbours, in other years or of other items; with `low`, of one far below too. */
function compare(checker: Checker, costs: Cost[], low: boolean): void {
  const sizes = costs.map(({ value }) => checker.outcomes(value).filter(({ number }) => number > 0));
  const typical = median(sizes.filter((own) => own.length > 0).map((own) => median(own.map(({ number }) => number))));
  costs.forEach(({ path }, k) => {
    const usual = median(sizes[k].map(({ number }) => number));
    for (const { year, number } of sizes[k]) {
      const neighbour = [typical, usual].find(
        (other) => number > SUSPICIOUS_RATIO * other || (low && number < other / SUSPICIOUS_RATIO),
      );
      if (neighbour === undefined) continue;
      const units = 'check its unit. Costs are per MW and MWh, not per kW or kWh';
      checker.warn(
        path,
        `It is ${shown(number)} in ${year}, where its neighbours are about ${shown(neighbour)}: ${units}.`,
      );
      return;
    }
  });
}

/** A key of each technology, and of each site that gives its own. */
function costsOf<Terms>(
  list: string,
  items: (Terms & { name: string; sites?: (Terms & { region: string })[] })[] = [],
  key: string,
  read: (terms: Terms) => Value | undefined,
): Cost[] {
  return items
    .flatMap((item) => [
      { path: `${list}.${item.name}.${key}`, value: read(item) },
      ...(item.sites ?? []).map((site) => ({
        path: `${list}.${item.name}.sites.${site.region}.${key}`,
        value: read(site),
      })),
    ])
    .filter(({ value }) => value !== undefined);
}

export function warnOfOutliers(checker: Checker): void {
  const { generators, converters, storage, links, fuels } = checker.planning;
  for (const key of ['capitalCost', 'annuity', 'upkeep', 'variableCost'] as const) {
    const read = (terms: Partial<Record<typeof key, Value>>): Value | undefined => terms[key];
    // A token running cost, to break ties, is common and harmless.
    const low = key !== 'variableCost';
    compare(
      checker,
      [...costsOf('generators', generators, key, read), ...costsOf('converters', converters, key, read)],
      low,
    );
    compare(checker, costsOf('links', links, key, read), low);
  }
  compare(
    checker,
    costsOf<{ capitalCostPerKm?: Value }>('links', links, 'capitalCostPerKm', (link) => link.capitalCostPerKm),
    true,
  );
  compare(
    checker,
    costsOf<{ price?: Value }>('fuels', fuels, 'price', ({ price }) => price),
    false,
  );
  // Caverns and batteries do differ by so much, so a store is compared only with itself.
  for (const store of storage ?? []) {
    for (const side of ['energy', 'power'] as const) {
      const read = (terms: Pick<typeof store, typeof side>): Value | undefined => terms[side]?.capitalCost;
      compare(checker, costsOf('storage', [store], `${side}.capitalCost`, read), true);
    }
  }
}
