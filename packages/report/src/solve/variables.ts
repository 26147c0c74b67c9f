import type { Result } from '@centrecut/program';
import { figureOf, type Section } from '../content.ts';
import { counted, formatNumber } from '../numbers.ts';
import { BLUE } from '../palette.ts';
import { OWN_UNITS } from '../units.ts';

const MOST_BARS = 20;
const MOST_ROWS = 5000;
const NEGLIGIBLE = 1e-9;

/** The names that fit the table, largest first. An LP file may have millions, which are quicker to sift as numbers. */
function largest(names: string[], solution: Result['solution']): string[] {
  const sizes = new Float64Array(names.map((name) => Math.abs(solution[name])));
  const least = sizes.toSorted().at(-MOST_ROWS) ?? 0;
  return names
    .filter((_, k) => sizes[k] >= least)
    .sort((a, b) => Math.abs(solution[b]) - Math.abs(solution[a]))
    .slice(0, MOST_ROWS);
}

/** The plan of a program that has no energy meaning. */
export function variableParts({ objective, solution }: Result, firm: boolean): Section['parts'] {
  if (objective === null) return [];
  const chosen = Object.keys(solution).filter((name) => Math.abs(solution[name]) > NEGLIGIBLE);
  const bySize = largest(chosen, solution);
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
    rows: (cut ? bySize : chosen).map((name) => [name, formatNumber(solution[name])]),
  };
  if (chosen.length === 0) return [table];
  const bars = bySize.slice(0, MOST_BARS).map((name) => ({ name, value: solution[name], colour: BLUE }));
  const note =
    chosen.length > MOST_BARS ? `The ${MOST_BARS} largest of ${counted(chosen.length, 'variable')}.` : undefined;
  const caption = { id: 'plan', title: firm ? 'What to decide now' : 'The best plan so far', note };
  return [figureOf(caption, { kind: 'bars', axis: 'Variable', quantity: 'Value', unit: OWN_UNITS, bars }), table];
}
