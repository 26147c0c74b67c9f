import type { CsvValue } from '@centrecut/tables';
import { amountAt } from '../model/amount.ts';
import { MONEY_UNIT } from '../model/strategy.ts';
import { balanceOf, NEGLIGIBLE, type Solved, type Interval } from './balance.ts';
import { atNode, type BlockMetadata, type CaseMetadata, type OperationMetadata } from './metadata.ts';

/** One block's hours. */
export class Hours {
  private readonly columns?: Float64Array;
  private readonly rowDuals?: Float64Array;

  constructor(
    readonly operation: OperationMetadata,
    readonly block: BlockMetadata,
    private readonly solved: Solved,
  ) {
    ({ columns: this.columns, rowDuals: this.rowDuals } = solved.blocks[block.index]);
  }

  activity(index: number, hour: number): number {
    return this.columns?.[index * this.block.hours + hour] ?? NaN;
  }

  /** A store's MWh after that hour. */
  level(index: number, hour: number): number {
    const { floors = [], stepHours = 1 } = this.block;
    const floor = floors.find(({ level }) => level === index);
    const under = floor ? amountAt(floor.amount, this.solved.plan) * floor.retention ** ((hour + 1) * stepHours) : 0;
    return under + this.activity(index, hour);
  }

  /** The hour of the season, from 0, in which a step begins. */
  hourOf(step: number): number {
    return Math.floor(step * (this.block.stepHours ?? 1) + 1e-9);
  }

  interval(hour: number): Interval {
    return {
      plan: this.solved.plan,
      activity: (index) => this.activity(index, hour),
      load: (profile) => (profile === undefined ? 1 : this.block.profiles[profile][hour]),
    };
  }

  price(bus: number, hour: number): number {
    return MONEY_UNIT * (this.rowDuals?.[bus * this.block.hours + hour] ?? NaN);
  }
}

export function hasHours({ blocks }: Solved): boolean {
  return blocks.every(({ columns, rowDuals }) => columns && rowDuals);
}

export const HOUR_HEADINGS = ['node', 'year', 'scenario', 'season', 'weight', 'hour'];

function* everyHour(metadata: CaseMetadata, solved: Solved): Generator<[hours: Hours, hour: number, when: CsvValue[]]> {
  for (const operation of metadata.operations) {
    const { node, year } = atNode(metadata, operation.node);
    for (const block of operation.blocks) {
      const hours = new Hours(operation, block, solved);
      for (let hour = 0; hour < block.hours; hour++) {
        yield [hours, hour, [node, year, block.scenario, block.season, block.weight, hours.hourOf(hour) + 1]];
      }
    }
  }
}

export function* dispatchRows(metadata: CaseMetadata, solved: Solved): Generator<CsvValue[]> {
  for (const [hours, hour, when] of everyHour(metadata, solved)) {
    for (const bus of hours.operation.buses) {
      for (const { flow, name, value } of balanceOf(metadata, hours.operation, bus, hours.interval(hour))) {
        if (Math.abs(value) > NEGLIGIBLE) yield [...when, bus.region, bus.carrier, flow, name, value];
      }
    }
  }
}

export function* priceRows(metadata: CaseMetadata, solved: Solved): Generator<CsvValue[]> {
  for (const [hours, hour, when] of everyHour(metadata, solved)) {
    for (const [bus, { region, carrier }] of hours.operation.buses.entries()) {
      yield [...when, region, carrier, hours.price(bus, hour)];
    }
  }
}

export function* levelRows(metadata: CaseMetadata, solved: Solved): Generator<CsvValue[]> {
  for (const [hours, hour, when] of everyHour(metadata, solved)) {
    for (const [index, { kind, asset }] of hours.operation.activities.entries()) {
      if (kind !== 'level' || asset === undefined) continue;
      const { region, carrier, name } = metadata.assets[asset];
      yield [...when, region, carrier, name, hours.level(index, hour)];
    }
  }
}
