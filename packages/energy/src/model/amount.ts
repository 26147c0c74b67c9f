/** A quantity that the plan settles: constant + slope × one master variable. It always lies within `min` and `max`. */
export interface Amount {
  constant: number;
  /** Absent where the amount is known beforehand. */
  variable?: number;
  slope: number;
  min: number;
  max: number;
}

export function known(value: number): Amount {
  return { constant: value, slope: 0, min: value, max: value };
}

export const NOTHING = known(0);

export function scaled(amount: Amount, factor: number): Amount {
  if (factor === 0) return NOTHING;
  const ends = [amount.min * factor, amount.max * factor];
  return {
    constant: amount.constant * factor,
    variable: amount.variable,
    slope: amount.slope * factor,
    min: Math.min(...ends),
    max: Math.max(...ends),
  };
}

export function shifted(amount: Amount, by: number): Amount {
  return { ...amount, constant: amount.constant + by, min: amount.min + by, max: amount.max + by };
}

/** 1 − the amount. */
export function complement({ constant, variable, slope, min, max }: Amount): Amount {
  return { constant: 1 - constant, variable, slope: -slope, min: 1 - max, max: 1 - min };
}

export function amountAt({ constant, variable, slope }: Amount, plan: Float64Array): number {
  return variable === undefined ? constant : constant + slope * plan[variable];
}

export function sumOf<T>(items: Iterable<T>, value: (item: T) => number): number {
  let total = 0;
  for (const item of items) total += value(item);
  return total;
}
