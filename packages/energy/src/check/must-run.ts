import { carriersOf, mainCarrier, sitesOf } from '../case/defaults.ts';
import { listedAt } from '../case/units.ts';
import { sumOf } from '../model/amount.ts';
import { shown, type Checker } from './checker.ts';
import { meanDemand } from './mean-demand.ts';

/** Warns of existing plant that must make more of a carrier than all demands take, where nothing else takes any. */
export function warnOfMustRun(checker: Checker): void {
  const { planning, profiles } = checker;
  const { generators = [], converters = [], fields = [], periods } = planning;
  const year = planning.operationFrom ?? periods[0];
  const first = (value: Parameters<Checker['outcomes']>[0]): number =>
    Math.min(...checker.outcomes(value).flatMap((at) => (at.year === year ? at.number : [])));
  for (const { name: carrier, spill } of carriersOf(planning)) {
    if (spill || converters.some(({ input }) => input === carrier) || fields.some(({ draws }) => draws)) continue;
    const forced = generators
      .filter((generator) => (generator.carrier ?? mainCarrier(planning)) === carrier)
      .flatMap((generator) => sitesOf(generator, planning))
      .filter(({ minOutput, minOutputProfile }) => minOutput !== undefined && minOutputProfile === undefined);
    const least = sumOf(forced, (site) => {
      const capacity = (year < (site.retires ?? Infinity) ? first(site.existing) : 0) + listedAt(site, year);
      return (
        capacity *
        Math.min(first(site.minOutput), first(site.availability ?? 1)) *
        Math.min(1, profiles.of(site)?.mean ?? 1)
      );
    });
    const demand = meanDemand(checker, carrier);
    if (least <= demand) continue;
    checker.warn(
      `generators.${forced[0].name}.minOutput`,
      `Existing plant must make ${shown(least)} MW of ${carrier} on average, and the demand is ${shown(demand)} MW: lower minOutput, or give the carrier spill: true.`,
    );
  }
}
