import { solveProgram } from '@centrecut/benders';
import { resultTables } from '@centrecut/energy';
import { validateProgram } from '@centrecut/program';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { randomCase } from '../support/random-case.ts';
import { expectNear, solveCase, total } from '../support/solve-case.ts';
import { columnOf, demandAt, nodesOf, plainProgram, sitesOf } from './plain-model.ts';

// CENTRECUT_RANDOM_CASES=500 runs more.
const seeds = Array.from({ length: Number(process.env.CENTRECUT_RANDOM_CASES ?? 6) }, (_, k) => k + 2);
const GAP = 1e-5;

test.each(seeds)('case %i: Benders, the undecomposed program and the plain equations agree', async (seed) => {
  const whole = await solveCase(randomCase(seed), { method: 'monolithic', gap: 1e-7 });
  const { program, resolved } = whole.model;
  validateProgram(program);
  const optimum = whole.outcome.result.objective;
  const plain = await solveProgram(plainProgram(resolved), { method: 'monolithic', gap: 1e-7 });
  expectNear(optimum, plain.result.objective);

  const { outcome, summary } = await solveCase(randomCase(seed), { gap: GAP });
  expect(outcome.result.status).toBe('optimal');
  expectNear(outcome.result.objective, optimum, 1.1 * GAP);
  expect(outcome.result.bound).toBeLessThanOrEqual(optimum + 1e-6 * Math.abs(optimum));
  for (const { costs, objective } of [summary, whole.summary]) expectNear(total(costs, 'cost'), objective);
});

function rowsOf(tables, file) {
  return parse([...tables.get(file)].join(''), { columns: true, cast: true });
}

/** Checks one hour of the written tables against the case itself. */
function checkHour({ planning, node, row, now, capacities, producing }) {
  const mw = (where) => total(now, 'mw', where);
  const near = (actual, expected) => expect(actual).toBeCloseTo(expected, 3);
  const within = (value, most) => expect(value).toBeLessThanOrEqual(most + 1e-3);
  const capacity = (where) => total(capacities, 'amount', { node: node.name, ...where });
  for (const { name: region } of planning.regions) {
    for (const { name: carrier, spill } of planning.carriers) {
      near(mw({ region, carrier }), 0);
      const demand = planning.demands.find((own) => own.region === region && (own.carrier ?? 'power') === carrier);
      near(-mw({ region, carrier, name: 'demand' }), demand ? demandAt(planning, demand, node, row) : 0);
      within(Math.abs(mw({ region, carrier, flow: 'spill' })), spill ? -mw({ region, carrier, flow: 'spill' }) : 0);
    }
  }
  const [field] = planning.fields;
  near(
    -mw({ name: 'field', flow: 'demand' }),
    producing * node.at(field.draws.power) * (columnOf(planning, field.profile, 'B')?.[row] ?? 1),
  );
  for (const plant of sitesOf(planning, [...planning.generators, ...planning.converters])) {
    const { name, region, input, efficiency } = plant;
    const output = mw({ name, region, flow: 'production' });
    const share = node.at(plant.availability, 1) * (columnOf(planning, plant.profile, region)?.[row] ?? 1);
    within(plant.capacityOf === 'input' ? output / efficiency : output, share * capacity({ name, region }));
    if (input) near(-mw({ name, region, carrier: input }) * efficiency, output);
  }
  for (const { name, from, to, carrier = 'power', efficiency = 1, reverseEfficiency = efficiency } of planning.links) {
    for (const [sender, receiver, share] of [
      [from, to, efficiency],
      [to, from, reverseEfficiency],
    ]) {
      const sent = -mw({ name, carrier, region: sender, flow: 'export' });
      near(mw({ name, carrier, region: receiver, flow: 'import' }), sent * share);
      within(sent, capacity({ name, carrier }));
    }
  }
}

test.each(seeds.slice(0, seeds.length / 2))('case %i: every balance holds in the hourly tables', async (seed) => {
  const planning = randomCase(seed);
  const { model, legend, outcome, summary } = await solveCase(planning, { hourly: true });
  const tables = resultTables(legend, outcome, summary);
  const [dispatch, levels, capacities] = ['hourly-dispatch.csv', 'hourly-storage.csv', 'capacities.csv'].map((file) =>
    rowsOf(tables, file),
  );
  const closings = [...rowsOf(tables, 'abandonments.csv'), ...rowsOf(tables, 'retrofits.csv')].filter(
    ({ name }) => name === 'field',
  );
  const [battery] = planning.storage;
  expect(dispatch.length).toBeGreaterThan(50);
  for (const node of nodesOf(model.resolved)) {
    const producing = closings.some(
      (row) => node.path.some(({ name }) => name === String(row.node)) && row.effective_from <= node.year,
    )
      ? 0
      : 1;
    const own = (rows) =>
      rows.filter((row) => String(row.node) === node.name).map((row) => ({ ...row, node: node.name }));
    const size = total(own(capacities), 'amount', { name: 'battery', unit: 'MWh' });
    for (const scenario of node.scenarios) {
      for (const { name: season, start, hours } of scenario.seasons) {
        const inHour = (rows, hour) =>
          own(rows).filter(
            (row) => String(row.scenario) === scenario.name && row.season === season && row.hour === hour,
          );
        const level = (hour) => total(inHour(levels, hour), 'level_mwh');
        for (let hour = 1; hour <= hours; hour++) {
          const now = inHour(dispatch, hour);
          checkHour({ planning, node, row: start + hour - 1, now, capacities: own(capacities), producing });
          const before =
            hour === 1 && battery.level ? battery.level * size : (battery.retention ?? 1) * level(hour - 1 || hours);
          const moved = 0.9 * total(now, 'mw', { flow: 'charge' }) + total(now, 'mw', { flow: 'discharge' }) / 0.95;
          expect(level(hour)).toBeCloseTo(before - moved, 3);
          expect(level(hour)).toBeLessThanOrEqual(size + 1e-3);
        }
      }
    }
  }
});
