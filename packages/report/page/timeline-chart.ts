import type { CustomSeriesOption } from 'echarts';
import type { TimelineChart } from '../src/chart.ts';
import { formatPercent, sum } from '../src/numbers.ts';
import type { Drawing } from './drawing.ts';
import { gridAbove, legendOf, rowAxis, valueAxis } from './layout.ts';
import { tooltipOf, type Tip } from './tooltip.ts';

const ROW = 34;
const BAR = 24;

interface Cell {
  asset: number;
  period: number;
  shares: number[];
}

/** In each cell, the state's share of the bar's height, on top of the later states'. */
function stateSeries({ years, states }: TimelineChart, cells: Cell[], state: number): CustomSeriesOption {
  return {
    type: 'custom',
    name: String(state),
    encode: { x: [1, 2], y: 0 },
    data: cells.map(({ asset, period }) => [asset, years[period], years[period + 1]]),
    renderItem: ({ dataIndex }, api) => {
      const { asset, period, shares } = cells[dataIndex];
      const [[x, middle], [right]] = [period, period + 1].map((k) => api.coord([years[k], asset]));
      const y = middle + BAR * (sum(shares.slice(0, state)) - 0.5);
      const shape = { x, y, width: right - x - 1, height: BAR * shares[state] };
      return { type: 'rect', shape, style: { fill: states[state].colour } };
    },
  };
}

function tipOf({ years, states, assets }: TimelineChart, { asset, period, shares }: Cell): Tip {
  const lines = states.flatMap((state, k) => (shares[k] > 0 ? { ...state, text: formatPercent(shares[k]) } : []));
  return { title: `${assets[asset].name}, ${years[period]} to ${years[period + 1]}`, lines };
}

export function drawTimeline(chart: TimelineChart, width: number): Drawing {
  const { years, states, assets } = chart;
  const cells = assets.flatMap((one, asset) => one.shares.map((shares, period) => ({ asset, period, shares })));
  const key = legendOf(states, width);
  const x = valueAxis('Year');
  return {
    height: 60 + ROW * assets.length + key.height,
    data: {
      headings: ['Asset', 'Year', ...states.map(({ name }) => `${name} (probability)`)],
      rows: cells.map(({ asset, period, shares }) => [assets[asset].name, String(years[period]), ...shares]),
    },
    option: {
      grid: gridAbove(key.height),
      legend: key.legend,
      tooltip: tooltipOf('item', ({ dataIndex }) => tipOf(chart, cells[dataIndex])),
      xAxis: {
        ...x,
        min: years[0],
        max: years.at(-1),
        splitLine: { show: false },
        axisLabel: { ...x.axisLabel, customValues: years, formatter: String },
      },
      yAxis: {
        ...rowAxis(
          assets.map(({ name }) => name),
          width,
        ),
        axisLine: { show: false },
      },
      series: states.map((_, state) => stateSeries(chart, cells, state)),
    },
  };
}
