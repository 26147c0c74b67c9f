import { randomBytes } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { type TestCell, xlsx } from '../../../test/support/xlsx.ts';
import { gridOf } from './read-grid.ts';
import { Workbook } from './workbook.ts';

const open = (bytes: Uint8Array) => new Workbook(bytes, 'f.xlsx');
const cellsOf = (row: TestCell[], parts = {}) => open(xlsx({ S: [row] }, parts)).sheet('S').rows[0].cells;

describe('a workbook', () => {
  it('keeps row numbers, and finds a sheet in any letter case', () => {
    const book = open(xlsx({ 'Power lines': [[], [undefined, ' a & b ', 1.5], [], ['c']] }));
    expect(book.sheet('powerlines').rows).toEqual([
      { number: 2, cells: ['', 'a & b', 1.5] },
      { number: 4, cells: ['c'] },
    ]);
    expect(() => book.sheet('Power lnes')).toThrow(/no sheet "Power lnes". Did you mean "Power lines"/);
  });

  it('joins formatted text, and reads flags and the results of formulas', () => {
    const strings = '<sst><si><r><t>CO</t></r><r><t>2</t></r><rPh><t>x</t></rPh></si></sst>';
    const row = [
      { attributes: 't="s"', content: '<v>0</v>' },
      { attributes: 't="b"', content: '<v>1</v>' },
      { attributes: 'r="D1"', content: '<f>1+1</f><v>2</v>' },
    ];
    expect(cellsOf(row, { 'xl/sharedStrings.xml': strings })).toEqual(['CO2', 'true', '', 2]);
  });

  it('does not take an error, or a formula that was never computed, for a blank', () => {
    const row = [
      { attributes: 't="e"', content: '<v>#N/A</v>' },
      { attributes: '', content: '<f>A1*2</f><v></v>' },
    ];
    expect(cellsOf(row)).toEqual(['#N/A', expect.stringMatching(/^#FORMULA/)]);
  });

  it('tells dates from numbers by their style', () => {
    const formats =
      '<numFmts><numFmt numFmtId="164" formatCode="dd/mm/yyyy\\ hh:mm"/><numFmt numFmtId="165" formatCode="0.0 &quot;MWh&quot;"/></numFmts>';
    const styles = `<styleSheet>${formats}<cellXfs><xf numFmtId="164"/><xf numFmtId="165"/></cellXfs></styleSheet>`;
    const row = [0, 1].map((style) => ({ attributes: `s="${style}"`, content: '<v>42005.041666666</v>' }));
    expect(cellsOf(row, { 'xl/styles.xml': styles })).toEqual(['2015-01-01 01:00:00', 42005.041666666]);
  });

  it('passes over a sheet of notes, but does not choose between tables', () => {
    expect(gridOf(open(xlsx({ Notes: [['Read me']], Data: [['a', 'b']] }))).sheet).toBe('Data');
    expect(() => gridOf(open(xlsx({ A: [['a', 'b']], B: [['a', 'b']] })))).toThrow(/several sheets \(A, B\)/);
  });

  it('refuses what is cut short or is an old workbook', () => {
    expect(() => open(xlsx({ S: [['a']] }).subarray(0, 200))).toThrow(/f.xlsx: is damaged/);
    expect(() => open(Uint8Array.of(0xd0, 0xcf, 0x11, 0xe0))).toThrow(/old .xls workbook/);
  });

  it('refuses a part that would unpack beyond the limit', () => {
    const bytes = Buffer.from(xlsx({ S: [[randomBytes(5e5).toString('hex')]] }));
    bytes.writeUInt32LE(4.1e8, bytes.lastIndexOf('PK\x01\x02') + 24);
    expect(() => open(bytes).sheet('S')).toThrow(/unpacks to more than the limit of 400 MB/);
  });

  it('refuses a few cells that span too many', () => {
    const rows = Array.from({ length: 4000 }, () => [{ attributes: 'r="XFD1"', content: '<v>1</v>' }]);
    expect(() => open(xlsx({ S: rows })).sheet('S')).toThrow(/exceeds the limit/);
  });
});
