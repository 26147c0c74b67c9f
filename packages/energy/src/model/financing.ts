import type { Sizing } from '../case/assets.ts';
import type { Case } from '../case/case.ts';
import { horizonOf } from '../case/defaults.ts';
import { valueAt } from '../case/value.ts';
import { annuityValue, type Node } from './timeline.ts';

/** The share of its cost that a build serving from `start` is worth at the horizon. */
export function salvageShare(planning: Case, start: number, lifetime: number): number {
  const { salvage = 'annuity', discountRate = 0 } = planning;
  const left = start + lifetime - horizonOf(planning);
  if (salvage === 'none' || left <= 0 || lifetime === Infinity) return 0;
  const rate = salvage === 'annuity' ? discountRate : 0;
  return annuityValue(left, rate) / annuityValue(lifetime, rate);
}

/** What the repayments of a loan of 1, made at the end of each year of the build's life, are worth at the discount rate. */
export function financingFactor({ discountRate = 0 }: Case, { costOfCapital, lifetime }: Sizing, node: Node): number {
  if (costOfCapital === undefined || lifetime === undefined) return 1;
  const inArrears = (rate: number): number => annuityValue(lifetime, rate) / (1 + rate);
  return inArrears(discountRate) / inArrears(valueAt(costOfCapital, node));
}

/** What 1 a year, from `start` for as long as a build lives before the horizon, is worth at the node that decides. */
export function annuityFactor(planning: Case, node: Node, start: number, lifetime: number): number {
  const { discountRate = 0 } = planning;
  const years = Math.min(lifetime, horizonOf(planning) - start);
  return (1 + discountRate) ** (node.year - start) * annuityValue(years, discountRate);
}
