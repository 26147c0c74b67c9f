import type { EChartsOption } from 'echarts';
import type { Chart } from '../src/chart.ts';
import { INK } from '../src/palette.ts';
import { drawBars } from './bars-chart.ts';
import { drawBoxes } from './box-chart.ts';
import type { Drawing } from './drawing.ts';
import { FONT } from './layout.ts';
import { init } from './library.ts';
import { drawMap } from './map-chart.ts';
import { drawScatter } from './scatter-chart.ts';
import { drawSeries } from './series-chart.ts';
import { drawTimeline } from './timeline-chart.ts';
import { drawTree } from './tree-chart.ts';

export function drawingOf(chart: Chart, width: number): Drawing {
  switch (chart.kind) {
    case 'series':
      return drawSeries(chart, width);
    case 'bars':
      return drawBars(chart, width);
    case 'tree':
      return drawTree(chart, width);
    case 'map':
      return drawMap(chart, width);
    case 'timeline':
      return drawTimeline(chart, width);
    case 'boxes':
      return drawBoxes(chart, width);
    case 'scatter':
      return drawScatter(chart, width);
  }
}

export type Canvas = ReturnType<typeof init>;

export function paint(holder: HTMLElement, { option, height }: Drawing, width: number): Canvas {
  const canvas = init(holder, null, { renderer: 'svg', width, height });
  const common: EChartsOption = {
    animation: false,
    backgroundColor: '#fff',
    textStyle: { fontFamily: FONT, color: INK },
  };
  canvas.setOption({ ...common, ...option });
  return canvas;
}
