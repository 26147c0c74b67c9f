import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { readCase, resultTables, writeCase } from '@centrecut/energy';
import { validateProgram } from '@centrecut/program';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { folderWith } from '../../support/folder-with.ts';
import { expectNear, solveCase, total } from '../../support/solve-case.ts';

// make_references.py wrote these numbers.
const folder = fileURLToPath(new URL('.', import.meta.url));
const { systems } = JSON.parse(readFileSync(`${folder}references.json`, 'utf8'));
const names = Object.keys(systems);

test('every variant has a reference', () => expect(readCase(folder).variants).toEqual(names));

function expectBuilds({ builds }, expected) {
  for (const [label, amount] of Object.entries<number>(expected)) {
    const [name, region] = label.split(' ');
    const unit = name === 'cavern' ? 'MWh' : 'MW';
    expectNear(total(builds, 'amount', { name, unit, ...(region && { region }) }), amount, 1e-4);
  }
}

function expectPrices({ legend, outcome, summary }, expected) {
  const table = resultTables(legend, outcome, summary).get('hourly-prices.csv');
  const rows = parse([...table].join(''), { columns: true, cast: true });
  for (const [bus, prices] of Object.entries<number[]>(expected)) {
    const [region, carrier = 'electricity'] = bus.split(' ');
    const own = rows.filter((row) => row.region === region && row.carrier === carrier);
    expect(own).toHaveLength(prices.length);
    expect(prices.filter((price) => price !== null).length).toBeGreaterThan(prices.length / 2);
    prices.forEach(
      (price, step) => price === null || expect(own[step].price_per_mwh, `${bus}, step ${step}`).toBeCloseTo(price, 2),
    );
  }
}

test.each(names)("%s: the cost, the capacities and the hourly prices are PyPSA's", async (variant) => {
  const { cost, builds, prices } = systems[variant];
  const read = readCase(folder, { variant });
  expect(read.warnings).toEqual([]);
  const whole = await solveCase(read.case, { method: 'monolithic', hourly: true });
  validateProgram(whole.model.program);
  expectNear(whole.summary.objective, cost, 1e-8);
  expectNear(total(whole.summary.costs, 'cost'), cost, 1e-8);
  expectBuilds(whole.summary, builds);
  expectPrices(whole, prices);

  const { result } = (await solveCase(read.case, { method: 'benders', gap: 1e-5 })).outcome;
  expect(result.status).toBe('optimal');
  expectNear(result.objective, cost, 1.1e-5);
  expect(result.bound).toBeLessThanOrEqual(cost * (1 + 1e-8));
});

test.each(names)('%s is written and read back as the same case', (variant) => {
  const { case: planning } = readCase(folder, { variant });
  expect(readCase(folderWith(writeCase(planning))).case).toEqual(planning);
});
