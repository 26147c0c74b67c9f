import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { blockData, validateProgram } from '@centrecut/program';
import { describe, expect, it } from 'vitest';
import { folderWith, NEWSVENDOR, optimumOf } from '../../../../test/support/model-files.ts';
import { readProgramFiles, recogniseProgramFiles } from '../program-files.ts';
import { readSmps } from './read-smps.ts';

const { 'news.cor': core, 'news.tim': time, 'news.sto': stoch } = NEWSVENDOR;
const withStoch = (body, more = {}) => folderWith({ ...NEWSVENDOR, 'news.sto': `STOCH\n${body}\nENDATA\n`, ...more });

function programOf(path) {
  const { program } = readProgramFiles(path);
  validateProgram(program);
  return program;
}

function blocksOf(path) {
  const program = programOf(path);
  return program.blocks.map(({ name, weight }, index) => ({ name, weight, ...blockData(program, index) }));
}

describe('finding the files', () => {
  it.each([
    ['the folder', '', NEWSVENDOR],
    ['the core', 'news.cor', NEWSVENDOR],
    [
      'a list',
      'all.smps',
      { ...NEWSVENDOR, 'b.sto': 'STOCH', 'all.smps': 'news.sto\r\nC:\\old\\news.cor\r\nnews.tim' },
    ],
    ['any names', 'a', { a: core, b: time, c: stoch, 'README.md': 'Time is short.' }],
    ['gzip', 'n.mps.gz', { 'n.mps.gz': gzipSync(core), 'n.tim.gz': gzipSync(time), 'n.sto.gz': gzipSync(stoch) }],
    [
      'one of several stoch files',
      'news-3.sto',
      { 'news.cor': core, 'news.tim': time, 'news-3.sto': stoch, 'news-9.sto': 'STOCH' },
    ],
    ['a folder with an exported file', '', { ...NEWSVENDOR, 'news.mps': 'NAME\nROWS\nENDATA' }],
  ])('reads %s', (_, input, files) => {
    expect(optimumOf(programOf(join(folderWith(files), input)))).toBeCloseTo(-32.5, 9);
  });

  it('does not guess between stoch files, nor solve a core alone', () => {
    const several = folderWith({ 'news.cor': core, 'news.tim': time, 'a.sto': stoch, 'b.sto': stoch });
    expect(() => programOf(join(several, 'news.cor'))).toThrow(/2 stoch files could belong.*a\.sto, b\.sto/);
    expect(() => programOf(join(folderWith({ 'news.cor': core }), 'news.cor'))).toThrow(/no stoch file/);
    expect(() => programOf(join(folderWith({ 'n.mps': core, 'n.sto': stoch }), 'n.mps'))).toThrow(/no time file/);
  });

  it('tells an exported file, and other input, from a core', () => {
    const folder = folderWith({ ...NEWSVENDOR, 'plain.mps': core, 'news.mps': core, 'case/case.yaml': 'time: 1' });
    const kinds = ['plain.mps', 'news.mps', 'case', 'case/case.yaml', 'absent'].map((name) =>
      recogniseProgramFiles(join(folder, name)),
    );
    expect(kinds).toEqual(['mps', 'mps', undefined, undefined, undefined]);
  });
});

describe('time files', () => {
  const explicit = 'TIME\nPERIODS EXPLICIT\n A\n B\nROWS\n DEMAND B\n BUDGET A\n STOCK B\nCOLUMNS\n S B\n X A\nENDATA';

  it.each([explicit, time.replace('BUDGET', 'COST  ')])('reads %j', (text) => {
    expect(optimumOf(programOf(folderWith({ ...NEWSVENDOR, 'news.tim': text })))).toBeCloseTo(-32.5, 9);
  });

  it('reads names with spaces in all three files', () => {
    const spaced = (text) =>
      text.replaceAll('DEMAND', 'DEM ND').replaceAll('STOCK', 'ST CK').replaceAll('SELL', 'S LL');
    const folder = folderWith({ 'n.cor': spaced(core), 'n.tim': spaced(time), 'n.sto': spaced(stoch) });
    expect(optimumOf(programOf(folder))).toBeCloseTo(-32.5, 9);
  });

  it.each([
    [explicit.replace(' STOCK B\n', ''), /Row "STOCK" of the core is in no period/],
    [explicit.replace('STOCK B', 'STOCK A'), /Row "STOCK" of period "A" uses column "S" of the later period "B"/],
    ['TIME\nPERIODS\n X BUDGET A\nENDATA', /at least two periods/],
    ['TIME\nPERIODS\n S STOCK B\n X BUDGET A\nENDATA', / 4: This period begins before/],
  ])('refuses %j', (text, message) => {
    expect(() => programOf(folderWith({ ...NEWSVENDOR, 'news.tim': text }))).toThrow(message);
  });
});

describe('stoch files', () => {
  it('multiplies independent variables, on one template', () => {
    const folder = withStoch(
      'INDEP DISCRETE\n RHS DEMAND 1 .2\n S COST -4 SELL .5\n RHS DEMAND 2 .8\n S COST -5 SELL .5',
    );
    expect(programOf(folder).templates).toHaveLength(1);
    expect(blocksOf(folder).map(({ weight, rowUpper, cost }) => [weight, rowUpper[1], cost[0]])).toEqual([
      [0.1, 1, -4],
      [0.1, 1, -5],
      [0.4, 2, -4],
      [0.4, 2, -5],
    ]);
  });

  it.each([
    ['REPLACE', 2],
    ['ADD', 17],
    ['MULTIPLY', 30],
  ])('combines with the core under %s', (mode, demand) => {
    expect(blocksOf(withStoch(`INDEP DISCRETE ${mode}\n rhs DEMAND 2 1`))[0].rowUpper[1]).toBe(demand);
  });

  it('takes what a block leaves out from its first outcome', () => {
    const body = 'BLOCKS DISCRETE\n BL B SELL .5\n RHS DEMAND 7\n S STOCK 2\n BL B SELL .5\n S STOCK 3\n UP B S 4';
    const seen = blocksOf(withStoch(body)).map(({ rowUpper, matrix, colUpper }) => [
      rowUpper[1],
      matrix.values[0],
      colUpper[0],
    ]);
    expect(seen).toEqual([
      [7, 2, Infinity],
      [7, 3, 4],
    ]);
  });

  it('starts a scenario from its parent, and adds entries that the core lacks', () => {
    const body = "SCENARIOS\n SC A 'ROOT' .5 ORDER\n X DEMAND -2\n SC B A .25 SELL\n RHS DEMAND 1\n SC C ROOT .25 SELL";
    const seen = blocksOf(withStoch(body)).map(({ name, coupling, rowUpper }) => [
      name,
      coupling.values[1],
      rowUpper[1],
    ]);
    expect(seen).toEqual([
      ['A', -2, 15],
      ['B', -2, 1],
      ['C', 0, 15],
    ]);
  });

  it('moves both ends of a row with a random right-hand side and range', () => {
    const ranged = { 'news.cor': core.replace('ENDATA', 'RANGES\n WIDTH DEMAND 5\nENDATA') };
    const body = 'INDEP DISCRETE\n RHS DEMAND 10 .5\n RHS DEMAND 20 .5\n WIDTH DEMAND 1 .5\n WIDTH DEMAND 2 .5';
    const ends = blocksOf(withStoch(body, ranged)).map(({ rowLower, rowUpper }) => `${rowLower[1]}..${rowUpper[1]}`);
    expect(ends).toEqual(['9..10', '8..10', '19..20', '18..20']);
  });

  it('reads random bounds in INDEP, with or without a set and a period', () => {
    const body = 'INDEP DISCRETE\n FX B S 1 SELL .25\n FX B S 2 .25\n FX S 3 SELL .25\n FX S 4 .25';
    expect(blocksOf(withStoch(body)).map(({ colLower, colUpper }) => colLower[0] * colUpper[0])).toEqual([1, 4, 9, 16]);
  });

  it('takes the expectation of a first-stage cost and of the constant', () => {
    const body = 'BLOCKS DISCRETE\n BL B SELL .25\n X COST 2\n RHS COST -4\n BL B SELL .75\n X COST 1\n RHS COST -8';
    const { cost, offset } = programOf(withStoch(body)).master;
    expect([cost[0], offset]).toEqual([1.25, 7]);
  });

  it('gives the master a first-stage number that all scenarios agree on', () => {
    const body = 'SCENARIOS\n SC A ROOT .5 ORDER\n RHS BUDGET 3\n SC B A .5 SELL';
    expect(optimumOf(programOf(withStoch(body)))).toBeCloseTo(-6, 9);
  });

  it('rescales rounded probabilities, leaves out impossible outcomes, and says both', () => {
    const body = 'INDEP DISCRETE\n RHS DEMAND 1 .333\n RHS DEMAND 2 .666\n RHS DEMAND -1 0';
    const { program, warnings } = readProgramFiles(withStoch(body));
    expect(program.blocks.map(({ weight }) => 3 * weight)).toEqual([expect.closeTo(1, 12), expect.closeTo(2, 12)]);
    expect(warnings.map(({ message }) => message).join()).toMatch(/probability 0.*sum to 0\.999.*rescaled/);
  });

  it.each([
    ['CHANCE\n G c DEMAND .9', /sto, line 2: The section CHANCE \(chance constraints\) is not supported/],
    ['BLOCKS LINTR', / 2: BLOCKS "LINTR" is not supported/],
    ['INDEP SUB', / 2: INDEP "SUB" is not supported/],
    ['INDEP DISCRETE\n RHS DEMAND 1 .3\n RHS DEMAND 2 .3', / 3: The probabilities of .*"DEMAND" sum to 0.6/],
    ['INDEP DISCRETE\n RHS DEMAND 1 -.5', / 3: The probability "-.5" is not between/],
    ['INDEP DISCRETE\n SS DEMAND 1 1', / 3: "SS" is neither a column nor an RHS/],
    ['INDEP DISCRETE\n RHS BUDGET 1 .5\n RHS BUDGET 2 .5', / 3: .*"BUDGET" random, but it belongs to the first period/],
    ['INDEP DISCRETE\n S BUDGET 1 1', / 3: .*cannot use a column of a later period/],
    ['INDEP NORMAL\n RHS DEMAND 1 -1', / 3: NORMAL takes the mean, then a variance/],
    [
      'INDEP DISCRETE\n RHS DEMAND 1 1\nBLOCKS\n BL B SELL 1\n RHS DEMAND 2',
      / 5: Both an INDEP variable and block "B" set/,
    ],
    ['BLOCKS\n RHS DEMAND 2', / 3: Expected "BL block period probability"/],
    ['SCENARIOS\n SC A B 1 SELL', / 3: The parent "B" is neither/],
    ['SCENARIOS\n SC A ROOT 1 SELL\n BV B S', / 4: A scenario cannot make "S" integer/],
    ['SCENARIOS\n SC A ROOT .5 SELL\n SC B ROOT .5 SELL\n RHS BUDGET 1', / 4: The scenarios differ in/],
    [
      'SCENARIOS DISCRETE 5000000000\n SC A ROOT 1 SELL',
      / 2: The header claims 5000000000 scenarios, but the file lists 1/,
    ],
  ])('refuses %j', (body, message) => {
    expect(() => programOf(withStoch(body))).toThrow(message);
  });
});

describe('the programs for assessments', () => {
  it('has the mean, and each scenario alone', () => {
    const { stochastic } = readSmps(folderWith(NEWSVENDOR));
    expect(optimumOf(stochastic.expectedValueProgram())).toBe(-40);
    expect(
      [...stochastic.singleScenarios()].map(({ probability, program }) => [probability, optimumOf(program)]),
    ).toEqual([
      [0.25, -20],
      [0.5, -40],
      [0.25, -60],
    ]);
  });
});
