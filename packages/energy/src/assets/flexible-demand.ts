import type { Curtailment, Shift } from '../case/case.ts';
import type { Profiles } from '../case/profiles.ts';
import { valueAt } from '../case/value.ts';
import { known, NOTHING, scaled } from '../model/amount.ts';
import {
  priced,
  type Activity,
  type Bus,
  type Hourly,
  type Operation,
  type Shape,
  type Weather,
} from '../model/operation.ts';

/** One of the case's demands, at a node. */
export interface Load extends Hourly {
  id: string;
  bus: Bus;
}

/** Lets a share of the load be given up at a price, and returns what is left to be shed. */
export function curtailLoad(operation: Operation, profiles: Profiles, load: Load, terms: Curtailment): Hourly {
  const { node } = operation;
  const { id, bus, amount, profile } = load;
  const share = valueAt(terms.share, node, 1);
  const hourly = profiles.factor(terms.priceProfile, terms.priceColumn, bus.region);
  const prices = priced([['curtailment', valueAt(terms.price, node, 1), hourly]]);
  const limit = [{ amount: scaled(amount, share), profile }];
  if (share > 0) operation.add({ kind: 'curtail', id, limit, ...prices }, [[bus.region, bus.carrier, 1]]);
  return { amount: scaled(amount, 1 - share), profile };
}

/** The MWh of a profile in the `reach` hours that end with a step (`later`), or that follow it, round the season's end. */
function within({ profile }: Hourly, reach: number, direction: 'earlier' | 'later'): Shape {
  const totals = new WeakMap<Weather, Float64Array>();
  return (season, hour) => {
    const { hours, stepHours = 1 } = season;
    const steps = Math.min(reach / stepHours, hours);
    if (!profile) return steps * stepHours;
    let sums = totals.get(season);
    if (!sums) {
      totals.set(season, (sums = new Float64Array(3 * hours + 2)));
      const values = season.columns[profile.index];
      for (let k = 1; k < sums.length; k++) sums[k] = sums[k - 1] + Math.max(0, values[(k - 1) % hours]);
    }
    const upTo = (at: number): number =>
      sums[Math.floor(at)] + (at % 1) * (sums[Math.floor(at) + 1] - sums[Math.floor(at)]);
    const end = hours + hour + 1;
    return stepHours * (direction === 'later' ? upTo(end) - upTo(end - steps) : upTo(end + steps) - upTo(end));
  };
}

/**
 * Lets a share of the load move in time. What is owed, or served ahead, is held like a store's level, and is at most the
 * movable demand within reach. Returns what takes load out of an hour, and what adds it.
 */
export function shiftLoad(operation: Operation, load: Load, terms: Shift): Bus['flows'] {
  const { node } = operation;
  const { id, bus, profile } = load;
  const amount = scaled(load.amount, valueAt(terms.share, node));
  if (amount.max === 0) return [];
  const costs = { shifting: valueAt(terms.cost, node) };
  const rise = terms.maxRise === undefined ? undefined : [{ amount: known(valueAt(terms.maxRise, node)) }];
  const away = operation.add({ kind: 'shift-away', id, limit: [{ amount, profile }], costs }, [
    [bus.region, bus.carrier, 1],
  ]);
  const back = operation.add({ kind: 'shift-back', id, limit: rise }, [[bus.region, bus.carrier, -1]]);
  const balances = (['later', 'earlier'] as const)
    .filter((direction) => (terms.direction ?? 'both') === 'both' || direction === terms.direction)
    .map((direction): [Activity, sign: number] => {
      const limit = [{ amount, shape: within(load, terms.hours, direction) }];
      return [operation.add({ kind: 'backlog', id: `${id},${direction}`, limit }), direction === 'later' ? 1 : -1];
    });
  operation.rules.push((rows) => {
    for (let hour = 0; hour < rows.hours; hour++) {
      for (const [owed, sign] of balances) rows.term(owed, hour, sign).term(owed, (hour || rows.hours) - 1, -sign);
      rows.term(away, hour, -rows.stepHours).term(back, hour, rows.stepHours).equals(NOTHING);
    }
  });
  return [
    { activity: away, rate: 1 },
    { activity: back, rate: -1 },
  ];
}
