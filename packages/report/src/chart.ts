// What the page's script draws: plain JSON, in the units that are shown.

export interface Measure {
  quantity: string;
  unit: string;
}

export interface Named {
  name: string;
  colour: string;
}

export interface Series extends Named {
  /** Bars and areas stack; lines do not. A `strand` is one of many lines, and stays out of the legend. */
  mark: 'bar' | 'area' | 'line' | 'dashed' | 'strand';
  values: (number | null)[];
}

/** Series over categories: periods, branches, regions, hours, iterations. */
export interface SeriesChart extends Measure {
  kind: 'series';
  axis: string;
  categories: string[];
  /** The categories are times, as `2019-01-14 08:00`. */
  clock?: boolean;
  /** Label only every so many categories. */
  labelEvery?: number;
  /** A second level over the categories, with one label for each: a branch's year, an hour's season. */
  bands?: { axis: string; labels: string[] };
  series: Series[];
  scale?: 'log' | { min: number; max: number };
  /** Significant digits in tooltips. */
  digits?: number;
}

export interface Bar extends Named {
  value: number | null;
  /** Where the true value is proven to lie; null for an end that is open. */
  interval?: { low: number | null; high: number | null };
}

export interface BarsChart extends Measure {
  kind: 'bars';
  axis: string;
  bars: Bar[];
}

export interface TreeChart {
  kind: 'tree';
  /** The headings of each node's `values`, with their units. */
  facts: string[];
  /** Parents first; `parent` is an index, and -1 at the root. */
  nodes: {
    name: string;
    branch: string;
    parent: number;
    year: number;
    probability: number;
    values: (number | null)[];
  }[];
}

export interface Extent {
  west: number;
  east: number;
  south: number;
  north: number;
}

export interface MapChart {
  kind: 'map';
  unit: string;
  extent: Extent;
  /** The values of the largest pie and the widest link, so that all views share one scale. */
  largest: { region: number; link: number };
  technologies: Named[];
  /** `values` has one for each technology. */
  regions: { name: string; longitude: number; latitude: number; values: number[] }[];
  networks: Named[];
  /** `from`, `to` and `network` are indices. */
  links: { from: number; to: number; network: number; value: number }[];
}

export interface TimelineChart {
  kind: 'timeline';
  /** The first year of each period, and then the horizon. */
  years: number[];
  states: Named[];
  /** `shares[period][state]` is the probability of that state. */
  assets: { name: string; shares: number[][] }[];
}

export interface BoxChart extends Measure {
  kind: 'boxes';
  axis: string;
  boxes: (Named & { values: number[] })[];
}

export interface ScatterChart {
  kind: 'scatter';
  x: string;
  y: string;
  /** Of both axes. */
  unit: string;
  series: (Named & { points: [x: number, y: number][] })[];
}

export type Chart = SeriesChart | BarsChart | TreeChart | MapChart | TimelineChart | BoxChart | ScatterChart;

export interface View {
  /** One option for each of the figure's selectors. */
  choice: string[];
  chart: Chart;
}

export interface Figure {
  id: string;
  title: string;
  note?: string;
  /** Half the page's width, where there is room. */
  half?: boolean;
  /** Selectors with the same label move together across the page. */
  selectors: string[];
  views: View[];
  /** The view shown first. @defaultValue 0 */
  start?: number;
}

/** Longitude and latitude in degrees. */
export type Ring = [number, number][];

export interface PageData {
  name: string;
  figures: Figure[];
  land: Ring[];
}
