import { join } from 'node:path';
import { expect, it } from 'vitest';
import { folderWith } from '../../../../test/support/folder-with.ts';
import { readDec } from './read-dec.ts';

const ROWS = ['a', 'b', 'block', 'cap', 'twin', 'twin'];
const read = (text, rows = ROWS) => readDec(join(folderWith({ 'a.dec': text }), 'a.dec'), rows);

it.each([
  '\\ from GCG\nPRESOLVED\n0\nNBLOCKS\n2\nBLOCK 1\na\nblock\nBLOCK 2\nb\nMASTERCONSS\ncap\n',
  'nblocks 3\r\nBLOCK 0 a block\r\nBLOCK 1\r\nBLOCK 2 b\r\nmasterconss cap\r\nLINKINGVARS x y',
])('reads %j', (text) => {
  expect(read(text, ROWS.slice(0, 4))).toEqual({ rowBlocks: Int32Array.of(0, 1, 0, -1), warnings: [] });
});

it('gives the master the rows that are not listed, and says so', () => {
  const { rowBlocks, warnings } = read('BLOCK 1\nb');
  expect([...rowBlocks]).toEqual([-1, 0, -1, -1, -1, -1]);
  expect(warnings[0].message).toMatch(/master: 5, such as "a"/);
});

it.each([
  ['BLOCK 1\na\nz', /line 3: The model has no row "z"/],
  ['BLOCK 1\na\nBLOCK 2\na', /line 4: Row "a" is listed in two places/],
  ['BLOCK 1\ntwin', /line 2: The model has several rows named "twin"/],
  ['NBLOCKS 2\nBLOCK 1\na', /line 1: NBLOCKS is 2, but the file lists 1/],
  ['PRESOLVED 1\nBLOCK 1\na', /line 1: This describes a presolved model/],
  ['BLOCK a', /Expected a whole number, not "a"/],
  ['BLOCK 1\na\nBLOCK', /may be cut short/],
  ['a\nb', /line 1: Expected NBLOCKS/],
  ['MASTERCONSS\na', /No row is in a block/],
])('refuses %j', (text, message) => {
  expect(() => read(text)).toThrow(message);
});
