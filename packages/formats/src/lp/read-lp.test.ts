import { gzipSync } from 'node:zlib';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { optimumOf } from '../../../../test/support/model-files.ts';
import { asWritten, BAKERY_LP, readContent } from '../../../../test/support/single-files.ts';
import { modelLimits } from '../text/limits.ts';

const read = (content, name = 'a.lp') => asWritten(readContent(name, content).program);
const model = ({ objective = ' x + y', rows = ' r: x + y >= 1', tail = '' }) =>
  `min\n${objective}\nst\n${rows}\n${tail}\nend\n`;

it('reads a model whose optimum is known, whatever the file is called', () => {
  expect(optimumOf(readContent('bakery.txt', BAKERY_LP).program)).toBe(29);
});

it.each([
  ['r: 2x-3y>=-1e1', '0,2 1,-3', -10, Infinity],
  ['r: 2e1x + .5 y =< 4.', '0,20 1,0.5', -Infinity, 4],
  ['r : x + 2 x - - y => 1', '0,3 1,1', 1, Infinity],
  ['r: x - x + 0 y = 0', '', 0, 0],
  ['r: x + 3 - y < 5', '0,1 1,-1', -Infinity, 2],
  ['r: -5 <= x + 1 <= 5', '0,1', -6, 4],
  ['r: 5 >= x >= -inf', '0,1', -Infinity, 5],
  ['r: 2 <= y', '1,1', 2, Infinity],
  ['r: x >= -1e30', '0,1', -Infinity, Infinity],
  ['r: >= 3', '', 3, Infinity],
  ['r: 0 <= 3\n y >= 1', '', -Infinity, 3],
  ['r:\n+2\nx\n\\ a remark\n-\ny /* another\n one */\n<=\n+7', '0,2 1,-1', -Infinity, 7],
])('reads the row %j', (rows, entries, lower, upper) => {
  const lp = read(model({ rows }));
  expect([lp.rowNames[0], lp.rows[0], lp.rowLower[0], lp.rowUpper[0]]).toEqual(['r', entries, lower, upper]);
});

it.each([
  ['bounds\n x free', -Infinity, Infinity, false],
  ['BOUND\n -Inf <= x <= +INFINITY', -Infinity, Infinity, false],
  ['bounds\n inf >= x >= 2', 2, Infinity, false],
  ['bounds\n x = -3', -3, -3, false],
  ['bounds\n 2 <= x\n x <= 1e30', 2, Infinity, false],
  ['bounds\n x <= -1', 0, -1, false],
  ['generals\n x y\nsemi-continuous\nsos', 0, Infinity, true],
  ['binaries x', 0, 1, true],
  ['bin\n x\nbounds\n 1 <= x <= 5', 1, 1, true],
])('reads %j', (tail, lower, upper, integer) => {
  const lp = read(model({ tail }));
  expect([lp.colLower[0], lp.colUpper[0], lp.integers.includes('x')]).toEqual([lower, upper, integer]);
});

it('keeps names as they are written', () => {
  const names = ['flow[DE-FR,12:00]', 'a(b_(c)_)#0', 'e1', 'Øresund', '__proto__', 'a/b', 'a(b', 'free', 'max'];
  const lp = read(model({ objective: names.join('+'), rows: '2030_cap: e1 >= 1\n7: e1 >= 2\nend: e1 >= 3\ne1 >= 4' }));
  expect([lp.colNames, lp.rowNames]).toEqual([names, ['2030_cap', '7', 'end', 'HiGHS_R3']]);
});

it('tells variables from the headings that they are named like', () => {
  const rows = 'gen + st >= 1\n r: 2 bin +\n end >= 2';
  const tail = 'bounds\ngen <= 4\nst free\ngen\n bin\n end';
  const lp = read(model({ objective: ' gen + 2 st + bin + end', rows, tail }));
  expect(lp).toMatchObject({ rows: ['0,1 1,1', '2,2 3,1'], integers: ['bin', 'end'] });
  expect([lp.colUpper[0], lp.colLower[1]]).toEqual([4, -Infinity]);
});

it.each([
  [{ tail: 'bounds\n x <= -1' }, 6, /"x" has a negative upper bound/],
  [{ objective: ' x\n\\* constant term = 12.5 *\\' }, 3, /constant, "12.5"/],
])('warns of %j', (parts, line, message) => {
  expect(readContent('a.lp', model(parts)).warnings).toMatchObject([{ line, message: expect.stringMatching(message) }]);
});

it.each([
  [{ objective: ' x + [ x ^ 2 ] / 2' }, / 2: Quadratic terms are not supported/],
  [{ objective: ' obj: [ 2 x * y ] / 2' }, / 2: Quadratic terms/],
  [{ rows: ' r: x^2 <= 1' }, / 4: Quadratic terms/],
  [{ rows: ' r: 3 * x <= 1' }, / 4: Write a term as "3 x"/],
  [{ rows: ' r: x = 1 -> y <= 0' }, / 4: Indicator constraints/],
  [{ tail: 'SOS\n s: S1:: x:1 y:2' }, / 6: Special ordered sets \(SOS\) are not/],
  [{ tail: 'semi-continuous\n x' }, / 6: Semi-continuous variables are not/],
  [{ tail: 'General Constraints\n g: x = MAX ( y , 1 )' }, / 6: General constraints are not/],
  [{ rows: ' r: 1,5 x >= 1' }, / 4: "1,5" is not a number. Write a decimal point/],
  [{ rows: ' r: x >= 1.000.000' }, / 4: "1.000.000" is not a number/],
  [{ rows: ' r: 1/3 x >= 1' }, / 4: "1\/3" is not a number/],
  [{ rows: ' r: x \u2212 y >= 1' }, / 4: Expected \+, -, <=, >= or =, but found "\u2212 y >= 1"/],
  [{ rows: ' r: x + nan y >= 1' }, / 4: A coefficient is not a number/],
  [{ rows: ' r: x >= 2 y\n + x >= 1' }, / 4: Expected the end of the row/],
  [{ rows: ' r: 1 <= x + 2 <= y' }, / 4: Expected a number/],
  [{ rows: ' r: x y >= 1' }, / 4: Expected \+/],
  [{ rows: ' r: x + y\n s: x >= 1' }, / 5: Expected \+/],
  [{ rows: ' r: 1 <= x >= 0' }, /Two limits must point the same way/],
  [{ rows: ' r: x >= inf' }, / 4: No values can meet/],
  [{ rows: ' r: 1e16 x >= 1' }, / 4: The coefficient .* of "x" is too large/],
  [{ tail: 'bounds\n x >= 1e30' }, / 6: No value can meet/],
  [{ tail: 'end\n s: x <= 3' }, / 6: "s: x <= 3" follows "End"/],
  [{ tail: '/* open' }, / 5: This comment is never closed/],
])('refuses %j', (parts, message) => {
  expect(() => read(model(parts))).toThrow(message);
});

it.each([
  ['max: 3x + 2y;\nc1: x + y <= 4;\n', /LP format of lp_solve/],
  ['Minimize multi-objectives\n a: Priority=2\n x\nEnd', /Several objectives/],
  ['', /begins with "Minimize" or "Maximize"/],
  [`version https://git-lfs.github.com/spec/v1\noid sha256:${'0'.repeat(64)}\nsize 9\n`, /Git LFS pointer/],
])('says what %j is', (content, message) => {
  expect(() => read(content)).toThrow(message);
});

it('refuses a file that is cut short anywhere', () => {
  for (let length = 1; length < BAKERY_LP.trimEnd().length; length++) {
    expect(() => read(BAKERY_LP.slice(0, length))).toThrow(/a\.lp, line \d+: /);
  }
});

describe('a file of many pieces', () => {
  const names = Array.from({ length: 12_000 }, (_, j) => `größe_${(j * 7919) % 100_003}`);
  const rows = names.map((name, j) => ` r${j}: ${Math.sin(j + 1)} ${name} >= ${j}`).join('\n');
  const text = model({ objective: names.join(' + '), rows });
  const packed = gzipSync(text);
  const half = Buffer.byteLength(text) >> 1;
  const twoMembers = Buffer.concat([0, half].map((at) => gzipSync(Buffer.from(text).subarray(at, at + half + at))));

  it.each([
    ['plain', text],
    ['gzip', packed],
    ['two gzip members', twoMembers],
    ['CRLF and a byte-order mark', `\uFEFF${text.replaceAll('\n', '\r\n')}`],
    ['CR alone', text.replaceAll('\n', '\r')],
    ['UTF-16', Buffer.from(`\uFEFF${text}`, 'utf16le')],
    ['Windows-1252', Buffer.from(text, 'latin1')],
  ])('is read as %s', (_, content) => {
    const lp = read(content);
    expect(lp.colNames.join()).toBe(names.join());
    expect(lp.rows.join()).toBe(names.map((_, j) => [j, Math.sin(j + 1)]).join());
  });

  it('is unpacked in pieces where it is too large for one call', () => {
    const limit = vi.spyOn(modelLimits, 'atOnceBytes', 'get').mockReturnValue(1000);
    onTestFinished(() => limit.mockRestore());
    for (const content of [packed, twoMembers]) expect(read(content).colNames.join()).toBe(names.join());
  });

  it('has its lines counted', () => {
    expect(() => read(text.replace('\nend', '\n?').replaceAll('\n', '\r\n'))).toThrow(/line 12005: /);
  });

  it('is refused where its gzip data is damaged, also in the checksum alone', () => {
    const wrongSum = Buffer.from(packed);
    wrongSum[packed.length - 6] ^= 1;
    for (const content of [wrongSum, packed.subarray(0, -4), packed.subarray(0, packed.length >> 1)]) {
      expect(() => read(content)).toThrow(/a\.lp: The gzip data is damaged/);
    }
  });
});
