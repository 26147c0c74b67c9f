import type { TechnologyGroup } from '@centrecut/analysis';
import { ENERGY, POWER, type Ladder } from '../units.ts';
import { technologyWords } from '../words.ts';

/** Amounts that can share an axis. */
export interface Family<Row> {
  label: string;
  quantity: string;
  ladder: Ladder;
  rows: Row[];
}

function familyOf({ kind, carrier, unit }: TechnologyGroup): Omit<Family<never>, 'rows'> {
  if (unit === 'count') return { label: 'retrofits and abandonments', quantity: 'Decisions', ladder: ['number'] };
  if (unit === 'MWh') return { label: `${carrier} storage`, quantity: 'New capacity', ladder: ENERGY };
  return { label: kind === 'link' ? `${carrier} links` : carrier, quantity: 'New capacity', ladder: POWER };
}

/** A yes/no decision is named with its kind, since a field can be retrofitted or abandoned. */
export function groupName({ group, kind, unit }: TechnologyGroup): string {
  if (unit !== 'count') return technologyWords(group);
  return `${group === 'field' ? 'fields' : group}, ${kind === 'abandon' ? 'abandoned' : 'retrofitted'}`;
}

/** Those with the most groups first, which is usually the main carrier's plant. */
export function familiesOf<Row extends TechnologyGroup>(rows: Row[]): Family<Row>[] {
  const families = new Map<string, Family<Row>>();
  for (const row of rows) {
    const { label, ...measure } = familyOf(row);
    const family = families.get(label) ?? { label, ...measure, rows: [] };
    family.rows.push(row);
    families.set(label, family);
  }
  const size = ({ rows: own }: Family<Row>): number => new Set(own.map(groupName)).size;
  return [...families.values()].sort((a, b) => size(b) - size(a));
}
