import type { CsvValue } from '@centrecut/tables';
import { MONEY_UNIT } from '../model/strategy.ts';
import { balanceOf, NEGLIGIBLE, type Solved, type Span } from './balance.ts';
import { atNode, type BlockLegend, type CaseLegend, type OperationLegend } from './legend.ts';

/** One block's hours. */
export class Hours {
  constructor(
    readonly operation: OperationLegend,
    readonly block: BlockLegend,
    private readonly solved: Solved,
  ) {}

  activity(index: number, hour: number): number {
    return this.solved.blocks[this.block.index].columns?.[index * this.block.hours + hour] ?? NaN;
  }

  span(hour: number): Span {
    return {
      plan: this.solved.plan,
      activity: (index) => this.activity(index, hour),
      load: (profile) => (profile === undefined ? 1 : this.block.profiles[profile][hour]),
    };
  }

  price(bus: number, hour: number): number {
    return MONEY_UNIT * (this.solved.blocks[this.block.index].rowDuals?.[bus * this.block.hours + hour] ?? NaN);
  }
}

export function hasHours({ blocks }: Solved): boolean {
  return blocks.every(({ columns, rowDuals }) => columns && rowDuals);
}

export const HOUR_HEADINGS = ['node', 'year', 'scenario', 'season', 'weight', 'hour'];

function* everyHour(legend: CaseLegend, solved: Solved): Generator<[hours: Hours, hour: number, when: CsvValue[]]> {
  for (const operation of legend.operations) {
    const { node, year } = atNode(legend, operation.node);
    for (const block of operation.blocks) {
      const hours = new Hours(operation, block, solved);
      for (let hour = 0; hour < block.hours; hour++) {
        yield [hours, hour, [node, year, block.scenario, block.season, block.weight, hour + 1]];
      }
    }
  }
}

export function* dispatchRows(legend: CaseLegend, solved: Solved): Generator<CsvValue[]> {
  for (const [hours, hour, when] of everyHour(legend, solved)) {
    for (const bus of hours.operation.buses) {
      for (const { flow, name, value } of balanceOf(legend, hours.operation, bus, hours.span(hour))) {
        if (Math.abs(value) > NEGLIGIBLE) yield [...when, bus.region, bus.carrier, flow, name, value];
      }
    }
  }
}

export function* priceRows(legend: CaseLegend, solved: Solved): Generator<CsvValue[]> {
  for (const [hours, hour, when] of everyHour(legend, solved)) {
    for (const [bus, { region, carrier }] of hours.operation.buses.entries()) {
      yield [...when, region, carrier, hours.price(bus, hour)];
    }
  }
}

export function* levelRows(legend: CaseLegend, solved: Solved): Generator<CsvValue[]> {
  for (const [hours, hour, when] of everyHour(legend, solved)) {
    for (const [index, { kind, asset }] of hours.operation.activities.entries()) {
      if (kind !== 'level' || asset === undefined) continue;
      const { region, carrier, name } = legend.assets[asset];
      yield [...when, region, carrier, name, hours.activity(index, hour)];
    }
  }
}
