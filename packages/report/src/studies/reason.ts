import type { PartOfDifference } from '@centrecut/analysis';
import { figureOf, type Section } from '../content.ts';
import { PARTS } from '../energy/cost-parts.ts';
import { largest, sum } from '../numbers.ts';
import { INK } from '../palette.ts';
import { scaleFor, type Ladder } from '../units.ts';

/** A part that differs by less than this share of the largest difference is left out. */
const TRACE = 1e-4;

/** Which parts of the cost make up a study's figure. */
export function reasonSections(
  figure: string,
  plan: string,
  ladder: Ladder,
  parts: PartOfDifference[] = [],
): Section[] {
  const differences = parts.map(({ part, simple, stochastic }) => ({ part, value: simple - stochastic }));
  const values = differences.map(({ value }) => value);
  if (largest(values) === 0) return [];
  const { unit, of } = scaleFor(ladder, values);
  const bars = differences
    .filter(({ value }) => Math.abs(value) > TRACE * largest(values))
    .sort((a, b) => b.value - a.value)
    .map(({ part, value }) => ({ name: PARTS[part][0], colour: PARTS[part][1], value: of(value) }));
  const note = `What ${plan} costs more than the stochastic plan. Below zero: what it saves.`;
  const total = { name: figure, colour: INK, value: of(sum(values)) };
  const chart = { kind: 'bars' as const, axis: 'Part', quantity: 'Difference', unit, bars: [...bars, total] };
  return [{ title: 'Why', parts: [figureOf({ id: 'reason', title: `What ${figure} is made of`, note }, chart)] }];
}
