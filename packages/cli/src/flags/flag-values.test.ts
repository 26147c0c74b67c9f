import { expect, test } from 'vitest';
import { parseBytes, parseGap, parseSeconds, wholeNumber } from './flag-values.ts';

test.each([
  [parseGap, '1e-3', 0.001],
  [parseGap, '0.1%', 0.001],
  [parseGap, '.5 %', 0.005],
  [parseGap, '0', 0],
  [parseSeconds, '1.5', 1.5],
  [parseSeconds, '2h', 7200],
  [parseBytes, '1.5GB', 1.5 * 2 ** 30],
  [wholeNumber(1), '1e3', 1000],
])('%o reads %s', (parse, text, value) => {
  expect(parse(text)).toBe(value);
});

test.each([
  [parseGap, ['', '-1', '0,1', 'NaN', 'Infinity', '1e999', '0x10', '1%%', '1constructor']],
  [parseSeconds, ['0', '5 years', '1:30']],
  [parseBytes, ['512', '0GB']],
  [wholeNumber(1, 8), ['0', '9', '1.5', '2x']],
])('%o refuses what it cannot be sure of', (parse, texts) => {
  for (const text of texts) expect(() => parse(text), text).toThrow(/^Give /);
});
