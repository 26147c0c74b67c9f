import { HOURS_PER_YEAR } from '@centrecut/scenarios';
import { mainCarrier } from '../case/defaults.ts';
import { sumOf } from '../model/amount.ts';
import type { Checker } from './checker.ts';

/** MW of a carrier, or of all, in all regions, in the period that has most of each demand. */
export function meanDemand(checker: Checker, carrier?: string): number {
  const { planning, profiles } = checker;
  const demands =
    planning.demands?.filter((demand) => !carrier || (demand.carrier ?? mainCarrier(planning)) === carrier) ?? [];
  return sumOf(demands, (demand) =>
    demand.annual === undefined
      ? checker.greatest(demand.load ?? 1) * (profiles.of(demand)?.mean ?? 1)
      : checker.greatest(demand.annual) / HOURS_PER_YEAR,
  );
}
