import type { Interval, Sign } from '@centrecut/analysis';
import type { Bar, Figure } from '../chart.ts';
import { figureOf, type Caption, type Content, type Table, type Tile } from '../content.ts';
import { formatBound, formatNumber, formatPercent } from '../numbers.ts';
import { BLUE, GREEN } from '../palette.ts';
import { OWN_UNITS, scaleFor, type Ladder, type Scale } from '../units.ts';

export type Findings = Pick<Content, 'kicker' | 'tiles' | 'sections'> & Partial<Pick<Content, 'verdict'>>;

/** A study's own note on its sign begins so too, and need not repeat the verdict. */
export const TOO_WIDE = 'The gap is too wide to tell';

/** A study's figure, with what the solves' bounds prove about it. */
export interface Proven {
  name: string;
  value: number | null;
  interval: Interval;
}

export interface Term extends Proven {
  meaning: string;
}

/** What a study that subtracts one optimum from another has found. */
export interface Difference {
  title: string;
  difference: Term;
  terms: Term[];
  sign: Sign;
  /** Of SP, in percent. */
  percent: number | null;
  /** What to conclude from each sign that can be told. */
  conclusions: Record<'positive' | 'zero', string>;
}

export function shown(value: number | null, { of }: Scale, digits = 7): string {
  return value === null ? 'none' : formatNumber(of(value), digits);
}

export function provenFigure(
  caption: Caption,
  axis: string,
  quantity: string,
  ladder: Ladder,
  rows: Proven[],
  colour = BLUE,
): Figure {
  const { unit, of } = scaleFor(
    ladder,
    rows.flatMap(({ value, interval }) => [value, interval.lower, interval.upper]),
  );
  const scaled = (value: number | null): number | null => (value === null ? null : of(value));
  const bars = rows.map(({ name, value, interval: { lower, upper } }): Bar => {
    const interval = lower === null && upper === null ? undefined : { low: scaled(lower), high: scaled(upper) };
    return { name, colour, value: scaled(value), interval };
  });
  return figureOf(caption, { kind: 'bars', axis, quantity, unit, bars });
}

function intervalText({ lower, upper }: Interval, scale: Scale): string {
  const end = (value: number, side: keyof Interval): string => formatBound(scale.of(value), side, 7);
  if (lower === null) return upper === null ? 'nothing proven' : `at most ${end(upper, 'upper')}`;
  if (upper === null) return `at least ${end(lower, 'lower')}`;
  return scale.of(lower) === scale.of(upper) ? shown(lower, scale) : `${end(lower, 'lower')} to ${end(upper, 'upper')}`;
}

export function termTile({ name, value, meaning }: Term, ladder: Ladder): Tile {
  const scale = scaleFor(ladder, [value], 1);
  const priced = scale.unit !== OWN_UNITS;
  const unit = priced && value !== null ? scale.unit : undefined;
  return { label: name, value: shown(value, scale, priced ? 4 : 7), unit, detail: meaning };
}

export function provenTable(title: string, heading: string, ladder: Ladder, rows: Proven[]): Table {
  const line = ({ name, value, interval }: Proven): string[] => {
    const scale = scaleFor(ladder, [value, interval.lower, interval.upper], 1);
    return [name, shown(value, scale), intervalText(interval, scale), scale.unit];
  };
  const note = 'Each solve stops at a gap, so the exact figure is only known to lie in its interval.';
  return {
    title,
    note,
    headings: [heading, 'Value', 'Proven interval', 'Unit'],
    numeric: [1, 2],
    rows: rows.map(line),
  };
}

function verdictOf({ difference, sign, percent, conclusions }: Difference): Findings['verdict'] {
  if (sign === 'infinite') {
    return {
      tone: 'warning',
      text: `${difference.name} has no finite value: a plan made for expected values cannot always be carried out.`,
    };
  }
  if (difference.value === null) return undefined;
  if (sign === 'unknown') {
    return {
      tone: 'warning',
      text: `${TOO_WIDE} ${difference.name} from zero. Run the study again with a smaller --gap.`,
    };
  }
  const share =
    sign === 'positive' && percent !== null
      ? ` ${difference.name} is ${formatPercent(Math.abs(percent) / 100)} of SP, the optimum under uncertainty.`
      : '';
  return { tone: 'good', text: conclusions[sign] + share };
}

export function differenceFindings(found: Difference, ladder: Ladder): Findings {
  const { title, difference, terms, sign } = found;
  const note = 'The whisker is the interval that the solves’ bounds prove.';
  const tile = termTile(difference, ladder);
  const figures = [
    provenFigure(
      { id: 'terms', title: 'The objectives compared', note, half: true },
      'Figure',
      'Objective',
      ladder,
      terms,
    ),
    provenFigure({ id: 'difference', title, note, half: true }, 'Figure', 'Difference', ladder, [difference], GREEN),
  ];
  const drawn = [terms.some(({ value }) => value !== null), difference.value !== null];
  return {
    kicker: title,
    verdict: verdictOf(found),
    tiles: [
      sign === 'infinite' ? { ...tile, value: 'infinite' } : tile,
      ...terms.map((term) => termTile(term, ladder)),
    ],
    sections: [
      {
        title: 'The figures',
        parts: [
          ...figures.filter((_, k) => drawn[k]),
          provenTable(
            'What is proven',
            'Figure',
            ladder,
            [...terms, difference].map((term) => ({ ...term, name: `${term.name}: ${term.meaning}` })),
          ),
        ],
      },
    ],
  };
}
