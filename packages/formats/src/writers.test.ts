import { ProgramBuilder, validateProgram } from '@centrecut/program';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { folderWith, NEWSVENDOR, optimumOf, optimumOfText } from '../../../test/support/model-files.ts';
import { mpsText, readProgramFiles, smpsFiles } from './index.ts';
import { tokensOf } from './mps/tokens.ts';

const AWKWARD = [
  '',
  ' ',
  'a b',
  'a_b',
  'a_b#2',
  'Ørland',
  'Île',
  'Ile',
  '*x',
  '$x',
  'OBJ',
  'RHS',
  'BND',
  'NAME',
  'name',
  'OBJSENSE',
  'MAX',
  'RANGES',
  'UP',
  'SC',
  'ROOT',
  "'MARKER'",
  'x\nENDATA',
  'y1@a',
  'y1',
  '1',
  '1e3',
  '__proto__',
  '../x',
  'x'.repeat(300),
  `${'x'.repeat(300)}y`,
];
const name = fc.constantFrom(...AWKWARD);
const small = fc.integer({ min: -4, max: 4 });
const ends = fc.constantFrom([0, Infinity], [-Infinity, 3], [-Infinity, Infinity], [-2, 5], [1, 1], [-6, -1], [0, 4]);
const column = fc.record({ cost: small, ends, integer: fc.boolean() });
const row = fc.record({
  own: fc.array(small, { minLength: 4, maxLength: 4 }),
  linked: fc.array(small, { maxLength: 3 }),
  ends,
});
const part = fc.record({ columns: fc.array(column, { maxLength: 3 }), rows: fc.array(row, { maxLength: 3 }) });

/** Every column is boxed by a row and every other row has a priced slack, so that there is an optimum to compare. */
function build({ names, scale, offset, master, blocks }) {
  const builder = new ProgramBuilder(names[0], scale);
  builder.addConstant(offset);
  master.columns.forEach(({ cost, ends: [lower, upper], integer }, j) => {
    builder.constraint(names[j], [[builder.variable(names[j], { cost, lower, upper, integer }), 1]], -7.5, 7.5);
  });
  for (const { weight, label, columns, rows, twinEnds } of blocks) {
    for (const twin of twinEnds ? [false, true] : [false]) {
      builder.block({ name: label, weight }, (block) => {
        for (const own of columns) {
          const j = block.column(twin ? -own.cost : own.cost, ...(twin ? twinEnds : own.ends));
          if (own.integer) block.makeInteger(j);
          block.term(j, 1).endRow(-7.5, 7.5);
        }
        for (const { own, linked, ends: limits } of rows) {
          columns.forEach((_, j) => block.term(j, own[j + Number(twin)]));
          linked
            .slice(0, master.columns.length)
            .forEach((value, k) => block.link(master.columns.length - 1 - k, value));
          block
            .term(block.column(9), 1)
            .term(block.column(9), -1)
            .endRow(...(twin ? twinEnds : limits));
        }
      });
    }
  }
  return builder.finish();
}

const block = fc.tuple(
  part,
  fc.record({ weight: fc.constantFrom(0.25, 1, 3), label: name, twinEnds: fc.option(ends) }),
);
const programs = fc
  .record({
    names: fc.uniqueArray(name, { minLength: 3, maxLength: 3 }),
    scale: fc.constantFrom(1, -1, 1000),
    offset: small,
    master: part,
    blocks: fc.array(
      block.map(([a, b]) => ({ ...a, ...b })),
      { minLength: 1, maxLength: 3 },
    ),
  })
  .filter(({ master, blocks }) => [master, ...blocks].some(({ columns }) => columns.length > 0))
  .map(build);

const textOf = (chunks) => [...chunks].join('');
const filesOf = (program) =>
  Object.fromEntries([...smpsFiles(program)].map(([file, chunks]) => [file, textOf(chunks)]));

function expectSame(found, program) {
  expect(found / program.objectiveScale).toBeCloseTo(optimumOf(program) / program.objectiveScale, 4);
}

it('writes MPS that has the program’s optimum, for HiGHS’s reader and for ours', () => {
  const property = fc.property(programs, (program) => {
    const text = textOf(mpsText(program));
    expectSame(optimumOfText('mps', text), program);
    expectSame(optimumOf(readProgramFiles(`${folderWith({ 'a.mps': text })}/a.mps`).program), program);
  });
  fc.assert(property, { seed: 1, numRuns: 50 });
});

it('writes SMPS that has the program’s optimum, whatever the blocks’ shapes and weights', () => {
  const property = fc.property(programs, (program) => {
    const again = readProgramFiles(folderWith(filesOf(program)));
    validateProgram(again.program);
    expect(again.program.blocks).toHaveLength(program.blocks.length);
    expect(again.warnings.filter(({ message }) => !message.startsWith('Nothing'))).toEqual([]);
    expectSame(optimumOf(again.program), program);
  });
  fc.assert(property, { seed: 2, numRuns: 70 });
});

it('lists in a scenario only what differs from the core', () => {
  const files = filesOf(readProgramFiles(folderWith(NEWSVENDOR)).program);
  expect(Object.keys(files)).toEqual(['news.cor', 'news.tim', 'news.sto', 'news.smps']);
  expect(files['news.sto'].match(/^ {4}.*/gm)).toEqual(['    RHS       DEMAND@T2  20', '    RHS       DEMAND@T2  30']);
});

it('makes every name one distinct token, and keeps those that are', () => {
  const names = [...AWKWARD, ...AWKWARD, 'build[DE,2030]'];
  const tokens = tokensOf(names);
  expect(new Set(tokens).size).toBe(names.length);
  for (const token of tokens) expect(token).toMatch(/^(?![*$])[!-?A-~]{1,127}$/);
  for (const kept of ['a_b', 'a_b#2', 'Ile', 'build[DE,2030]']) expect(tokens[names.indexOf(kept)]).toBe(kept);
});

it('refuses what the formats cannot hold', () => {
  const builder = new ProgramBuilder('p');
  builder.constraint('crossed', [[builder.variable('x'), 1]], 2, 1);
  expect(() => textOf(mpsText(builder.finish()))).toThrow(/Row crossed has its lower limit above/);
  expect(() => smpsFiles(builder.finish())).toThrow(/no second stage/);
});
