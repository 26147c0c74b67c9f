import type { CsvValue } from '@centrecut/tables';
import { sumOf } from '../model/amount.ts';
import { MONEY_UNIT } from '../model/strategy.ts';
import { balanceOf, NEGLIGIBLE, type BalanceLine } from './balance.ts';
import { grouped } from './grouping.ts';
import { atNode, type BlockLegend, type CaseLegend, type OperationLegend } from './legend.ts';
import type { Solved } from './operation-rows.ts';
import type { DispatchSample } from './summary.ts';

const SAMPLE_HOURS = 168;
const SAMPLE_SEASONS = 6;

/** One block's hours. */
class Hours {
  constructor(
    private readonly legend: CaseLegend,
    readonly operation: OperationLegend,
    readonly block: BlockLegend,
    private readonly solved: Solved,
  ) {}

  activity(index: number, hour: number): number {
    return this.solved.blocks[this.block.index].columns?.[index * this.block.hours + hour] ?? NaN;
  }

  balance(bus: number, hour: number): BalanceLine[] {
    return balanceOf(this.legend, this.operation, this.operation.buses[bus], {
      plan: this.solved.plan,
      activity: (index) => this.activity(index, hour),
      load: (profile) => (profile === undefined ? 1 : this.block.profiles[profile][hour]),
    });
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
      const hours = new Hours(legend, operation, block, solved);
      for (let hour = 0; hour < block.hours; hour++) {
        yield [hours, hour, [node, year, block.scenario, block.season, block.weight, hour + 1]];
      }
    }
  }
}

export function* dispatchRows(legend: CaseLegend, solved: Solved): Generator<CsvValue[]> {
  for (const [hours, hour, when] of everyHour(legend, solved)) {
    for (const [bus, { region, carrier }] of hours.operation.buses.entries()) {
      for (const { flow, name, value } of hours.balance(bus, hour)) {
        if (Math.abs(value) > NEGLIGIBLE) yield [...when, region, carrier, flow, name, value];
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

/** Over all regions, what links bring and what they take leaves only their losses. */
function systemWide(line: BalanceLine): BalanceLine {
  return line.flow === 'import' || line.flow === 'export'
    ? { ...line, flow: 'consumption', group: 'link losses' }
    : line;
}

function sampleOf(hours: Hours, carrier: string): Pick<DispatchSample, 'series' | 'prices'> {
  const buses = hours.operation.buses.flatMap((bus, index) => (bus.carrier === carrier ? [index] : []));
  const shown = Array.from({ length: Math.min(hours.block.hours, SAMPLE_HOURS) }, (_, hour) => hour);
  const lines = shown.flatMap((hour) =>
    buses.flatMap((bus) => hours.balance(bus, hour)).map((line) => ({ ...systemWide(line), hour })),
  );
  const series = grouped(lines, ({ flow, group }) => [flow, group]).map((same) => {
    const values = shown.map(() => 0);
    for (const { hour, value } of same) values[hour] += value;
    return { flow: same[0].flow, group: same[0].group, values };
  });
  return {
    series: series.filter(({ values }) => values.some((value) => Math.abs(value) > NEGLIGIBLE)),
    prices: shown.map((hour) => sumOf(buses, (bus) => hours.price(bus, hour) / buses.length)),
  };
}

export function dispatchSamples(legend: CaseLegend, solved: Solved): DispatchSample[] {
  if (!hasHours(solved)) return [];
  const likeliest = grouped(legend.operations, ({ node }) => [atNode(legend, node).year]).map((all) =>
    all.reduce((best, next) =>
      atNode(legend, next.node).probability > atNode(legend, best.node).probability ? next : best,
    ),
  );
  return likeliest
    .filter((_, k) => k === 0 || k === likeliest.length - 1)
    .flatMap((operation) => {
      const { node, year } = atNode(legend, operation.node);
      const blocks = operation.blocks.filter(({ scenario }) => scenario === operation.blocks[0].scenario);
      return blocks.slice(0, SAMPLE_SEASONS).flatMap((block) =>
        legend.outline.carriers.map((carrier) => {
          const { scenario, season } = block;
          return {
            node,
            year,
            scenario,
            season,
            carrier,
            ...sampleOf(new Hours(legend, operation, block, solved), carrier),
          };
        }),
      );
    })
    .filter(({ series }) => series.length > 0);
}
