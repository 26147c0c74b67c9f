import { solveProgram } from '@centrecut/benders';
import { buildModel, resolveCase } from '@centrecut/energy';
import { undecomposed, validateProgram, withCvar } from '@centrecut/program';
import { expect, test } from 'vitest';
import { optimumOfText } from '../support/model-files.ts';
import { randomCase } from '../support/random-case.ts';
import { randomProgram } from '../support/random-program.ts';
import { expectNear, solveCase, total } from '../support/solve-case.ts';
import { paperCase } from './study.ts';

const SCALE = process.env.CENTRECUT_LONG_TESTS ? 6 : 2;
const seeds = (count) => Array.from({ length: count }, (_, k) => k + 1);
const riskOf = (seed) => ({ cvar: [0.3, 0.75, 0.95][seed % 3], weight: [0.4, 1][seed % 2] });
const term = (value, name) => `${value < 0 ? '-' : '+'} ${Math.abs(value)} ${name}`;
const bound = (value) => (Number.isFinite(value) ? value : value < 0 ? '-inf' : '+inf');

/**
 * The textbook program as an LP file: a free threshold for each group, and an excess for each whole scenario.
 * `groups` lists scenarios as { probability, blocks }.
 */
function textbookOptimum(program, groups, { cvar, weight }) {
  const { cost, colLower, colUpper, rowLower, rowUpper, matrix, integer, colStarts } = undecomposed(program);
  const objective = Array.from(cost, (value, j) => term(j < colStarts[0] ? value : (1 - weight) * value, `x${j}`));
  const rows = Array.from(rowLower).flatMap((lower, row) => {
    const terms = ['0 x0'];
    for (let k = matrix.starts[row]; k < matrix.starts[row + 1]; k++)
      terms.push(term(matrix.values[k], `x${matrix.indices[k]}`));
    const sides = [lower > -Infinity && `>= ${lower}`, rowUpper[row] < Infinity && `<= ${rowUpper[row]}`];
    return sides.filter(Boolean).map((side) => `${terms.slice(terms.length > 1 ? 1 : 0).join(' ')} ${side}`);
  });
  const bounds = Array.from(colLower, (lower, j) => `${bound(lower)} <= x${j} <= ${bound(colUpper[j])}`);
  groups.forEach((scenarios, g) => {
    objective.push(term(weight, `t${g}`));
    bounds.push(`t${g} free`);
    scenarios.forEach(({ probability, blocks }, s) => {
      objective.push(term((weight * probability) / (1 - cvar), `z${g}_${s}`));
      const terms = blocks.flatMap((block) =>
        Array.from(cost.subarray(colStarts[block], colStarts[block + 1]), (value, k) =>
          term(value / probability, `x${colStarts[block] + k}`),
        ),
      );
      rows.push(`${terms.join(' ')} - t${g} - z${g}_${s} <= 0`);
    });
  });
  const integers = Array.from(integer ?? []).flatMap((flag, j) => (flag ? `x${j}` : []));
  const text = ['min', objective.join('\n'), 'st', ...rows, 'bounds', ...bounds, 'general', ...integers, 'end'].join(
    '\n',
  );
  const optimum = optimumOfText('lp', text);
  return typeof optimum === 'number' ? (optimum + program.master.offset) * program.objectiveScale : optimum;
}

test('on paper: caring only for the cold hour, the town builds for it even at a price of 20', async () => {
  const planning = { ...paperCase(), periods: [2020], trees: [], generators: [{ name: 'plant', capitalCost: 20 }] };
  const costWith = async (risk) => (await solveCase({ ...planning, risk }, { method: 'benders' })).summary;
  expectNear((await costWith(undefined)).objective, 200 + 0.5 * 300);
  expectNear((await costWith({ cvar: 0.5, weight: 1 })).objective, 400);
  const mild = await costWith({ cvar: 0.5, weight: 0.2 });
  expectNear(mild.objective, 200 + 0.8 * 150 + 0.2 * 300);
  expectNear(total(mild.costParts, 'cost', { part: 'risk' }), 0.2 * 150);
});

test.each(SCALE > 2 ? seeds(SCALE) : [2])(
  'random case %d agrees with the textbook program, and its costs add up',
  async (seed) => {
    const planning = randomCase(seed);
    const slices = ['1', '2', '3'].flatMap((scenario, k) => [
      { scenario, season: 'long', start: 3 * k, hours: 3 },
      { scenario, season: 'peak', start: 9 + k, hours: 1, weight: 100, peak: true },
    ]);
    planning.shortTerm = { method: 'slices', slices, probabilities: { 1: 0.1, 2: 0.3 } };
    const { program, blocks } = buildModel(resolveCase(planning));
    const groups = [...new Set(blocks.map(({ node }) => node))].map((node) =>
      [0.1, 0.3, 0.6].map((probability, s) => ({
        probability,
        blocks: [...blocks.keys()].filter((b) => blocks[b].node === node && blocks[b].scenario === String(s + 1)),
      })),
    );
    const risk = riskOf(seed);
    const optimum = textbookOptimum(program, groups, risk);
    for (const options of [{ method: 'monolithic' }, { gap: 1e-5 }, { gap: 1e-5, preset: 'paper' }].slice(
      0,
      seed === 1 ? 3 : 2,
    )) {
      const { outcome, summary } = await solveCase({ ...planning, risk }, options);
      expect(outcome.result.status).toBe(typeof optimum === 'number' ? 'optimal' : optimum);
      if (!summary) continue;
      expectNear(summary.objective, optimum, 2e-5);
      expectNear(total(summary.costParts, 'cost'), summary.objective);
      expect(total(summary.costParts, 'cost', { part: 'risk' })).toBeGreaterThan(-1e-6 * Math.abs(optimum));
    }
  },
);

test('random programs agree with the textbook program: either sense, costs with no floor, incomplete recourse', async () => {
  let compared = 0;
  for (const seed of seeds(10 * SCALE)) {
    const program = randomProgram(seed);
    if ((await solveProgram(program, { method: 'monolithic' })).result.status !== 'optimal') continue;
    const mass = program.blocks.reduce((sum, { weight }) => sum + weight, 0);
    const scenarios = program.blocks.map(({ weight }, block) => ({ probability: weight / mass, blocks: [block] }));
    const averse = withCvar(program, riskOf(seed));
    validateProgram(averse);
    const { result } = await solveProgram(averse, { gap: 1e-7 });
    expect(result.status, `seed ${seed}`).toBe('optimal');
    expectNear(result.objective, textbookOptimum(program, [scenarios], riskOf(seed)), 1e-5);
    compared++;
  }
  expect(compared).toBeGreaterThan(3 * SCALE);
});
