import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { folderWith, NEWSVENDOR, optimumOf } from '../../../../test/support/model-files.ts';
import { readProgramFiles } from '../program-files.ts';

const read = (content) => readProgramFiles(join(folderWith({ 'a.mps': content }), 'a.mps'));
const masterOf = (content) => read(content).program.master;
const model = ({ head = '', rows = ' L r', columns = ' x obj 1 r 1', tail = '' }) =>
  `NAME\n${head}ROWS\n N obj\n${rows}\nCOLUMNS\n${columns}\n${tail}\nENDATA\n`;

describe('bounds', () => {
  it.each([
    ['LO b x 2', 2, Infinity, false],
    ['UP b x 2', 0, 2, false],
    ['UP x 2', 0, 2, false],
    ['up b x 1e30', 0, Infinity, false],
    ['LO b x -Infinity', -Infinity, Infinity, false],
    ['FX b x 2.5D+01', 25, 25, false],
    ['FR b x', -Infinity, Infinity, false],
    ['FR x', -Infinity, Infinity, false],
    ['FR b x 0', -Infinity, Infinity, false],
    ['MI b x\n UP other x 3', -Infinity, 3, false],
    ['UP b x 3\n PL b x', 0, Infinity, false],
    ['BV b x', 0, 1, true],
    ['BV x 1', 0, 1, true],
    ['LI b x 2', 2, Infinity, true],
    ['UI b x 7', 0, 7, true],
    ['UP b x -1', -Infinity, -1, false],
    ['UP b x -1\n LO b x 0', 0, -1, false],
  ])('reads %j', (line, lower, upper, integer) => {
    const master = masterOf(model({ tail: `BOUNDS\n ${line}` }));
    expect([master.colLower[0], master.colUpper[0], master.integer?.[0] === 1]).toEqual([lower, upper, integer]);
  });

  it('takes a marked column with no bound as binary, and says so', () => {
    const columns = " m 'MARKER' 'INTORG'\n x obj 1\n y obj 1\n m 'MARKER' 'INTEND'\n z obj 1";
    const { program, warnings } = read(model({ columns, tail: 'BOUNDS\n LO b y 1' }));
    expect([...program.master.integer]).toEqual([1, 1, 0]);
    expect([...program.master.colUpper]).toEqual([1, Infinity, Infinity]);
    expect(warnings.at(-1).message).toMatch(/"x", are binary/);
  });
});

describe('rows', () => {
  it.each([
    ['G', -3, 10, 13],
    ['L', -3, 7, 10],
    ['E', 3, 10, 13],
    ['E', -3, 7, 10],
    ['L', 1e30, -Infinity, 10],
  ])('gives a %s row with range %d its ends', (type, range, lower, upper) => {
    const master = masterOf(model({ rows: ` ${type} r`, tail: `RHS\n r 10\nRANGES\n r ${range}` }));
    expect([master.rowLower[0], master.rowUpper[0]]).toEqual([lower, upper]);
  });

  it.each(['OBJSENSE\n    MAX\n', 'OBJSENSE MAXIMIZE\n', 'OBJSENSE\nMAX\n'])('maximises under %j', (head) => {
    expect(optimumOf(read(model({ head, tail: 'RHS\n b r 4 obj -10' })).program)).toBe(14);
  });

  it.each([
    ['*SENSE:Maximize\n', '', 14, /is maximised, as this comment says/],
    ['* sense : MAX\n', '', 14, /is maximised/],
    ['*OBJSENSE MAXIMISE\n', '', 14, /is maximised/],
    ['*SENSE:Minimize\n', '', 10, /one deterministic program/],
    ['*SENSE:Maximize\n', 'OBJSENSE MIN\n', 10, /disagree/],
    ['* Maximize profit; the costs are negated\n', '', 10, /speaks of maximising, but the objective is minimised/],
  ])('takes the comment %j, beside %j, to give %d', (comment, head, optimum, warning) => {
    const { program, warnings } = read(comment + model({ head, tail: 'RHS\n b r 4 obj -10' }));
    expect(optimumOf(program)).toBe(optimum);
    expect(warnings.at(-1).message).toMatch(warning);
  });

  it('drops later N rows, unless OBJNAME picks one', () => {
    const parts = { rows: ' N other\n G r', columns: ' x obj 1 other 7\n x r 1', tail: 'RHS\n b r 2' };
    expect(optimumOf(read(model(parts)).program)).toBe(2);
    expect(optimumOf(read(model({ ...parts, head: 'OBJNAME\n other\n' })).program)).toBe(14);
  });

  it('keeps the first of two right-hand-side sets', () => {
    const { program, warnings } = read(model({ tail: 'RHS\n a r 1\n a r 1\n b r 2' }));
    expect(program.master.rowUpper[0]).toBe(1);
    expect(warnings.at(-1).message).toMatch(/two RHS sets/);
  });
});

describe('text', () => {
  const text = NEWSVENDOR['news.cor'];

  it.each([
    ['gzip', gzipSync(text)],
    ['CRLF and a byte-order mark', `\uFEFF${text.replaceAll('\n', '\r\n')}`],
    ['UTF-16', Buffer.from(`\uFEFF${text}`, 'utf16le')],
    ['tabs and no final newline', text.replace(/ +/g, '\t').trim()],
    ['a comment in a Cyrillic code page', Buffer.concat([Buffer.from('2a20cff0e8e2e5f20a', 'hex'), Buffer.from(text)])],
    ['a margin before every line', text.replace(/^/gm, ' ')],
    ['a $ remark', text.replace('-1.0', '-1.0   $ what is bought')],
    ['card numbers', text.replace(/^ .*/gm, (line) => `${line.padEnd(72)}NEWS0010`)],
  ])('reads %s', (_, content) => {
    expect(masterOf(content)).toEqual(masterOf(text));
  });

  it('reads names with spaces from the fixed columns', () => {
    const master = masterOf(text.replaceAll('BUDGET', 'MY CAP').replaceAll('X    ', 'X 1 2').replace(' RHS ', '     '));
    expect(master).toEqual({ ...masterOf(text), colNames: ['X 1 2', 'S'], rowNames: ['MY CAP', 'STOCK', 'DEMAND'] });
  });

  it('keeps names that mean something to JavaScript', () => {
    const master = masterOf(model({ rows: ' L constructor', columns: ' __proto__ constructor 2' }));
    expect([master.colNames, [...master.matrix.values]]).toEqual([['__proto__'], [2]]);
  });
});

it.each([
  [{ columns: ' x obj 1,5' }, / 6: "1,5" is not a number. Write a decimal point/],
  [{ columns: ' x obj 0x10' }, / 6: "0x10" is not a number/],
  [{ columns: ' x r 1e30' }, / 6: .*must be finite/],
  [{ columns: ' x r 1e16' }, / 6: .*too large/],
  [{ columns: ' x q 1' }, / 6: There is no row "q"/],
  [{ columns: ' x r' }, / 6: Expected "column row value"/],
  [{ columns: ' x r 1\n y r 1\n x r 2' }, / 8: Column "x" has a second entry in row "r"/],
  [{ columns: " m 'MARKER' 'SOSORG'" }, / 6: The marker "SOSORG" is not supported/],
  [{ rows: ' L r\n G r' }, / 5: There are two rows named "r"/],
  [{ tail: 'RHS\n b r -1e30' }, / 8: No values can meet/],
  [{ tail: 'RHS\n b r 1 r 2' }, / 8: Row "r" has two different values/],
  [{ tail: 'BOUNDS\n SC b x 4' }, / 8: Semi-continuous bounds \(SC\) are not supported/],
  [{ tail: 'BOUNDS\n UP b y 4' }, / 8: There is no column "y"/],
  [{ tail: 'QUADOBJ\n x x 1' }, / 7: The section QUADOBJ \(a quadratic objective\) is not supported/],
  [{ tail: 'EXTRAS' }, / 7: Unknown section "EXTRAS"/],
  [{ tail: 'ENDATA\nNAME q\nQMATRIX\n x x 1' }, / 9: The section QMATRIX .* is not supported/],
])('refuses %j', (parts, message) => {
  expect(() => read(model(parts))).toThrow(message);
});

it('refuses a file that is cut short', () => {
  expect(() => read(model({}).replace('ENDATA', ''))).toThrow(/a\.mps, .*without ENDATA/);
  expect(() => read(gzipSync(model({})).subarray(0, 40))).toThrow(/a\.mps: The gzip data is damaged/);
});
