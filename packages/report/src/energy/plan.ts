import type { Summary } from '@centrecut/energy';
import type { Figure, Series } from '../chart.ts';
import type { Caption } from '../content.ts';
import { Palette } from '../palette.ts';
import { stackFigure, type StackStyle } from '../stacks.ts';
import { Futures, type Outlook } from './futures.ts';
import type { Totals } from './totals.ts';

export const SCENARIO = 'Scenario';

/** What every figure of an energy plan is made from. */
export interface Plan {
  summary: Summary;
  futures: Futures;
  palette: Palette;
}

export function planOf(summary: Summary): Plan {
  const { capacities, builds, energy, emissions, costs, links, dispatch } = summary;
  const groups = new Set<string>();
  for (const rows of [capacities, builds, energy, emissions, costs, links, ...dispatch.map(({ series }) => series)]) {
    for (const { group } of rows) groups.add(group);
  }
  for (const other of ['', 'demand']) groups.delete(other);
  return { summary, futures: new Futures(summary.nodes), palette: new Palette([...groups, 'link losses']) };
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

interface PeriodStyle extends Pick<StackStyle, 'quantity' | 'ladder' | 'mark'> {
  /** @defaultValue those that operate */
  years?: number[];
  lines?: (outlook: Outlook) => Series[];
}

/** Stacks by period: their expected value, and each scenario's. */
export function periodFigure(
  { futures, palette }: Plan,
  caption: Caption,
  totals: Totals,
  style: PeriodStyle,
): Figure[] {
  const { years = futures.operatingYears, lines } = style;
  const views = futures.outlooks.map((outlook) => ({
    choice: [outlook.label],
    categories: years.map(String),
    columns: years.map((year) => totals.inYear(outlook, year)),
    lines: lines?.(outlook),
  }));
  return stackFigure({ half: true, ...caption }, { axis: 'Year', palette, ...style }, [SCENARIO], views);
}
