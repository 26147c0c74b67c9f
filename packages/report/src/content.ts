import type { Chart, Figure, Ring } from './chart.ts';

/** A longer table scrolls, and gets a box to filter it. */
export const SHORT_TABLE = 30;

export interface Table {
  title: string;
  note?: string;
  /** None for a list of statements, each with its subject. */
  headings: string[];
  /** The columns that hold numbers. */
  numeric: number[];
  rows: string[][];
  /** A swatch for each row. */
  colours?: string[];
  /** The row that adds up those above it. */
  total?: number;
}

export interface Section {
  title: string;
  parts: (Figure | Table)[];
}

export interface Tile {
  label: string;
  value: string;
  unit?: string;
  detail?: string;
}

/** All that a report says, in the order in which it says it. */
export interface Content {
  name: string;
  /** What kind of report this is. */
  kicker: string;
  description?: string;
  verdict: { tone: 'good' | 'warning' | 'bad'; text: string };
  /** What a reader must know before trusting the figures. */
  cautions: string[];
  tiles: Tile[];
  /** Those without parts are left out. */
  sections: Section[];
  land?: Ring[];
}

export type Caption = Pick<Figure, 'id' | 'title' | 'note' | 'half'>;

export function figureOf(caption: Caption, chart: Chart): Figure {
  return { ...caption, selectors: [], views: [{ choice: [], chart }] };
}

/** Words alone, where a reader would look for a figure. */
export function remark(title: string, note: string): Table {
  return { title, note, headings: [], numeric: [], rows: [] };
}

export function isFigure(part: Figure | Table): part is Figure {
  return 'views' in part;
}
