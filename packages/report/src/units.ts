import { formatNumber, largest } from './numbers.ts';

/** Names for a unit and its thousands, millions and so on. */
export type Ladder = readonly string[];

export const POWER: Ladder = ['MW', 'GW'];
export const ENERGY: Ladder = ['MWh', 'GWh', 'TWh'];
export const YEARLY_ENERGY: Ladder = ENERGY.map((unit) => `${unit}/year`);
export const YEARLY_CO2: Ladder = ['t/year', 'kt/year', 'Mt/year'];
export const OWN_UNITS = 'input’s units';

/** Without a currency, the input's own units. */
export function money(currency: string | undefined): Ladder {
  if (currency === undefined) return [OWN_UNITS];
  return [currency, `thousand ${currency}`, `million ${currency}`, `billion ${currency}`];
}

export interface Scale {
  unit: string;
  /** The value in `unit`, short of the digits that are only rounding. */
  of: (value: number) => number;
}

/** The largest unit of which the largest value has at least `least`. */
export function scaleFor(ladder: Ladder, values: Iterable<number | null>, least = 2): Scale {
  const thousands = Math.floor(Math.log10(largest(values) / least) / 3);
  const step = Math.max(0, Math.min(ladder.length - 1, thousands));
  return { unit: ladder[step], of: (value) => Number((value / 1000 ** step).toPrecision(9)) };
}

/** For a unit as the case's assumptions name it. */
export function scaleOfUnit(unit: string, currency: string, values: number[]): Scale {
  if (unit === 'share') return { unit: '%', of: (share) => 100 * share };
  const perYear = money(currency).map((step) => `${step}/year`);
  const ladders = [POWER, ENERGY, YEARLY_ENERGY, YEARLY_CO2, money(currency), perYear];
  return scaleFor(ladders.find(([first]) => first === unit) ?? [unit], values);
}

export function inUnits(ladder: Ladder, value: number, digits = 4): string {
  const { unit, of } = scaleFor(ladder, [value], 1);
  return unit === OWN_UNITS ? formatNumber(value) : `${formatNumber(of(value), digits)} ${unit}`;
}
