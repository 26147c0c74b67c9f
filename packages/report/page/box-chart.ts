import type { BoxChart } from '../src/chart.ts';
import type { Drawing } from './drawing.ts';
import { gridAbove, rowAxis, titleOf, valueAxis } from './layout.ts';
import { amount, tooltipOf } from './tooltip.ts';

const QUARTILES = ['Least', 'Lower quartile', 'Median', 'Upper quartile', 'Most'];

/** Interpolated between neighbours, as spreadsheets do. */
function quartilesOf(values: number[]): number[] {
  const sorted = values.toSorted((a, b) => a - b);
  return QUARTILES.map((_, quarter) => {
    const at = (quarter / 4) * (sorted.length - 1);
    const [below, above] = [sorted[Math.floor(at)], sorted[Math.ceil(at)]];
    return below + (at % 1) * (above - below);
  });
}

export function drawBoxes(chart: BoxChart, width: number): Drawing {
  const { axis, unit, boxes } = chart;
  const quartiles = boxes.map(({ values }) => quartilesOf(values));
  const points = boxes.flatMap(({ values, colour }, row) =>
    values.map((value) => ({ value: [value, row], itemStyle: { color: colour } })),
  );
  return {
    height: 70 + 44 * boxes.length,
    data: {
      headings: [axis, titleOf(chart)],
      rows: boxes.flatMap(({ name, values }) => values.map((value) => [name, value])),
    },
    option: {
      grid: gridAbove(0),
      tooltip: tooltipOf('axis', ({ dataIndex }) => ({
        title: boxes[dataIndex].name,
        lines: QUARTILES.map((name, k) => ({ name, text: amount(quartiles[dataIndex][k], unit, 6) })),
      })),
      xAxis: { ...valueAxis(titleOf(chart)), scale: true, splitNumber: 4 },
      yAxis: rowAxis(
        boxes.map(({ name }) => name),
        width,
      ),
      series: [
        {
          type: 'boxplot',
          boxWidth: [10, 24],
          data: boxes.map(({ colour }, k) => ({
            value: quartiles[k],
            itemStyle: { borderColor: colour, color: `${colour}22`, borderWidth: 1.5 },
          })),
        },
        {
          type: 'scatter',
          data: points,
          symbolSize: 5,
          silent: true,
          tooltip: { show: false },
          itemStyle: { opacity: 0.55 },
        },
      ],
    },
  };
}
