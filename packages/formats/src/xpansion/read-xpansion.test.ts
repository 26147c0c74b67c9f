import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { validateProgram } from '@centrecut/program';
import { expect, it } from 'vitest';
import { folderWith, optimumOf, TWO_WEEKS } from '../../../../test/support/model-files.ts';
import { readProgramFiles } from '../program-files.ts';

const options = (values) => ({ 'options.json': JSON.stringify(values) });
const weights = (text) => ({ ...options({ SLAVE_WEIGHT: 'weights.txt' }), 'weights.txt': text });
const structure = (from, to) => ({ 'structure.txt': TWO_WEEKS['structure.txt'].replace(from, to) });
const read = (changes) => readProgramFiles(folderWith({ ...TWO_WEEKS, ...changes }));

it('makes the copies of a candidate into coupling, on one template', () => {
  const { program } = read({});
  validateProgram(program);
  expect(program.templates.map(({ colNames }) => colNames)).toEqual([['shed']]);
  expect(program.blocks.map(({ name, links }) => [name, [...links]])).toEqual([
    ['week1.mps', [1]],
    ['week2.mps', [1]],
  ]);
});

it.each([
  ['no options file', {}, 29],
  ['a relaxed master', options({ MASTER_FORMULATION: 'relaxed' }), 27],
  ['constant weights', options({ SLAVE_WEIGHT: 'CONSTANT', SLAVE_WEIGHT_VALUE: 10, GAP: 1 }), 7.5],
  ['uniform weights', options({ SLAVE_WEIGHT: 'UNIFORM', SLAVE_WEIGHT_VALUE: 10 }), 26.5],
  ['paths from elsewhere', options({ INPUTROOT: 'study/lp', STRUCTURE_FILE: 'study/lp/structure.txt' }), 29],
  ['comments', { 'a.json': '// Two weeks\n{"SLAVE_WEIGHT": "UNIFORM", /* , */ "INPUTROOT": ".//",\n}' }, 26.5],
  ['a weights file', weights('week1.mps 4\n./week2.mps 1\nWEIGHT_SUM 2'), 26.5],
  ['a weight of zero', weights('week1.mps 1\nweek2.mps 0\nWEIGHT_SUM 1'), 22],
  ['names without extension', structure(/\.mps/g, ''), 29],
  ['a gzipped subproblem', { 'week1.mps': gzipSync(TWO_WEEKS['week1.mps']) }, 29],
  ['a copy with another name', { 'week1.mps': TWO_WEEKS['week1.mps'].replaceAll('plant', 'C001') }, 29],
  [
    'a cost on a copy, and a constant',
    {
      ...options({ SLAVE_WEIGHT: 'UNIFORM' }),
      'week1.mps': TWO_WEEKS['week1.mps'].replace('plant load 1', '$& cost 0.5').replace('load 6', '$& cost -100'),
    },
    26.5 + 2 + 50,
  ],
])('reads %s', (_, changes, optimum) => {
  expect(optimumOf(read(changes).program)).toBeCloseTo(optimum, 9);
});

it('follows the options to other files, from the options file’s folder', () => {
  const folder = folderWith({
    'run.json': JSON.stringify({ INPUTROOT: 'lp', MASTER_NAME: 'top', STRUCTURE_FILE: 'links', MAX_ITERATIONS: 5 }),
    'lp/top.mps': TWO_WEEKS['master.mps'],
    'lp/week2.mps': TWO_WEEKS['week2.mps'],
    'lp/links': 'top\tplant\t1\nweek2.mps\tplant\t1',
  });
  const { program, warnings } = readProgramFiles(join(folder, 'run.json'));
  expect(optimumOf(program)).toBeCloseTo(29, 9);
  expect(warnings).toMatchObject([{ column: 'MAX_ITERATIONS' }]);
});

it.each([
  [options({ DO_OUTER_LOOP: true }), /DO_OUTER_LOOP: The outer loop .* not supported/],
  [options({ MICRO_ITERATIONS: 1 }), /MICRO_ITERATIONS: .* not supported/],
  [{ 'options.json': '{\n"A": 1,\n"B": NaN,\n"C": 1\n}' }, /options\.json, line 3: This is not valid JSON/],
  [{ 'options.txt': 'SLAVE_WEIGHT UNIFORM' }, /options\.txt: Options as plain text are not supported/],
  [options({ PROBLEMS_FORMAT: 'SAVED' }), /PROBLEMS_FORMAT: Only MPS/],
  [options({ MASTER_FORMULATION: 'mixed' }), /MASTER_FORMULATION: .*"integer"\|"relaxed"/],
  [options({ SLAVE_WEIGHT_VALUE: 0 }), /SLAVE_WEIGHT_VALUE: It must be positive/],
  [options({ SLAVE_WEIGHT: 'uniform' }), /SLAVE_WEIGHT: It must be CONSTANT, UNIFORM or a weights file/],
  [{ 'options.json': '{\n"SLAVE_WEIGHT": "UNIFORM"\n"A": 1}' }, /options\.json, line 3: This is not valid JSON/],
  [{ 'options_a.json': '{}', 'options_b.json': '{}' }, /several options files/],
  [weights('week1.mps 1\nweek2.mps 1'), /weights\.txt.*Add a line for "WEIGHT_SUM"/],
  [weights('week1.mps 1\nWEIGHT_SUM 1'), /weights\.txt.*Add a line for "week2.mps"/],
  [weights('week1.mps -1'), /weights\.txt, line 1: A weight cannot be negative/],
  [structure('week2', 'week3'), /structure\.txt, line 3: There is no file .*week3\.mps/],
  [structure('week2.mps plant 1', 'week2.mps plant 0'), / 3: .*"plant" is column 1: correct the index/],
  [structure('week2.mps plant 1', 'week2.mps plant 2'), / 3: .*has 2 columns/],
  [structure('week2.mps plant 1', 'week2.mps shed 0'), / 3: No line gives "shed" a column in the master/],
  [structure('master', 'top'), /No line is for the master/],
  [{ 'week2.mps': TWO_WEEKS['week2.mps'].replace('ROWS', 'OBJSENSE MAX\nROWS') }, /week2\.mps: Its OBJSENSE differs/],
])('refuses %j', (changes, message) => {
  expect(() => read(changes)).toThrow(message);
});

it.each([
  [{ 'weights.txt': 'week1.mps 4\nweek2.mps 1\nWEIGHT_SUM 2' }, 26.5, /these weights are used/],
  [{ years: 'week1.mps 4\nweek2.mps 1\nWEIGHT_SUM 2' }, 26.5, /these weights are used/],
  [{ 'weights.txt': '4\n1' }, 29, /each weight is 1, and weights.txt is not read/],
  [{}, 29, /each weight is 1/],
  [{ ...weights('week1.mps 4'), ...options({ SLAVE_WEIGHT: 'CONSTANT' }) }, 29, /not used, since SLAVE_WEIGHT/],
])('says which weights count where the options name no file (%#)', (changes, optimum, warning) => {
  const { program, warnings } = read(changes);
  expect(optimumOf(program)).toBeCloseTo(optimum, 9);
  expect(warnings.at(-1)?.message).toMatch(warning);
});
