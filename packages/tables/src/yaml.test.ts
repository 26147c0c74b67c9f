import { describe, expect, it } from 'vitest';
import { parseYaml } from './yaml.ts';

const read = (text: string) => parseYaml(text, 'f.yaml');

describe('parseYaml', () => {
  it('gives the line of a key, or of its nearest parent', () => {
    const yaml = read('# note\na:\n  b:\n    - c: 1\n    - c: 2\n');
    expect([yaml.lineOf(['a', 'b', 1, 'c']), yaml.lineOf(['a', 'b', 7]), yaml.lineOf(['z'])]).toEqual([
      5,
      3,
      undefined,
    ]);
  });

  it('keeps names as they are written', () => {
    expect(Object.entries(read('NO: NO\n01: x\n__proto__: y').value as object)).toEqual([
      ['NO', 'NO'],
      ['01', 'x'],
      ['__proto__', 'y'],
    ]);
  });

  it('follows aliases and merge keys', () => {
    expect(read('a: &a {x: 1, y: 2}\nb: {y: 3, <<: *a}').value).toEqual({ a: { x: 1, y: 2 }, b: { x: 1, y: 3 } });
  });

  it('keeps 1,000 in brackets from becoming two numbers', () => {
    expect(() => read('a: [1,000, 2]')).toThrow(/line 1: "000"/);
  });

  const laughs = Array.from({ length: 12 }, (_, k) => `a${k + 1}: &a${k + 1} [${`*a${k},`.repeat(9)}]`).join('\n');
  it.each([
    ['a: 1\nb: 2\na: 3', /line 3: the key "a" is already on line 1/],
    ['a:\n\tb: 1', /line 2: is indented with a tab/],
    ['a: 1\n---\nb: 2', /line 2: a second YAML document/],
    ['a: &a [*a]', /needs a finished anchor/],
    [`a0: &a0 x\n${laughs}`, /aliases expand to more than the limit/],
    ['['.repeat(1e5), /nested deeper than the limit of 64/],
    [`${'- '.repeat(1e4)}x`, /nested deeper than the limit of 64/],
  ])('refuses what is wrong or too large (%#)', (text, message) => expect(() => read(text)).toThrow(message));
});
