import { blockData, fingerprint } from '@centrecut/program';
import { expect, it } from 'vitest';
import { folderWith, NEWSVENDOR, optimumOf } from '../../../../test/support/model-files.ts';
import { readSmps } from './read-smps.ts';

const withStoch = (body) => readSmps(folderWith({ ...NEWSVENDOR, 'news.sto': `STOCH\n${body}\nENDATA\n` })).stochastic;
const average = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

/** `count` demands, each of `outcomes` values. */
function manyDemands(count, outcomes) {
  const rows = Array.from({ length: count }, (_, k) => `D${k}`);
  const laws = rows.flatMap((row) => Array.from({ length: outcomes }, (_, k) => ` RHS ${row} ${k} ${1 / outcomes}\n`));
  const files = {
    'a.cor': `NAME\nROWS\n N C\n${rows.map((row) => ` G ${row}\n`).join('')}COLUMNS\n X C 1\n${rows.map((row) => ` Y ${row} 1\n`).join('')}ENDATA`,
    'a.tim': 'TIME\nPERIODS\n X C A\n Y D0 B\nENDATA',
    'a.sto': `STOCH\nINDEP DISCRETE\n${laws.join('')}ENDATA`,
  };
  return readSmps(folderWith(files)).stochastic;
}

it.each([
  ['INDEP UNIFORM\n RHS DEMAND 2 SELL 8', 5, 3],
  ['INDEP NORMAL\n RHS DEMAND 5 4', 5, 4],
  ['INDEP NORMAL ADD\n RHS DEMAND 5 4', 20, 4],
  ['INDEP UNIFORM MULTIPLY\n RHS DEMAND 0 2', 15, 75],
  ['INDEP GAMMA\n RHS DEMAND 2 3', 6, 12],
  ['INDEP BETA\n RHS DEMAND 2 6', 0.25, 12 / (64 * 9)],
  ['INDEP LOGNORM\n RHS DEMAND 1 0.25', Math.exp(1.125), (Math.exp(0.25) - 1) * Math.exp(2.25)],
  ['INDEP DISCRETE\n RHS DEMAND 0 .9\n RHS DEMAND 10 .1', 1, 9],
  ['SCENARIOS\n SC A ROOT .2 SELL\n SC B ROOT .8 SELL\n RHS DEMAND 5', 7, 16],
])('draws %j with its mean and variance', (body, mean, variance) => {
  const stochastic = withStoch(body);
  const samples = 20_000;
  const program = stochastic.program({ samples });
  const demands = program.blocks.map((_, index) => blockData(program, index).rowUpper[1]);
  expect(Math.abs(average(demands) - mean)).toBeLessThan(4 * Math.sqrt(variance / samples));
  expect(average(demands.map((demand) => (demand - mean) ** 2)) / variance).toBeCloseTo(1, 0.8);
  expect(blockData(stochastic.expectedValueProgram(), 0).rowUpper[1]).toBeCloseTo(mean, 12);
});

it('gives one sample for a seed and a stream, and others for others', () => {
  const stochastic = withStoch('INDEP UNIFORM\n RHS DEMAND 0 30');
  const print = (options) => fingerprint(stochastic.program({ samples: 5, ...options }));
  expect(print({})).toBe(print({ seed: 1, stream: 0 }));
  expect(new Set([{}, { seed: 2 }, { stream: 1 }, { seed: 2, stream: 1 }].map(print)).size).toBe(4);
});

it('comes near the optimum worked out for a uniform demand', () => {
  // Order 20 of at most 30: the expected sales are 20 − 20²/60.
  const program = withStoch('INDEP UNIFORM\n RHS DEMAND 0 30').program({ samples: 2000 });
  expect(Math.abs(optimumOf(program) - (20 - 3 * (20 - 400 / 60)))).toBeLessThan(1.5);
});

it('refuses to list what is continuous or too many, with the count and the flag', () => {
  expect(() => withStoch('INDEP NORMAL\n RHS DEMAND 5 4').program()).toThrow(/NORMAL .* continuous.*--samples N/);
  expect(() => manyDemands(10, 10).program()).toThrow(/a\.sto: There are 10000000000 scenarios.*--samples N/);
  expect(() => manyDemands(400, 10).program()).toThrow(/about 1\.00e\+400 scenarios/);
  expect(() => manyDemands(10, 10).program({ samples: 1e9 })).toThrow(/over the limit .* lower --samples/);
  expect(manyDemands(10, 10).program({ samples: 7 }).blocks).toHaveLength(7);
});

it('holds only the random numbers of each of 32,768 scenarios', () => {
  const { templates, blocks } = manyDemands(15, 2).program();
  expect([templates.length, blocks.length]).toEqual([1, 32_768]);
  expect(new Set(blocks.flatMap(({ links, patches }) => [links, patches.rowLower.at])).size).toBe(2);
  expect(new Set(blocks.map(({ patches }) => patches.rowLower.values.join(''))).size).toBe(32_768);
  expect(Object.keys(blocks[0].patches)).toEqual(['rowLower']);
});
