import { sumOf } from '../model/amount.ts';
import { balanceOf, balanceValues, NEGLIGIBLE, summedSpan, type Solved, type Span } from './balance.ts';
import { grouped } from './grouping.ts';
import { hasHours, Hours } from './hourly.ts';
import { atNode, type BlockLegend, type BusLegend, type CaseLegend, type OperationLegend } from './legend.ts';
import type { DispatchSample } from './summary.ts';

const SAMPLE_HOURS = 168;
const SAMPLE_SEASONS = 6;
const LOSSES = { flow: 'consumption', name: 'link losses', group: 'link losses' } as const;

/** Sums the lines of each step over all regions, where what links bring and take leaves only their losses. */
function seriesOf(
  legend: CaseLegend,
  operation: OperationLegend,
  buses: BusLegend[],
  steps: Span[],
): DispatchSample['series'] {
  const series = new Map<string, DispatchSample['series'][number]>();
  for (const bus of buses) {
    const sums = balanceOf(legend, operation, bus, steps[0]).map((line) => {
      const { flow, name, group } = line.flow === 'import' || line.flow === 'export' ? LOSSES : line;
      const key = `${flow} ${name}`;
      if (!series.has(key)) series.set(key, { flow, name, group, values: steps.map(() => 0) });
      return series.get(key)!.values;
    });
    steps.forEach((span, step) => balanceValues(bus, span).forEach((value, k) => (sums[k][step] += value)));
  }
  return [...series.values()].filter(({ values }) => values.some((value) => Math.abs(value) > NEGLIGIBLE));
}

function samplesOf(
  legend: CaseLegend,
  operation: OperationLegend,
  block: BlockLegend,
  solved: Solved,
): DispatchSample[] {
  const { node, year } = atNode(legend, operation.node);
  const hours = new Hours(operation, block, solved);
  const shown = Array.from({ length: hasHours(solved) ? Math.min(block.hours, SAMPLE_HOURS) : 0 }, (_, hour) => hour);
  const steps =
    shown.length > 0 ? shown.map((hour) => hours.span(hour)) : [summedSpan([block], solved, () => 1 / block.hours)];
  return legend.outline.carriers.map((carrier) => {
    const buses = operation.buses.flatMap((bus, index) => (bus.carrier === carrier ? [index] : []));
    const prices = shown.map((hour) => sumOf(buses, (bus) => hours.price(bus, hour) / buses.length));
    const series = seriesOf(
      legend,
      operation,
      buses.map((bus) => operation.buses[bus]),
      steps,
    );
    return { node, year, scenario: block.scenario, season: block.season, carrier, series, prices };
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
