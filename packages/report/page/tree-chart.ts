import type { TreeChart } from '../src/chart.ts';
import { formatNumber, formatPercent, largest, sum } from '../src/numbers.ts';
import { BLUE } from '../src/palette.ts';
import type { Drawing } from './drawing.ts';
import { categoryAxis, gridAbove, MUTED, shortened, textWidth } from './layout.ts';
import { tooltipOf, type Tip } from './tooltip.ts';

const MOST_LABELLED = 64;

/** Leaves take a row each, in order, and a parent sits level with the middle of its children. */
function rowsOf({ nodes }: TreeChart): { rows: number[]; leaves: Set<number> } {
  const children = nodes.map((): number[] => []);
  nodes.forEach(({ parent }, node) => children[parent]?.push(node));
  const [rows, leaves] = [nodes.map(() => 0), new Set<number>()];
  const place = (node: number): number => {
    const below = children[node].map(place);
    rows[node] = below.length > 0 ? sum(below) / below.length : leaves.add(node).size;
    return rows[node];
  };
  place(0);
  return { rows, leaves };
}

function tipOf(facts: string[], { name, probability, values }: TreeChart['nodes'][number]): Tip {
  const lines = values.flatMap((value, k) => (value === null ? [] : { name: facts[k], text: formatNumber(value, 4) }));
  return { title: name, lines: [{ name: 'Probability', text: formatPercent(probability) }, ...lines] };
}

export function drawTree(chart: TreeChart, width: number): Drawing {
  const { nodes, facts } = chart;
  const { rows, leaves } = rowsOf(chart);
  const years = [...new Set(nodes.map(({ year }) => year))];
  const points = nodes.map(({ year }, node) => [years.indexOf(year), rows[node]]);
  const labelled = leaves.size <= MOST_LABELLED;
  const labelOf = (node: number): string =>
    labelled && leaves.has(node)
      ? `${shortened(nodes[node].branch, Math.floor(width / 22))}  ${formatPercent(nodes[node].probability)}`
      : '';
  const data = nodes.map(({ probability }, node) => ({
    value: points[node],
    symbolSize: (labelled ? 6 : 2) + 16 * Math.sqrt(probability),
  }));
  const edges = nodes.flatMap(({ parent }, node) => (parent < 0 ? [] : { coords: [points[parent], points[node]] }));
  return {
    height: Math.max(320, 60 + 14 * Math.min(leaves.size, MOST_LABELLED)),
    data: {
      headings: ['Node', 'Parent', 'Year', 'Probability', ...facts],
      rows: nodes.map(({ name, parent, year, probability, values }) => [
        name,
        nodes[parent]?.name,
        String(year),
        probability,
        ...values,
      ]),
    },
    option: {
      grid: gridAbove(0, 20 + largest([...leaves].map((leaf) => textWidth(labelOf(leaf))))),
      tooltip: tooltipOf('item', ({ dataIndex }) => tipOf(facts, nodes[dataIndex])),
      xAxis: {
        ...categoryAxis('Year', years.map(String)),
        boundaryGap: false,
        axisLine: { show: false },
        splitLine: { show: true },
      },
      yAxis: { type: 'value', show: false, inverse: true, min: 0.5, max: leaves.size + 0.5 },
      series: [
        {
          type: 'lines',
          coordinateSystem: 'cartesian2d',
          silent: true,
          data: edges,
          lineStyle: { color: '#8fa6bf', opacity: 1, width: labelled ? 1.5 : 0.5 },
        },
        {
          type: 'scatter',
          data,
          z: 5,
          itemStyle: { color: BLUE, opacity: 1 },
          label: { show: labelled, position: 'right', color: MUTED, formatter: ({ dataIndex }) => labelOf(dataIndex) },
        },
      ],
    },
  };
}
