import { sumOf } from '../model/amount.ts';
import { balanceOf, NEGLIGIBLE, summedSpan, type BalanceLine, type Solved } from './balance.ts';
import { grouped } from './grouping.ts';
import { hasHours, Hours } from './hourly.ts';
import { atNode, type BlockLegend, type CaseLegend, type OperationLegend } from './legend.ts';
import type { DispatchSample } from './summary.ts';

const SAMPLE_HOURS = 168;
const SAMPLE_SEASONS = 6;
const LOSSES = { flow: 'consumption', name: 'link losses', group: 'link losses' } as const;

/** Sums the lines of each step over all regions, where what links bring and take leaves only their losses. */
function seriesOf(steps: BalanceLine[][]): DispatchSample['series'] {
  const series = new Map<string, DispatchSample['series'][number]>();
  steps.forEach((lines, step) => {
    for (const line of lines) {
      const { flow, name, group } = line.flow === 'import' || line.flow === 'export' ? LOSSES : line;
      const key = `${flow} ${name}`;
      if (!series.has(key)) series.set(key, { flow, name, group, values: steps.map(() => 0) });
      series.get(key)!.values[step] += line.value;
    }
  });
  return [...series.values()].filter(({ values }) => values.some((value) => Math.abs(value) > NEGLIGIBLE));
}

function samplesOf(
  legend: CaseLegend,
  operation: OperationLegend,
  block: BlockLegend,
  solved: Solved,
): DispatchSample[] {
  const { node, year } = atNode(legend, operation.node);
  const hours = new Hours(legend, operation, block, solved);
  const shown = Array.from({ length: hasHours(solved) ? Math.min(block.hours, SAMPLE_HOURS) : 0 }, (_, hour) => hour);
  const mean = summedSpan([block], solved, () => 1 / block.hours);
  return legend.outline.carriers.map((carrier) => {
    const buses = operation.buses.flatMap((bus, index) => (bus.carrier === carrier ? [index] : []));
    const steps =
      shown.length > 0
        ? shown.map((hour) => buses.flatMap((bus) => hours.balance(bus, hour)))
        : [buses.flatMap((bus) => balanceOf(legend, operation, operation.buses[bus], mean))];
    const prices = shown.map((hour) => sumOf(buses, (bus) => hours.price(bus, hour) / buses.length));
    return { node, year, scenario: block.scenario, season: block.season, carrier, series: seriesOf(steps), prices };
  });
}

export function dispatchSamples(legend: CaseLegend, solved: Solved): DispatchSample[] {
  const chance = ({ node }: OperationLegend): number => atNode(legend, node).probability;
  return grouped(legend.operations, ({ node }) => [atNode(legend, node).year])
    .filter((_, period, periods) => period === 0 || period === periods.length - 1)
    .map((rivals) => rivals.reduce((best, next) => (chance(next) > chance(best) ? next : best)))
    .flatMap((operation) =>
      operation.blocks
        .filter(({ scenario }) => scenario === operation.blocks[0].scenario)
        .slice(0, SAMPLE_SEASONS)
        .flatMap((block) => samplesOf(legend, operation, block, solved)),
    )
    .filter(({ series }) => series.length > 0);
}
