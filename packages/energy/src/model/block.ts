import { BlockBuilder, type Template } from '@centrecut/program';
import type { Season } from '../resolve/short-term.ts';
import { scaled, sumOf, type Amount } from './amount.ts';
import type { Activity, Hourly, Operation, RowWriter } from './operation.ts';
import { MONEY_UNIT } from './strategy.ts';

/** A weighted sum of activities that may be at most `budget` in a block's mean hour. */
export interface Allowance {
  terms: { activity: Activity; rate: number }[];
  budget: Amount;
}

type Weather = Pick<Season, 'hours' | 'columns'>;

/** Writes one season's numbers into a block. */
type Fill = (block: Template, season: Weather) => void;

export function seasonSum(hourly: Pick<Hourly, 'profile'>, season: Weather): number {
  return hourly.profile ? sumOf(season.columns[hourly.profile.index], (value) => value) : season.hours;
}

function shareAt({ profile }: Hourly, season: Weather, hour: number): number {
  return profile ? season.columns[profile.index][hour] : 1;
}

function constantAt(parts: Hourly[], season: Weather, hour: number): number {
  let constant = 0;
  for (const part of parts) constant += shareAt(part, season, hour) * part.amount.constant;
  return constant;
}

function planned(parts: Hourly[]): Hourly[] {
  return parts.filter(({ amount }) => amount.variable !== undefined);
}

/**
 * What a node's blocks of one length share. It is written once, and each block fills in its own weather, which is many
 * times quicker than writing them all. The first rows are the balances, bus by bus and hour by hour.
 */
export class BlockPattern implements RowWriter {
  private readonly builder = new BlockBuilder();
  private readonly fills: Fill[] = [];
  /** Those that need no profile, and so run once for all blocks. */
  private readonly steadyFills: Fill[] = [];
  private readonly blank: Template;

  constructor(
    { activities, buses, rules }: Operation,
    readonly hours: number,
    private readonly allowances: Allowance[],
  ) {
    for (const activity of activities) this.addColumns(activity);
    for (const { flows, loads, spill } of buses) {
      this.addHourlyRows(flows, loads, ({ rowLower, rowUpper }, row, load) => {
        rowLower[row] = load;
        rowUpper[row] = spill ? Infinity : load;
      });
    }
    for (const activity of activities) this.addLimits(activity);
    for (const rule of rules) rule(this);
    for (const { terms, budget } of allowances) {
      for (const { activity, rate } of terms) this.allHours(activity, rate);
      this.atMost(scaled(budget, hours));
    }
    this.blank = this.builder.finish();
    for (const fill of this.steadyFills) fill(this.blank, { hours, columns: [] });
  }

  fits({ hours }: Season, allowances: Allowance[]): boolean {
    const own = this.allowances;
    return (
      hours === this.hours &&
      own.length === allowances.length &&
      own.every(({ terms }, k) => terms === allowances[k].terms)
    );
  }

  /** The block of a season that fits. Its budgets are its last links. */
  block(season: Season, allowances: Allowance[]): { data: Template; links: Int32Array } {
    const { colUpper, rowLower, rowUpper, coupling } = this.blank;
    const data = {
      ...this.blank,
      colUpper: colUpper.slice(),
      rowLower: rowLower.slice(),
      rowUpper: rowUpper.slice(),
      coupling: { ...coupling, values: coupling.values.slice() },
    };
    for (const fill of this.fills) fill(data, season);
    const { links } = this.builder;
    links.set(
      allowances.flatMap(({ budget }) => budget.variable ?? []),
      links.length - allowances.length,
    );
    return { data, links };
  }

  term(activity: Activity, hour: number, coefficient: number): this {
    this.builder.term(activity.index * this.hours + hour, coefficient);
    return this;
  }

  atMost(amount: Amount): void {
    this.endRow(amount, -Infinity);
  }

  equals(amount: Amount): void {
    this.endRow(amount, amount.constant);
  }

  private endRow({ constant, variable, slope }: Amount, lower: number): void {
    if (variable !== undefined) this.builder.link(variable, -slope);
    this.builder.endRow(lower, constant);
  }

  private fillsFor(parts: Hourly[]): Fill[] {
    return parts.some(({ profile }) => profile) ? this.fills : this.steadyFills;
  }

  private allHours(activity: Activity, coefficient: number): void {
    for (let hour = 0; hour < this.hours; hour++) this.term(activity, hour, coefficient);
  }

  /** A row for each hour. The variables of `right`, which must all differ, move left; `bound` gets what remains. */
  private addHourlyRows(
    terms: Allowance['terms'],
    right: Hourly[],
    bound: (block: Template, row: number, constant: number) => void,
  ): void {
    const moved = planned(right);
    const variables = moved.flatMap(({ amount }) => amount.variable ?? []);
    let first = 0;
    for (let hour = 0; hour < this.hours; hour++) {
      for (const { activity, rate } of terms) this.term(activity, hour, rate);
      for (const variable of variables) this.builder.link(variable, 0);
      first = this.builder.endRow(-Infinity, Infinity) - hour;
    }
    this.fillsFor(right).push((block, season) => {
      let entry = block.coupling.starts[first];
      for (let hour = 0; hour < season.hours; hour++) {
        for (const part of moved) block.coupling.values[entry++] = -shareAt(part, season, hour) * part.amount.slope;
        bound(block, first + hour, constantAt(right, season, hour));
      }
    });
  }

  /** The block's outputs are the activities' sums, in their order: costs and emissions follow from those. */
  private addColumns({ kind, id, costs = {} }: Activity): void {
    const cost = sumOf(Object.values(costs), (price) => price) / MONEY_UNIT;
    const name = `${kind}[${id}]`;
    for (let hour = 0; hour < this.hours; hour++) this.builder.output(name, this.builder.column(cost), 1);
  }

  /** A load may be negative where surplus is spilled; what can be shed of it is then nothing. */
  private addLimits(activity: Activity): void {
    const { limit, inflow, index } = activity;
    if (limit && planned(limit).length > 0) {
      this.addHourlyRows([{ activity, rate: 1 }], limit, ({ rowUpper }, row, most) => {
        rowUpper[row] = Math.max(0, most);
      });
    } else if (limit) {
      this.fillsFor(limit).push(({ colUpper }, season) => {
        for (let hour = 0; hour < season.hours; hour++) {
          colUpper[index * season.hours + hour] = Math.max(0, constantAt(limit, season, hour));
        }
      });
    }
    if (!inflow) return;
    this.allHours(activity, 1);
    const row = this.builder.endRow(-Infinity, Infinity);
    this.fills.push(({ rowUpper }, season) => {
      rowUpper[row] = inflow.scale * seasonSum(inflow, season);
    });
  }
}
