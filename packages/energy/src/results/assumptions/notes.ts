import { Profiles } from '../../case/profiles.ts';
import { valueAt, type Moment, type Value } from '../../case/value.ts';
import { sumOf } from '../../model/amount.ts';
import type { ResolvedCase } from '../../resolve/resolved-case.ts';

/** One number of the case in each period: its expected value, from the site where it is lowest to the highest. */
export interface AssumedValue {
  topic: 'technology' | 'fuel' | 'co2' | 'demand' | 'limit' | 'field';
  name: string;
  quantity: string;
  /** `share` is a share of 1. */
  unit: string;
  low: number[];
  high: number[];
}

export type Given = Value | ((moment: Moment) => number) | undefined;

/** Adds a row of what the sites give, unless none gives anything. Most numbers are not worth a row where they are 0. */
export type Note = (quantity: string, unit: string, ...sites: Given[]) => void;

const TELLING_ZEROS = new Set(['cap', 'capital cost']);

/** A value is linear in its parameter, so its mean over a period's nodes is its value at the parameters' means. */
function expectedMoments({ case: { periods }, tree }: ResolvedCase): Moment[] {
  return periods.map((year, period) => {
    const nodes = tree.nodes.filter((node) => node.period === period);
    const mean = (k: number): number => sumOf(nodes, ({ probability, values }) => probability * values[k]);
    return { year, parameters: new Map(tree.parameters.map((name, k) => [name, mean(k)])) };
  });
}

/** Collects a case's numbers. */
export class Notes {
  readonly rows: AssumedValue[] = [];
  /** Of the parameters that stand for a number by themselves, and are no factor of one. */
  readonly parameterUnits = new Map<string, string>();
  readonly money: string;
  readonly profiles: Profiles;
  private readonly moments: Moment[];

  constructor(resolved: ResolvedCase) {
    this.money = resolved.case.currency ?? 'EUR';
    this.moments = expectedMoments(resolved);
    this.profiles = new Profiles(resolved.case);
  }

  /** A value that a series may multiply, and that is then 1 unless it is given. */
  mean(
    value: Value | undefined,
    series: string | undefined,
    column: string | undefined,
    region: string,
  ): ((moment: Moment) => number) | undefined {
    const profile = this.profiles.factor(series, column, region);
    if (series === undefined ? value === undefined : !profile) return undefined;
    return (moment) => valueAt(value, moment, 1) * (profile?.mean ?? 1);
  }

  measure(value: Given, unit: string): void {
    if (typeof value === 'string') this.parameterUnits.set(value, unit);
  }

  on(topic: AssumedValue['topic'], name: string): Note {
    return (quantity, unit, ...sites) => {
      const given = sites.filter((site) => site !== undefined);
      if (given.length === 0) return;
      for (const site of given) this.measure(site, unit);
      const byPeriod = this.moments.map((moment) =>
        given.map((site) =>
          Number((typeof site === 'function' ? site(moment) : valueAt(site, moment)).toPrecision(12)),
        ),
      );
      const all = byPeriod.flat();
      const telling = topic === 'limit' || TELLING_ZEROS.has(quantity) ? all.length > 0 : all.some(Boolean);
      if (!telling || !all.every(Number.isFinite)) return;
      const [low, high] = [
        byPeriod.map((values) => Math.min(...values)),
        byPeriod.map((values) => Math.max(...values)),
      ];
      this.rows.push({ topic, name, quantity, unit, low, high });
    };
  }
}
