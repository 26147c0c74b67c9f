import type { ScatterChart } from '../src/chart.ts';
import { range } from '../src/numbers.ts';
import { GREY } from '../src/palette.ts';
import type { Drawing } from './drawing.ts';
import { gridAbove, legendOf, valueAxis } from './layout.ts';
import { amount, tooltipOf } from './tooltip.ts';

export function drawScatter({ x, y, unit, series }: ScatterChart, width: number): Drawing {
  const key = legendOf(series, width);
  const [xTitle, yTitle] = [x, y].map((quantity) => `${quantity} (${unit})`);
  const { min, max } = range(series.flatMap(({ points }) => points.map(([along]) => along)));
  return {
    height: Math.min(420, width) + key.height,
    data: {
      headings: ['Series', xTitle, yTitle],
      rows: series.flatMap(({ name, points }) => points.map((point) => [name, ...point])),
    },
    option: {
      grid: gridAbove(key.height),
      legend: key.legend,
      tooltip: tooltipOf('item', ({ seriesIndex, dataIndex }) => {
        const { name, points } = series[seriesIndex];
        return {
          title: name,
          lines: [x, y].map((side, k) => ({ name: side, text: amount(points[dataIndex][k], unit, 6) })),
        };
      }),
      xAxis: { ...valueAxis(xTitle), scale: true },
      yAxis: { ...valueAxis(yTitle), scale: true },
      series: [
        ...series.map(({ colour, points }, k) => ({
          type: 'scatter' as const,
          name: String(k),
          color: colour,
          data: points,
          symbolSize: 8,
        })),
        {
          type: 'line',
          silent: true,
          symbol: 'none',
          data: [
            [min, min],
            [max, max],
          ],
          lineStyle: { color: GREY, type: 'dashed', width: 1 },
        },
      ],
    },
  };
}
