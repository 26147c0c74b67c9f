import type { Table } from '../content.ts';
import { formatNumber } from '../numbers.ts';
import { POWER, scaleFor } from '../units.ts';
import { expected } from './futures.ts';
import type { Plan } from './plan.ts';

export function commitmentTables({ summary: { commitment = [] }, futures, technologyOf }: Plan): Table[] {
  const years = futures.operatingYears;
  const rows = [...new Set(commitment.map(technologyOf))].flatMap((name) => {
    const own = years.map((year) => commitment.filter((row) => row.year === year && technologyOf(row) === name));
    const line = (field: 'online' | 'started', figure: string, per: string): string[] => {
      const values = own.map((inYear) => expected(inYear, (row) => row[field]));
      const { unit, of } = scaleFor(POWER, values);
      return [figure, unit + per, ...values.map((value) => (value === null ? '' : formatNumber(of(value), 3)))];
    };
    return [
      [name, ...line('online', 'Mean capacity online', '')],
      ['', ...line('started', 'Capacity started', '/year')],
    ];
  });
  const note = 'The fleets that have a minimum load. Starts are counted where they have a cost.';
  const headings = ['Technology', 'Figure', 'Unit', ...years.map(String)];
  return rows.length > 0
    ? [{ title: 'Unit commitment', note, headings, numeric: years.map((_, k) => k + 3), rows }]
    : [];
}
