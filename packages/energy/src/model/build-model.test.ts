import { programSize } from '@centrecut/program';
import { expect, test } from 'vitest';
import { seriesOf, tinyCase } from '../../../../test/support/solve-case.ts';
import { resolveCase } from '../check/check-case.ts';
import { samplingKey } from '../resolve/short-term.ts';
import { buildModel } from './build-model.ts';
import { DECISION_KINDS } from './strategy.ts';

const build = (keys) => buildModel(resolveCase(tinyCase(keys)));
const gas = { name: 'gas', capitalCost: 1e6, emissions: 0.5 };
const eightFutures = (name) => ({
  name,
  parameters: [name],
  branchings: [2030, 2040, 2050].map((year) => ({ year, spreads: 0.1 })),
});
const paper = {
  periods: [2020, 2025, 2030, 2035, 2040, 2045, 2050],
  operationFrom: 2025,
  leadTime: 5,
  generators: [gas],
  parameters: { cap: 1e5, load: 100 },
  co2: { cap: 'cap' },
  demands: [{ region: 'A', load: 'load' }],
};

function countByYear({ resolved: { tree } }, nodes) {
  return tree.years.map((_, period) => [...new Set(nodes)].filter((node) => tree.nodes[node].period === period).length);
}

test("the paper's 8 scenarios make 14 investment nodes and 21 operational ones", () => {
  const model = build({ ...paper, trees: [eightFutures('cap')] });
  const deciding = model.columns.filter(({ kind }) => DECISION_KINDS.includes(kind)).map(({ node }) => node);
  expect(countByYear(model, deciding)).toEqual([1, 1, 2, 2, 4, 4, 0]);
  expect(
    countByYear(
      model,
      model.blocks.map(({ node }) => node),
    ),
  ).toEqual([0, 1, 2, 2, 4, 4, 8]);
  expect(model.program.master.colNames).toContain('build[gas,A,2030-high]');
});

test('independent trees combine by product, and their blocks share one template', () => {
  const model = build({ ...paper, trees: [eightFutures('cap'), eightFutures('load')] });
  expect(
    countByYear(
      model,
      model.blocks.map(({ node }) => node),
    ).at(-1),
  ).toBe(64);
  expect(model.program.templates).toHaveLength(1);
});

test('what can never be built or bind is left out', () => {
  const keys = { series: seriesOf({ load: [1, 2, 3] }), generators: [{ name: 'old', existing: 50, emissions: 1 }] };
  const { program } = build({
    ...keys,
    generators: [
      { ...keys.generators[0], rampUp: 1 },
      { ...gas, maxCapacity: 0 },
    ],
    co2: { cap: 50 * 8760 },
  });
  expect(programSize(program)).toEqual(programSize(build(keys).program));
  expect(programSize(program)).toMatchObject({ masterColumns: 0, columns: 6, rows: 3 });
});

test('names stay apart whatever users call things', () => {
  const { program } = build({
    regions: ['A', 'x,y', 'y', '__proto__', 'x%2Cy'].map((name) => ({ name })),
    generators: ['g', 'g,x', 'g]['].map((name) => ({ ...gas, name })),
  });
  const { colNames, rowNames } = program.master;
  expect(new Set([...colNames, ...rowNames]).size).toBe(5 * 3 * 3);
});

test('the key of sampled scenarios gives the same program again', () => {
  const hours = Array.from({ length: 8760 }, (_, hour) => hour);
  const keys = {
    periods: [2030, 2035],
    generators: [gas],
    time: Float64Array.from(hours, (hour) => Date.UTC(2015, 0, 1, hour)),
    series: seriesOf({ load: hours.map((hour) => 2 + Math.sin(hour) + Math.cos(hour / 900)) }),
    demands: [{ region: 'A', annual: 1e6, profile: 'load' }],
    demandScaling: 'regular-seasons',
  };
  const sampled = build({ ...keys, shortTerm: { method: 'moment-matching', scenarios: 2, seasonHours: 6, seed: 4 } });
  const slices = samplingKey(keys.periods, sampled.resolved.shortTerm);
  expect(slices.map(({ peak }) => peak)).toEqual([0, 1].flatMap(() => [false, false, false, false, true]));
  expect(build({ ...keys, shortTerm: { method: 'slices', slices } }).program).toEqual(sampled.program);
});
