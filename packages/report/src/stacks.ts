import type { Bar, Figure, Series, SeriesChart, View } from './chart.ts';
import type { Caption } from './content.ts';
import { largest, sum } from './numbers.ts';
import type { Colouring } from './palette.ts';
import { scaleFor, type Ladder } from './units.ts';

/** A series that stays under this share of the tallest stack is left out: it is the residue of a gap, not a choice. */
const INVISIBLE = 1e-5;

/** One view of a figure of stacks, in the ladder's first unit. */
export interface Stacks extends Pick<SeriesChart, 'categories' | 'bands' | 'clock' | 'labelEvery'> {
  choice: string[];
  /** For each category, the amounts by name. */
  columns: ReadonlyMap<string, number>[];
  /** Drawn over the stacks. */
  lines?: Series[];
}

export interface StackStyle {
  axis: string;
  quantity: string;
  ladder: Ladder;
  palette: Colouring;
  /** @defaultValue 'bar' */
  mark?: Series['mark'];
}

/** One stack shows no numbers and no trend, so its parts become bars, the largest first. */
export function unstacked(figure: Figure, axis: string): Figure {
  const views = figure.views.map(({ choice, chart }): View => {
    if (chart.kind !== 'series') return { choice, chart };
    const barsOf = (stacked: boolean): Bar[] =>
      chart.series
        .filter(({ mark }) => (mark === 'bar') === stacked)
        .map(({ name, colour, values: [value] }) => ({ name, colour, value }));
    const bars = [...barsOf(true).sort((a, b) => (b.value ?? 0) - (a.value ?? 0)), ...barsOf(false)];
    return { choice, chart: { kind: 'bars', axis, quantity: chart.quantity, unit: chart.unit, bars } };
  });
  return { ...figure, views };
}

/** A figure whose views share one unit; none if there is nothing to draw. */
export function stackFigure(caption: Caption, style: StackStyle, selectors: string[], views: Stacks[]): Figure[] {
  const { axis, quantity, ladder, palette, mark = 'bar' } = style;
  const heightOf = ({ columns, lines = [] }: Stacks): number =>
    largest([
      ...columns.map((column) => sum([...column.values()].map(Math.abs))),
      ...lines.map(({ values }) => largest(values)),
    ]);
  const heights = views.map(heightOf);
  if (largest(heights) === 0) return [];
  const { unit, of } = scaleFor(ladder, heights, 5);
  const charts = views.map(({ choice, columns, lines = [], ...frame }, k) => {
    const stacked = palette
      .ordered(columns.flatMap((column) => [...column.keys()]))
      .map((name) => ({
        name,
        colour: palette.colour(name),
        mark,
        values: columns.map((column) => column.get(name) ?? 0),
      }))
      .filter(({ values }) => largest(values) > INVISIBLE * heights[k]);
    const series = [...stacked, ...lines].map((one) => ({
      ...one,
      values: one.values.map((value) => (value === null ? null : of(value))),
    }));
    return { choice, chart: { kind: 'series' as const, axis, ...frame, quantity, unit, series } };
  });
  return [{ ...caption, selectors, views: charts }];
}
