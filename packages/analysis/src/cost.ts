import type { Interval, Sign } from './study.ts';

/**
 * What is proven about an optimum, in the input's units but always as a minimisation. `upper` is the cost of the best
 * plan, and so the figure itself. Both are Infinity for an infeasible program, and −Infinity for an unbounded one.
 */
export interface Cost {
  lower: number;
  upper: number;
}

/** -1 where the input maximises. */
export type Sense = 1 | -1;

export const UNKNOWN: Cost = { lower: -Infinity, upper: Infinity };
export const INFEASIBLE: Cost = { lower: Infinity, upper: Infinity };

/** Differences below this share of the figures are the solver's rounding. */
const ROUNDING = 1e-9;

export function finite(value: number | undefined): number | null {
  return value !== undefined && Number.isFinite(value) ? value + 0 : null;
}

export function sumOf<T>(items: Iterable<T>, valueOf: (item: T) => number): number {
  let sum = 0;
  for (const item of items) sum += valueOf(item);
  return sum;
}

export function expectation(outcomes: readonly { probability: number; cost: Cost }[]): Cost {
  if (outcomes.some(({ cost }) => cost.lower === Infinity)) return INFEASIBLE;
  const mean = (side: keyof Cost): number => sumOf(outcomes, ({ probability, cost }) => probability * cost[side]);
  const upper = mean('upper');
  return { lower: mean('lower'), upper: Number.isNaN(upper) ? Infinity : upper };
}

/** For an optimum that can also use the plan behind `other`. Before it has a plan of its own, it stays unknown. */
export function atMost(cost: Cost, other: Cost): Cost {
  if (cost.upper === Infinity || cost.upper <= other.upper) return cost;
  return { lower: Math.min(cost.lower, other.upper), upper: other.upper };
}

export function figureOf({ upper }: Cost, sense: Sense = 1): number | null {
  return finite(sense * upper);
}

export function intervalOf({ lower, upper }: Cost, sense: Sense = 1): Interval {
  return sense > 0 ? { lower: finite(lower), upper: finite(upper) } : { lower: finite(-upper), upper: finite(-lower) };
}

export function percentOf(part: number | null, { upper }: Cost): number | null {
  return part === null ? null : finite((100 * part) / Math.abs(upper));
}

export interface Difference {
  value: number | null;
  interval: Interval;
  sign: Sign;
}

/** `dearer` − `cheaper`, which theory puts at zero or above. One and the same solve differs by exactly nothing. */
export function difference(dearer: Cost, cheaper: Cost): Difference {
  const none = { value: null, interval: { lower: null, upper: null } };
  if (cheaper.lower === Infinity || dearer.upper === -Infinity) return { ...none, sign: 'unknown' };
  if (dearer.lower === Infinity || cheaper.upper === -Infinity) return { ...none, sign: 'infinite' };
  const noise = ROUNDING * Math.max(1, ...[dearer, cheaper].map(({ upper }) => Math.abs(finite(upper) ?? 0)));
  const cleaned = (value: number): number => (value <= noise ? 0 : value);
  const value = finite(dearer.upper - cheaper.upper);
  const same = dearer === cheaper && value !== null;
  const [lower, upper] = same ? [0, 0] : [dearer.lower - cheaper.upper, dearer.upper - cheaper.lower].map(cleaned);
  return {
    value: value === null ? null : cleaned(value),
    interval: { lower, upper: finite(upper) },
    sign: lower > 0 ? 'positive' : upper === 0 ? 'zero' : 'unknown',
  };
}

/** What a reader must be told about a difference, beside its value. */
export function signNotes(name: string, { value, sign }: Difference): string[] {
  if (sign !== 'unknown' || value === null) return [];
  return [`The gap is too wide to tell whether ${name} is above zero. A smaller --gap narrows its interval.`];
}
