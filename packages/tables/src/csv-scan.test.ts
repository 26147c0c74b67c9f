import { parse } from 'csv-parse/sync';
import { describe, expect, it } from 'vitest';
import { draws } from '../../../test/support/draws.ts';
import { scanPlainCsv } from './csv-scan.ts';
import { NumberReader } from './numbers.ts';

function scanned(text, separator) {
  const rows = [];
  return scanPlainCsv(text, separator, (cells) => rows.push(cells)) ? rows : undefined;
}

function randomCsv(seed) {
  const { below, pick, some } = draws(seed);
  const digits = (most) => some(most, () => pick('0001234567899')).join('');
  const number = () =>
    pick(['', '', '-', '+']) + digits(pick([1, 3, 9])) + (below(3) ? `.${digits(pick([3, 12]))}` : '');
  const oddity = () =>
    pick(['', ' ', '-', '.', '1.', '.5', '-0', '1e3', '1.2.3', ' 7 ', 'Ørland', '"a b"', '"2.5"', '""']);
  const cell = () => (below(300) ? (below(4) ? number() : oddity()) : pick(['"a""b"', '"1\n2"', '5"']));
  const separator = pick(';\t|,');
  const text = some(6, () => some(6, cell).join(separator)).join('\n') + pick(['', '\n']);
  return { text, separator };
}

describe('scanPlainCsv', () => {
  it('gives the cells that a full parser gives, or gives up', () => {
    let [compared, numbers] = [0, 0];
    for (let seed = 1; seed <= 2000; seed++) {
      const { text, separator } = randomCsv(seed);
      const rows = scanned(text, separator);
      if (!rows) continue;
      const expected = parse(text, { delimiter: separator, record_delimiter: '\n', relax_column_count: true });
      const filled = (all) =>
        all.map((cells) => cells.map((cell) => `${cell}`.trim())).filter((cells) => cells.join(''));
      expect(filled(rows), `seed ${seed}`).toEqual(filled(expected));
      compared++;
      numbers += rows.flat().filter((cell) => typeof cell === 'number').length;
    }
    expect(compared).toBeGreaterThan(1800);
    expect(numbers).toBeGreaterThan(5000);
  });

  it('changes nothing in how a table’s numbers are read', () => {
    for (let seed = 1; seed <= 2000; seed++) {
      const { text, separator } = randomCsv(seed);
      const cells = [...(scanned(text, separator)?.flat() ?? []), ...(seed % 2 ? ['1,5'] : [])];
      const read = (all) => {
        const reader = new NumberReader({ file: 'f', separator, rows: [{ number: 1, cells: all }] });
        return all.map((cell) => reader.read(cell));
      };
      expect(read(cells), `seed ${seed}`).toEqual(read(cells.map(String)));
    }
  });

  it('leaves as text what a number would change, or could be read in two ways', () => {
    const kept = ['007', '1.50', '1.234', '-0', '0.0000001', '12345678901234567'];
    expect(scanned([...kept, '0.234', '-12.5'].join(';'), ';')).toEqual([[...kept, 0.234, -12.5]]);
  });
});
