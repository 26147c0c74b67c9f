import type { Result } from '@centrecut/program';
import { figureOf, type Section } from '../content.ts';
import { counted, formatNumber } from '../numbers.ts';
import { BLUE } from '../palette.ts';
import { OWN_UNITS } from '../units.ts';

const MOST_BARS = 20;
const MOST_ROWS = 5000;
const NEGLIGIBLE = 1e-9;

/** The plan of a program that has no energy meaning. */
export function variableParts({ objective, solution }: Result, firm: boolean): Section['parts'] {
  if (objective === null) return [];
  const chosen = Object.entries(solution).filter(([, value]) => Math.abs(value) > NEGLIGIBLE);
  const bySize = chosen.toSorted(([, a], [, b]) => Math.abs(b) - Math.abs(a));
  const cut = chosen.length > MOST_ROWS;
  const table = {
    title: 'Strategic variables',
    note: cut
      ? `The ${formatNumber(MOST_ROWS)} largest of ${formatNumber(chosen.length)}; solution.csv has them all.`
      : chosen.length === 0
        ? 'All are zero.'
        : 'Those that are not listed are zero.',
    headings: ['Variable', 'Value'],
    numeric: [1],
    rows: (cut ? bySize.slice(0, MOST_ROWS) : chosen).map(([name, value]) => [name, formatNumber(value)]),
  };
  if (chosen.length === 0) return [table];
  const bars = bySize.slice(0, MOST_BARS).map(([name, value]) => ({ name, value, colour: BLUE }));
  const note =
    chosen.length > MOST_BARS ? `The ${MOST_BARS} largest of ${counted(chosen.length, 'variable')}.` : undefined;
  const caption = { id: 'plan', title: firm ? 'What to decide now' : 'The best plan so far', note };
  return [figureOf(caption, { kind: 'bars', axis: 'Variable', quantity: 'Value', unit: OWN_UNITS, bars }), table];
}
