import { join } from 'node:path';
import { expect, it } from 'vitest';
import { folderWith, optimumOf } from '../../../../test/support/model-files.ts';
import { asWritten, BAKERY_LP, BAKERY_NL, binaryNl, readContent } from '../../../../test/support/single-files.ts';
import { readProgramFiles } from '../program-files.ts';

const read = (content) => readContent('a.nl', content).program;

it.each([
  ['text', BAKERY_NL],
  ['text with CRLF', BAKERY_NL.replaceAll('\n', '\r\n')],
  ['text that declares a nonlinear objective, as JuMP does', BAKERY_NL.replace('\n 0 0\n', '\n 0 1\n')],
  ['binary', binaryNl(BAKERY_NL)],
  ['big-endian binary', binaryNl(BAKERY_NL, 'BE')],
])('reads %s as the LP file of the same model', (_, content) => {
  const names = { 'a.col': 'loaves\ncakes\npies\n', 'a.row': 'oven\nflour\nprofit\n' };
  const { program } = readProgramFiles(join(folderWith({ 'a.nl': content, ...names }), 'a.nl'));
  expect(asWritten(program)).toEqual({
    ...asWritten(readContent('a.lp', BAKERY_LP).program),
    rowLower: [-3, -Infinity],
  });
  expect(optimumOf(program)).toBe(29);
});

it("numbers the columns where the names beside the file are another model's", () => {
  const { program } = readProgramFiles(join(folderWith({ 'a.nl': BAKERY_NL, 'a.col': 'p\nq\n' }), 'a.nl'));
  expect(program.master.colNames).toEqual(['x0', 'x1', 'x2']);
});

it.each([
  ['C1\nn0', 'C1\no2\nv0\nv1', /line 16: Quadratic and other nonlinear terms/],
  ['priority', 'sosno', /line 11: Special ordered sets/],
  ['1 18', '5 1 2', /Complementarity constraints/],
  ['2 4\n', '3 4\n', /There is no variable 3/],
  ['2 4\n', '2 nan\n', /"nan" is not a number/],
  [' 3 2 1', ' 99999999999 2 1', /more than the limit of 16,000,000 columns/],
])('refuses %j changed to %j', (part, changed, message) => {
  expect(() => read(BAKERY_NL.replace(part, changed))).toThrow(message);
});

it.each([
  ['text', Buffer.from(BAKERY_NL.trimEnd())],
  ['binary', binaryNl(BAKERY_NL)],
])('refuses %s that is cut short anywhere', (_, bytes) => {
  for (let length = 0; length < bytes.length; length++) expect(() => read(bytes.subarray(0, length))).toThrow(/a\.nl/);
});
