import type { TooltipComponentOption } from 'echarts';
import type { Named } from '../src/chart.ts';
import { formatNumber, sum } from '../src/numbers.ts';
import { element } from './dom.ts';

const MOST_LINES = 14;

export interface Line {
  name: string;
  colour?: string;
  text: string;
}

export interface Tip {
  title: string;
  lines: Line[];
}

export interface Pointed {
  seriesIndex: number;
  dataIndex: number;
}

export function amount(value: number, unit: string, digits = 4): string {
  return `${formatNumber(value, digits)} ${unit}`;
}

/** The amounts that are not zero, in the order given; of many, the largest and the sum of the rest. */
export function amountLines(entries: (Named & { value: number })[], unit: string, digits?: number): Line[] {
  const bySize = entries.filter(({ value }) => value !== 0).sort((a, b) => Math.abs(b.value) - Math.abs(a.value));
  const rest = bySize.length > MOST_LINES + 1 ? bySize.splice(MOST_LINES) : [];
  const lines = entries
    .filter((entry) => bySize.includes(entry))
    .map(({ name, colour, value }) => ({ name, colour, text: amount(value, unit, digits) }));
  const others = { name: `${rest.length} others`, text: amount(sum(rest.map(({ value }) => value)), unit, digits) };
  return rest.length > 0 ? [...lines, others] : lines;
}

function lineElement({ name, colour, text }: Line): HTMLElement {
  const swatch = element('i', 'swatch');
  swatch.style.background = colour ?? 'none';
  return element('div', '', element('span', '', ...(colour ? [swatch] : []), name), element('b', '', text));
}

/** Built from elements, since ECharts would take a string for HTML. */
export function tooltipOf(trigger: 'axis' | 'item', tipAt: (pointed: Pointed) => Tip): TooltipComponentOption {
  return {
    trigger,
    confine: true,
    transitionDuration: 0,
    borderColor: '#cfd6dd',
    axisPointer: { type: 'shadow' },
    formatter: (params) => {
      const [{ seriesIndex = 0, dataIndex }] = [params].flat();
      const { title, lines } = tipAt({ seriesIndex, dataIndex });
      return element('div', 'tip', element('h4', '', title), ...lines.map(lineElement));
    },
  };
}
