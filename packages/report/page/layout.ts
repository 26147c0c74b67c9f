// ECharts is given indices in place of users' names, and functions that look the names up: it uses names as object
// keys, merges equal ones, and reads braces in them as templates.
import type { GridComponentOption, LegendComponentOption } from 'echarts';
import type { Measure, Named } from '../src/chart.ts';
import { formatNumber } from '../src/numbers.ts';

/** Without quotes, which ECharts writes unescaped into a saved picture's attributes. */
export const FONT = 'system-ui, Segoe UI, Helvetica, Arial, sans-serif';
export const MUTED = '#55626f';
export const RULE = '#e3e7eb';
export const NARROW = 480;

const LEGEND = { itemWidth: 12, itemHeight: 12, itemGap: 10, padding: 2 };
const LONGEST_LABEL = 32;

const ruler = document.createElement('canvas').getContext('2d');
if (ruler) ruler.font = `12px ${FONT}`;

export function textWidth(text: string): number {
  return ruler?.measureText(text).width ?? 7 * text.length;
}

export function shortened(text: string, length = LONGEST_LABEL): string {
  const letters = Array.from(text.replace(/\s+/g, ' '));
  return letters.length > length ? `${letters.slice(0, length - 1).join('')}…` : letters.join('');
}

export function indices(items: unknown[]): string[] {
  return items.map((_, index) => String(index));
}

export function titleOf({ quantity, unit }: Measure): string {
  return `${quantity} (${unit})`;
}

/** The legend of the series that are named by their index in `entries`, and the height that it needs. */
export function legendOf(
  entries: (Named & { icon?: string; hidden?: boolean })[],
  width: number,
): { legend: LegendComponentOption; height: number } {
  const data = entries.flatMap(({ icon = 'roundRect', colour, hidden }, index) =>
    hidden ? [] : { name: String(index), icon, itemStyle: { color: colour, opacity: 1, borderWidth: 0 } },
  );
  const formatter = (index: string): string => shortened(entries[Number(index)].name);
  let [lines, used] = [0, Infinity];
  for (const { name } of data) {
    const needed = LEGEND.itemWidth + 5 + textWidth(formatter(name));
    if (used + needed > width - 12) [lines, used] = [lines + 1, 0];
    used += needed + LEGEND.itemGap;
  }
  const legend = { ...LEGEND, data, formatter, left: 0, bottom: 0, textStyle: { color: MUTED } };
  return { legend, height: lines * (LEGEND.itemHeight + LEGEND.itemGap) + 4 };
}

/** A grid that holds its axes' labels and names. */
export function gridAbove(bottom: number, right = 12): GridComponentOption {
  return { left: 4, right, top: 10, bottom: bottom + 4, outerBoundsMode: 'same', outerBoundsContain: 'all' };
}

function namedAxis(name: string) {
  return { name, nameLocation: 'middle', nameGap: 26, nameTextStyle: { color: MUTED } } as const;
}

function tick(value: number): string {
  return Math.abs(value) >= 1e9 ? Number(value.toPrecision(9)).toExponential() : formatNumber(value, 9);
}

export function valueAxis(name: string) {
  return {
    ...namedAxis(name),
    type: 'value',
    axisLine: { show: false },
    axisTick: { show: false },
    axisLabel: { color: MUTED, formatter: tick, hideOverlap: true },
    splitLine: { lineStyle: { color: RULE } },
  } as const;
}

export function categoryAxis(name: string, labels: string[], length?: number) {
  return {
    ...namedAxis(name),
    type: 'category' as const,
    data: indices(labels),
    axisLine: { lineStyle: { color: '#9aa5b1' } },
    axisTick: { show: false },
    axisLabel: { color: MUTED, formatter: (index: string) => shortened(labels[Number(index)], length) },
  };
}

/** Names down the left side, taking no more than two fifths of the width. */
export function rowAxis(labels: string[], width: number) {
  const axis = categoryAxis('', labels, Math.min(48, Math.floor((0.4 * width) / 6.2)));
  return { ...axis, inverse: true, axisLabel: { ...axis.axisLabel, interval: 0 } };
}
