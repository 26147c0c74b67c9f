import { BlockBuilder, type Template } from '@centrecut/program';
import type { Profile } from '../case/profiles.ts';
import type { Season } from '../resolve/short-term.ts';
import { scaled, sumOf, type Amount } from './amount.ts';
import type { Activity, Hourly, Operation, RowWriter, Weather } from './operation.ts';
import { MONEY_UNIT } from './strategy.ts';

/** A weighted sum of activities that may be at most `budget` in a block's mean hour. */
export interface Allowance {
  terms: { activity: Activity; rate: number }[];
  budget: Amount;
  /** The yearly limit that it is a share of. */
  limit: { kind: 'co2' | 'energy' | 'share'; names: string[] };
}

/** Writes one season's numbers into a block. */
type Fill = (block: Template, season: Weather) => void;

export function seasonSum(hourly: Pick<Hourly, 'profile'>, season: Weather): number {
  return hourly.profile ? sumOf(season.columns[hourly.profile.index], (value) => value) : season.hours;
}

function shareAt({ profile, shape }: Hourly, season: Weather, hour: number): number {
  if (shape) return shape(season, hour);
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
  /** The entries that follow a profile. */
  private readonly profiled: { row: number; column: number; hour: number; coefficient: number; profile: Profile }[] =
    [];
  private rowCount = 0;
  /** Whether a season changes costs or lower bounds. Blocks share what it does not. */
  private readonly varies: { cost: boolean; colLower: boolean };
  readonly hours: number;
  readonly stepHours: number;

  constructor(
    { activities, buses, rules }: Operation,
    { hours, stepHours = 1 }: Season,
    private readonly allowances: Allowance[],
  ) {
    this.hours = hours;
    this.stepHours = stepHours;
    this.varies = {
      cost: activities.some(({ hourlyCosts }) => hourlyCosts),
      colLower: activities.some(({ least }) => least),
    };
    for (const activity of activities) this.addColumns(activity);
    let outputs = activities.length;
    for (const activity of activities) outputs = this.addHourlyCosts(activity, outputs);
    for (const { flows, loads, spill } of buses) {
      this.addHourlyRows(flows, loads, ({ rowLower, rowUpper }, row, load) => {
        rowLower[row] = load;
        rowUpper[row] = spill ? Infinity : load;
      });
    }
    for (const activity of activities) this.addLimits(activity);
    for (const activity of activities) this.addLeast(activity);
    for (const rule of rules) rule(this);
    for (const { terms, budget } of allowances) {
      for (const { activity, rate } of terms) this.allHours(activity, rate);
      this.atMost(scaled(budget, hours));
    }
    this.blank = this.builder.finish();
    for (const fill of this.steadyFills) fill(this.blank, { hours, columns: [] });
  }

  fits({ hours, stepHours = 1 }: Season, allowances: Allowance[]): boolean {
    const own = this.allowances;
    return (
      hours === this.hours &&
      stepHours === this.stepHours &&
      own.length === allowances.length &&
      own.every(({ terms }, k) => terms === allowances[k].terms)
    );
  }

  /** The block of a season that fits. Its budgets are its last links. */
  block(
    season: Season,
    allowances: Allowance[],
    own: ReadonlyMap<number | undefined, number | undefined>,
  ): { data: Template; links: Int32Array } {
    const { cost, colLower, colUpper, rowLower, rowUpper, matrix, coupling, outputs } = this.blank;
    const data = {
      ...this.blank,
      colUpper: colUpper.slice(),
      rowLower: rowLower.slice(),
      rowUpper: rowUpper.slice(),
      coupling: { ...coupling, values: coupling.values.slice() },
      ...(this.varies.cost && { cost: cost.slice(), outputs: { ...outputs, values: outputs.values.slice() } }),
      ...(this.varies.colLower && { colLower: colLower.slice() }),
      ...(this.profiled.length > 0 && { matrix: { ...matrix, values: matrix.values.slice() } }),
    };
    for (const fill of this.fills) fill(data, season);
    for (const { row, column, hour, coefficient, profile } of this.profiled) {
      const entry = matrix.indices.indexOf(column, matrix.starts[row]);
      data.matrix.values[entry] = coefficient * season.columns[profile.index][hour];
    }
    const links = this.builder.links.map((variable) => own.get(variable) ?? variable);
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

  profiledTerm(activity: Activity, hour: number, coefficient: number, profile: Profile): this {
    this.profiled.push({ row: this.rowCount, column: activity.index * this.hours + hour, hour, coefficient, profile });
    return this.term(activity, hour, coefficient);
  }

  atMost(amount: Amount): void {
    this.endRow(amount, -Infinity);
  }

  equals(amount: Amount): void {
    this.endRow(amount, amount.constant);
  }

  private endRow({ constant, variable, slope }: Amount, lower: number): void {
    if (variable !== undefined) this.builder.link(variable, -slope);
    this.closeRow(lower, constant);
  }

  private closeRow(lower = -Infinity, upper = Infinity): number {
    this.builder.endRow(lower, upper);
    return this.rowCount++;
  }

  private fillsFor(parts: Hourly[]): Fill[] {
    return parts.some(({ profile, shape }) => profile ?? shape) ? this.fills : this.steadyFills;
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
      first = this.closeRow() - hour;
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
  private addColumns({ kind, id, costs = {}, onlyAtEnd }: Activity): void {
    const cost = sumOf(Object.values(costs), (price) => price) / MONEY_UNIT;
    const name = `${kind}[${id}]`;
    for (let hour = 0; hour < this.hours; hour++) {
      const upper = onlyAtEnd && hour < this.hours - 1 ? 0 : Infinity;
      this.builder.output(name, this.builder.column(cost, 0, upper), 1);
    }
  }

  /** Each hourly cost is one more output, from `output` on: the activity's sum, weighted by the profile. */
  private addHourlyCosts({ kind, id, index, hourlyCosts = [] }: Activity, output: number): number {
    const first = index * this.hours;
    hourlyCosts.forEach(({ part, price, profile }, k) => {
      for (let hour = 0; hour < this.hours; hour++) this.builder.output(`${kind}-${part}[${id}]`, first + hour, 1);
      this.fills.push(({ cost, outputs }, { columns }) => {
        const factors = columns[profile.index];
        outputs.values.set(factors, outputs.starts[output + k]);
        factors.forEach((factor, hour) => (cost[first + hour] += (price * factor) / MONEY_UNIT));
      });
    });
    return output + hourlyCosts.length;
  }

  private addLeast(activity: Activity): void {
    const { least, index } = activity;
    if (least?.amount.variable !== undefined) {
      this.addHourlyRows([{ activity, rate: 1 }], [least], ({ rowLower }, row, value) => (rowLower[row] = value));
    } else if (least) {
      this.fills.push(({ colLower }, season) => {
        for (let hour = 0; hour < season.hours; hour++)
          colLower[index * season.hours + hour] = constantAt([least], season, hour);
      });
    }
  }

  /** A load may be negative where surplus is spilled; what can be shed of it is then nothing. */
  private addLimits(activity: Activity): void {
    const { limit, alongside = [], inflow, index } = activity;
    if (limit && planned(limit).length + alongside.length > 0) {
      // A part of a capacity, such as a link's narrower direction, has a constant below 0 but a sum that is not.
      const floor = limit.some(({ amount }) => amount.constant < 0) ? -Infinity : 0;
      this.addHourlyRows([{ activity, rate: 1 }, ...alongside], limit, ({ rowUpper }, row, most) => {
        rowUpper[row] = Math.max(floor, most);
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
    const row = this.closeRow();
    this.fills.push(({ rowUpper }, season) => {
      rowUpper[row] = inflow.scale * seasonSum(inflow, season);
    });
  }
}
