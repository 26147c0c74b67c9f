import type { CustomSeriesOption } from 'echarts';
import type { Bar, BarsChart } from '../src/chart.ts';
import { formatNumber, range } from '../src/numbers.ts';
import { INK } from '../src/palette.ts';
import type { Drawing, Rows } from './drawing.ts';
import { categoryAxis, gridAbove, rowAxis, titleOf, valueAxis } from './layout.ts';
import { amount, tooltipOf, type Tip } from './tooltip.ts';

/** An open end runs to the edge of the plot, and has no cap. */
function whiskers(bars: Bar[]): CustomSeriesOption {
  const { min, max } = range([
    0,
    ...bars.flatMap(({ value, interval }) => [value, interval?.low ?? null, interval?.high ?? null]),
  ]);
  const beyond = 0.1 * (max - min || 1);
  const rows = bars.flatMap(({ interval }, row) => (interval ? { row, ...interval } : []));
  return {
    type: 'custom',
    z: 5,
    silent: true,
    tooltip: { show: false },
    encode: { x: [1, 2], y: 0 },
    data: rows.map(({ row, low, high }) => [row, low ?? min - beyond, high ?? max + beyond]),
    renderItem: ({ dataIndex }, api) => {
      const { row, low, high } = rows[dataIndex];
      const [[left, y], [right]] = [1, 2].map((end) => api.coord([api.value(end), row]));
      const caps = [...(low === null ? [] : [left]), ...(high === null ? [] : [right])];
      const pathData = `M${left} ${y}H${right}${caps.map((x) => `M${x} ${y - 6}v12`).join('')}`;
      const lineDash = caps.length < 2 ? [4, 3] : undefined;
      return { type: 'path', shape: { pathData }, style: { stroke: INK, fill: 'none', lineWidth: 1.5, lineDash } };
    },
  };
}

function tipOf({ quantity, unit }: BarsChart, { name, colour, value, interval }: Bar): Tip {
  const text = (number: number | null, absent: string): string => (number === null ? absent : amount(number, unit, 7));
  const proven = interval && [
    { name: 'Proven at least', text: text(interval.low, 'no bound') },
    { name: 'Proven at most', text: text(interval.high, 'no bound') },
  ];
  return { title: name, lines: [{ name: quantity, colour, text: text(value, 'none') }, ...(proven ?? [])] };
}

function dataOf(chart: BarsChart): Rows {
  const { axis, unit, bars } = chart;
  const proven = bars.some(({ interval }) => interval);
  return {
    headings: [axis, titleOf(chart), ...(proven ? [`At least (${unit})`, `At most (${unit})`] : [])],
    rows: bars.map(({ name, value, interval }) => [name, value, ...(proven ? [interval?.low, interval?.high] : [])]),
  };
}

export function drawBars(chart: BarsChart, width: number): Drawing {
  const { bars } = chart;
  const names = rowAxis(
    bars.map(({ name }) => name),
    width,
  );
  const values = categoryAxis(
    '',
    bars.map(({ value }) => (value === null ? 'none' : formatNumber(value, 4))),
  );
  const column = {
    axisLine: { show: false },
    axisPointer: { show: false },
    axisLabel: { ...values.axisLabel, color: INK, interval: 0 },
  };
  return {
    height: 64 + bars.length * (bars.length > 6 ? 24 : 40),
    data: dataOf(chart),
    option: {
      grid: gridAbove(0, 4),
      tooltip: tooltipOf('axis', ({ dataIndex }) => tipOf(chart, bars[dataIndex])),
      xAxis: { ...valueAxis(titleOf(chart)), splitNumber: 4 },
      yAxis: [names, { ...values, ...column, inverse: true }],
      series: [
        {
          type: 'bar',
          barMaxWidth: 22,
          data: bars.map(({ value, colour }) => ({ value, itemStyle: { color: colour } })),
        },
        whiskers(bars),
      ],
    },
  };
}
