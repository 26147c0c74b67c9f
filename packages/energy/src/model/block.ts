import type { BlockBuilder } from '@centrecut/program';
import type { Season } from '../resolve/short-term.ts';
import { known, scaled, sumOf, type Amount } from './amount.ts';
import type { Activity, Hourly, Operation, RowWriter } from './operation.ts';
import { MONEY_UNIT } from './strategy.ts';

/** A weighted sum of activities that may be at most `budget` in a block's mean hour. */
export interface Allowance {
  terms: { activity: Activity; rate: number }[];
  budget: Amount;
}

export function shareAt({ profile }: Hourly, season: Season, hour: number): number {
  return profile ? season.columns[profile.index][hour] : 1;
}

export function seasonSum(hourly: Pick<Hourly, 'profile'>, season: Season): number {
  return hourly.profile ? sumOf(season.columns[hourly.profile.index], (value) => value) : season.hours;
}

/** Writes one season of a node's operation. Its first rows are the balances, bus by bus and hour by hour. */
export class BlockWriter implements RowWriter {
  readonly hours: number;

  constructor(
    private readonly block: BlockBuilder,
    private readonly season: Season,
  ) {
    this.hours = season.hours;
  }

  write({ activities, buses, rules }: Operation, allowances: Allowance[]): void {
    for (const activity of activities) this.addColumns(activity);
    for (const { flows, loads, spill } of buses) {
      for (let hour = 0; hour < this.hours; hour++) {
        for (const { activity, rate } of flows) this.term(activity, hour, rate);
        const load = this.moveLeft(loads, hour);
        this.block.endRow(load, spill ? Infinity : load);
      }
    }
    for (const activity of activities) this.addLimits(activity);
    for (const rule of rules) rule(this);
    for (const { terms, budget } of allowances) {
      for (const { activity, rate } of terms) this.allHours(activity, rate);
      this.atMost(scaled(budget, this.hours));
    }
  }

  term(activity: Activity, hour: number, coefficient: number): this {
    this.block.term(activity.index * this.hours + hour, coefficient);
    return this;
  }

  atMost({ constant, variable, slope }: Amount): void {
    if (variable !== undefined) this.block.link(variable, -slope);
    this.block.endRow(-Infinity, constant);
  }

  equals({ constant, variable, slope }: Amount): void {
    if (variable !== undefined) this.block.link(variable, -slope);
    this.block.endRow(constant, constant);
  }

  private allHours(activity: Activity, coefficient: number): void {
    for (let hour = 0; hour < this.hours; hour++) this.term(activity, hour, coefficient);
  }

  /** Moves the variables of a right-hand side into the open row, and returns its constant. */
  private moveLeft(parts: Hourly[], hour: number): number {
    let constant = 0;
    for (const part of parts) {
      const share = shareAt(part, this.season, hour);
      constant += share * part.amount.constant;
      if (part.amount.variable !== undefined) this.block.link(part.amount.variable, -share * part.amount.slope);
    }
    return constant;
  }

  /** The block's outputs are the activities' sums, in their order: prices and emissions follow from those. */
  private addColumns({ kind, id, limit, costs = {} }: Activity): void {
    const cost = sumOf(Object.values(costs), (price) => price) / MONEY_UNIT;
    const name = `${kind}[${id}]`;
    const bound = limit && !dependsOnPlan(limit) ? limit : undefined;
    for (let hour = 0; hour < this.hours; hour++) {
      const upper = bound ? Math.max(0, this.moveLeft(bound, hour)) : Infinity;
      this.block.output(name, this.block.column(cost, 0, upper), 1);
    }
  }

  private addLimits(activity: Activity): void {
    const { limit, inflow } = activity;
    if (limit && dependsOnPlan(limit)) {
      for (let hour = 0; hour < this.hours; hour++) {
        this.term(activity, hour, 1);
        this.block.endRow(-Infinity, Math.max(0, this.moveLeft(limit, hour)));
      }
    }
    if (inflow) {
      this.allHours(activity, 1);
      this.atMost(known(inflow.scale * seasonSum(inflow, this.season)));
    }
  }
}

function dependsOnPlan(limit: Hourly[]): boolean {
  return limit.some(({ amount }) => amount.variable !== undefined);
}
