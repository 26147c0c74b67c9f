import { describeProblem } from '@centrecut/program';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parseCsv } from './csv-in.ts';
import { toCsv } from './csv-out.ts';
import { Table } from './table.ts';

function read(text: string) {
  const table = new Table(parseCsv(text, 'f.csv'), { expect: ['name', 'capitalCost'] });
  const [name, cost] = [table.require('name'), table.require('capitalCost')];
  const rows = table.rows.map((row) => [table.text(row, name), table.number(row, cost)]);
  return { rows, problems: table.problems.map(describeProblem) };
}

describe('a CSV table', () => {
  it.each([
    ['commas', 'name,capitalCost\na,1234.5\nb,-0.25'],
    ['semicolons and decimal commas', 'name;capitalCost\na;1234,5\nb;-0,25\n'],
    ['semicolons and decimal points', 'name;capitalCost\na;1234.5\nb;-0.25\n'],
    ['tabs and decimal commas', 'name\tcapitalCost\na\t1234,5\nb\t-0,25\n'],
    ['quoted decimal commas', 'name,capitalCost\na,"1234,5"\nb,"-0,25"\n'],
    ['thousands points', 'name;capitalCost\na;1.234,5\nb;-0,250\n'],
    ['thousands commas', 'name,capitalCost\na,"1,234.5"\nb,-0.250\n'],
    ['thousands spaces and a typeset minus', 'name;capitalCost\na;1\u00a0234,5\nb;−0,25\n'],
    ['a currency format', 'name;capitalCost\na;1.234,50 €\nb;-€ 0,25\n'],
    ['Swiss apostrophes', "name;capitalCost\na;1'234.5\nb;-0.25\n"],
    ['exponents and per cent', 'name,capitalCost\na,1.2345E+03\nb,-25%\n'],
    ['headings as words, with a unit', ' NAME , Capital cost (EUR/MW) \n a , 1234.5 \nb,-0.25'],
    ['titles', 'Costs, by plant, 2024, draft\nName,costs.xlsx\n\nname,capitalCost\na,1234.5\nb,-0.25'],
    ['a title with commas above semicolons', 'Costs, 2024\nname;capitalCost\na;1234,5\nb;-0,25'],
    ['a row of units', 'name,capitalCost\n,EUR/MW\na,1234.5\nb,-0.25'],
    ['empty rows and columns', ',,,\n,name,capitalCost,\n\n,a,1234.5,\n   \n,b,-0.25,\n,,,\n'],
    ["Excel's sep= line", 'sep=;\nname;capitalCost\na;1234,5\nb;-0,25'],
    ['quotes after a space', '"name", "capitalCost"\n"a", "1234.5"\n"b", "-0.25"\n'],
    ['notes with other separators', 'name,capitalCost,note\na,1234.5,x; y\nb,-0.25,"z\nz; z"\n'],
  ])('may have %s', (_, text) => {
    expect(read(text)).toEqual({
      rows: [
        ['a', 1234.5],
        ['b', -0.25],
      ],
      problems: [],
    });
  });

  it('lets other numbers decide what 1.234 is', () => {
    expect(read('name;capitalCost\na;1.234\nb;2,5').rows[0]).toEqual(['a', 1234]);
    expect(read('name;capitalCost\na;1.234\nb;2.5').rows[0]).toEqual(['a', 1.234]);
    expect(read('name,capitalCost\na,1.234').rows[0]).toEqual(['a', 1.234]);
  });

  it.each([
    ['name;capitalCost\na;1.234', /row 2, capitalCost: "1.234" could be 1.234 or 1234/],
    ['name,capitalCost\na,"1,234"', /row 2, capitalCost: "1,234" could be 1.234 or 1234/],
    ['name,capitalCost\n\na,1,5', /row 3: has 3 cells under a header of 2/],
    ['name,capitalCost,Capital Cost,capitalCost\na,1,2,3', /row 1: columns B and D are both headed/],
  ])('names what is ambiguous in %j', (text, message) => expect(read(text).problems.join()).toMatch(message));

  it.each([
    '',
    'NaN',
    'Infinity',
    '1e999',
    'n/a',
    '#DIV/0!',
    'about 5',
    '5 MW',
    '0x10',
    '1.2.3',
    '1 2',
    '-',
    '10²',
    '½',
  ])('reports %j where a number belongs', (cell) =>
    expect(read(`name,capitalCost\na,${cell}`).problems).toEqual([
      expect.stringMatching(/^f.csv, row 2, capitalCost: /),
    ]),
  );

  it('lists the first problems of a very bad table, and says that there are more', () => {
    const { problems } = read(`name,capitalCost\n${'a,x\n'.repeat(500)}`);
    expect(problems).toHaveLength(51);
    expect(problems[50]).toMatch(/more problems/);
  });

  it('names an open quotation mark, a missing column and an empty file', () => {
    expect(() => read('name,capitalCost\na,1\n"b,2\nc,3\n')).toThrow(/row 3: a quotation mark is never closed/);
    expect(() => read('name,capitolCost\na,1')).toThrow(/"capitalCost" is missing. Is it "capitolCost"/);
    expect(() => read('\n,,\n')).toThrow(/f.csv: is empty/);
  });
});

describe('toCsv', () => {
  it('keeps text from becoming a formula, and leaves numbers alone', () => {
    expect(
      toCsv(
        ['=a', 'b'],
        [
          ['=1+1', -1],
          [' @x', 'a;=b'],
          [undefined, '"'],
        ],
      ),
    ).toBe(`'=a,b\n'=1+1,-1\n' @x,"a;=b"\n,""""\n`);
  });

  it('is read back as it was written', () => {
    const text = fc.string({ unit: fc.constantFrom(...'a1 ,;"\'=-\n\tØ'.split('')) }).map((s) => s.trim());
    const number = fc.double({ noNaN: true, noDefaultInfinity: true }).map((x) => x + 0);
    fc.assert(
      fc.property(fc.array(fc.tuple(text, number)), (rows) => {
        expect(read(toCsv(['name', 'capitalCost'], rows))).toEqual({ rows, problems: [] });
      }),
      { seed: 1, numRuns: 500 },
    );
  });
});
