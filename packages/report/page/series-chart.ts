import type { SeriesOption, XAXisComponentOption, YAXisComponentOption } from 'echarts';
import type { Series, SeriesChart } from '../src/chart.ts';
import { largest, sum } from '../src/numbers.ts';
import { INK } from '../src/palette.ts';
import { clockLabels } from './clock-labels.ts';
import type { Drawing, Rows } from './drawing.ts';
import { categoryAxis, gridAbove, legendOf, NARROW, shortened, textWidth, titleOf, valueAxis } from './layout.ts';
import { amount, amountLines, tooltipOf, type Tip } from './tooltip.ts';

const ICONS: Partial<Record<Series['mark'], string>> = {
  line: 'path://M0 4.5h12v3H0z',
  dashed: 'path://M0 4.5h5v3H0zM7 4.5h5v3H7z',
};
const AXIS_WIDTH = 80;
const LONGEST_TILTED = 36;

function stacks({ mark }: Series): boolean {
  return mark === 'bar' || mark === 'area';
}

function seriesOptions({ colour, mark, values }: Series, index: number, log: boolean): SeriesOption[] {
  const common = { name: String(index), color: colour, emphasis: { disabled: true } };
  if (mark === 'bar')
    return [{ ...common, type: 'bar', data: values, stack: 'all', barMaxWidth: 64, barCategoryGap: '22%' }];
  if (mark === 'area') {
    // A store is on both sides of zero, and each side is a stack of its own.
    const sides = [1, -1].filter((sign) => values.some((value) => sign * (value ?? 0) > 0));
    return sides.map((sign) => {
      const data = values.map((value) => sign * Math.max(0, sign * (value ?? 0)));
      const look = { symbol: 'none', step: 'middle', lineStyle: { width: 0 }, areaStyle: { opacity: 1 } } as const;
      return { ...common, ...look, type: 'line', data, stack: String(sign), stackStrategy: 'all' };
    });
  }
  const strand = mark === 'strand';
  const lineStyle = {
    width: strand ? 1.25 : 2,
    opacity: strand ? 0.5 : 1,
    type: mark === 'dashed' ? 'dashed' : 'solid',
  } as const;
  const data = log ? values.map((value) => value || null) : values;
  const symbol = !strand && values.length <= 20 ? 'circle' : 'none';
  return [{ ...common, type: 'line', data, lineStyle, symbol, symbolSize: 6, z: 5 }];
}

/** Numbers may be skipped where they crowd; names are tilted first. */
function mainAxis(
  { axis, categories, series, clock, bands, labelEvery }: SeriesChart,
  width: number,
): { option: XAXisComponentOption; extra: number } {
  const option = categoryAxis(axis, categories, LONGEST_TILTED);
  const boundaryGap = series.some(({ mark }) => mark === 'bar') || categories.length <= 20;
  if (clock) {
    const labels = clockLabels(categories, bands?.labels, width - AXIS_WIDTH);
    const interval = (at: number): boolean => labels.has(at);
    const axisLabel = {
      ...option.axisLabel,
      lineHeight: 14,
      interval,
      formatter: (at: string) => labels.get(Number(at)) ?? '',
    };
    return {
      option: {
        ...option,
        nameGap: 42,
        boundaryGap,
        axisLabel,
        axisTick: { show: true, interval, alignWithLabel: true },
      },
      extra: 16,
    };
  }
  if (labelEvery) {
    return {
      option: { ...option, boundaryGap, axisLabel: { ...option.axisLabel, interval: labelEvery - 1 } },
      extra: 0,
    };
  }
  const room = (width - AXIS_WIDTH) / categories.length;
  const widest = largest(categories.map((label) => textWidth(shortened(label, LONGEST_TILTED))));
  if (categories.every((label) => /^[\d–]+$/.test(label))) return { option: { ...option, boundaryGap }, extra: 0 };
  const rotate = widest + 6 <= room ? 0 : room > 24 ? 40 : 90;
  const axisLabel = {
    ...option.axisLabel,
    rotate,
    fontSize: room > 14 ? 12 : 10,
    interval: room > 10 ? 0 : ('auto' as const),
  };
  return { option: { ...option, boundaryGap, axisLabel }, extra: widest * Math.sin((rotate * Math.PI) / 180) };
}

/** A label over the middle of each run of equal labels, and a rule between the runs. */
function bandAxis(labels: string[], width: number): XAXisComponentOption {
  const starts = labels.flatMap((label, k) => (label === labels[k - 1] ? [] : k));
  const runs = starts.map((start, k) => ({ start, length: (starts[k + 1] ?? labels.length) - start }));
  const option = categoryAxis('', labels, Math.max(4, Math.floor((width - AXIS_WIDTH) / runs.length / 6)));
  const middles = new Set(runs.map(({ start, length }) => start + Math.floor((length - 1) / 2)));
  return {
    ...option,
    position: 'top',
    axisLine: { show: false },
    axisPointer: { show: false },
    axisLabel: { ...option.axisLabel, color: INK, fontWeight: 600, hideOverlap: true, interval: (k) => middles.has(k) },
    splitLine: { show: true, interval: (k) => starts.includes(k), lineStyle: { color: '#9aa5b1' } },
    z: 4,
  };
}

function measureAxis(chart: SeriesChart): YAXisComponentOption {
  const { scale, series, categories } = chart;
  const option = valueAxis(titleOf(chart));
  if (scale === 'log') return { ...option, type: 'log' };
  if (series.some(({ mark }) => mark === 'strand')) return { ...option, scale: true };
  if (!scale) {
    // A sliver below zero does not earn a whole division of the axis.
    const below = largest(categories.map((_, k) => sum(series.map(({ values }) => Math.min(0, values[k] ?? 0)))));
    const sliver = below > 0 && below < 0.03 * largest(series.flatMap(({ values }) => values));
    return sliver ? { ...option, min: -below, axisLabel: { ...option.axisLabel, showMinLabel: false } } : option;
  }
  const span = scale.max - scale.min || Math.abs(scale.max) || 1;
  const step = 10 ** Math.floor(Math.log10(span / 2));
  const min = scale.min === 0 ? 0 : step * Math.floor(scale.min / step - 0.1);
  const max = step * Math.ceil(scale.max / step + 0.1);
  return { ...option, min, max, axisLabel: { ...option.axisLabel, showMinLabel: min === 0, showMaxLabel: false } };
}

function tipAt({ axis, categories, bands, series, unit, digits, clock }: SeriesChart, at: number): Tip {
  const entries = series.flatMap((one) => (one.values[at] === null ? [] : { ...one, value: one.values[at] }));
  const [stacked, lines] = [entries.filter(stacks), entries.filter((one) => !stacks(one))];
  const total = { name: 'Total', text: amount(sum(stacked.map(({ value }) => value)), unit, digits) };
  const plain = lines.filter(({ mark }) => mark !== 'strand');
  return {
    title: `${bands ? `${bands.labels[at]}, ` : ''}${clock ? '' : `${axis} `}${categories[at]}`,
    lines: [
      ...plain.map(({ name, colour, value }) => ({ name, colour, text: amount(value, unit, digits) })),
      ...amountLines(
        lines.filter(({ mark }) => mark === 'strand'),
        unit,
        digits,
      ),
      ...amountLines(stacked.toReversed(), unit, digits),
      ...(stacked.length > 1 && lines.length === 0 ? [total] : []),
    ],
  };
}

function dataOf({ axis, categories, bands, series, unit }: SeriesChart): Rows {
  return {
    headings: [...(bands ? [bands.axis] : []), axis, ...series.map(({ name }) => `${name} (${unit})`)],
    rows: categories.map((label, k) => [
      ...(bands ? [bands.labels[k]] : []),
      label,
      ...series.map(({ values }) => values[k]),
    ]),
  };
}

export function drawSeries(chart: SeriesChart, width: number): Drawing {
  const { series, bands, scale } = chart;
  const key = legendOf(
    series.map((one) => ({ ...one, icon: ICONS[one.mark], hidden: one.mark === 'strand' })),
    width,
  );
  const x = mainAxis(chart, width);
  return {
    height: (width < NARROW ? 260 : 300) + (bands ? 24 : 0) + x.extra + key.height,
    data: dataOf(chart),
    option: {
      grid: gridAbove(key.height),
      legend: key.legend,
      tooltip: tooltipOf('axis', ({ dataIndex }) => tipAt(chart, dataIndex)),
      xAxis: [x.option, ...(bands ? [bandAxis(bands.labels, width)] : [])],
      yAxis: measureAxis(chart),
      series: series.flatMap((one, index) => seriesOptions(one, index, scale === 'log')),
    },
  };
}
