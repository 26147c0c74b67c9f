import { solveProgram } from '@centrecut/benders';
import { buildModel, metadataOf, resolveCase, summarise } from '@centrecut/energy';
import { pack, unpack } from '@centrecut/program';
import { expect } from 'vitest';

export const YEAR = 8760;

/** One region, one year and one hour that stands for it, with 100 MW of demand, unless the keys say otherwise. */
export function tinyCase(keys) {
  return { name: 'tiny', periods: [2030], regions: [{ name: 'A' }], demands: [{ region: 'A', load: 100 }], ...keys };
}

/** Series with the one column A, from their values by name. */
export function seriesOf(byName) {
  return Object.entries(byName).map(([name, values]) => ({
    name,
    columns: [{ name: 'A', values: Float64Array.from(values) }],
  }));
}

export function total(rows, key, where = {}) {
  return rows
    .filter((row) => Object.entries(where).every(([name, value]) => row[name] === value))
    .reduce((sum, row) => sum + row[key], 0);
}

export function expectNear(actual, expected, tolerance = 1e-6) {
  expect(Math.abs(actual - expected), `${actual} should be ${expected}`).toBeLessThanOrEqual(
    tolerance * Math.max(1, Math.abs(expected)),
  );
}

/** The metadata goes through its stored form, as it does with a job on a cluster. */
export async function solveCase(planning, options = { method: 'monolithic' }) {
  const model = buildModel(resolveCase(planning));
  const outcome = await solveProgram(model.program, { gap: 1e-8, ...options });
  const legend = unpack(pack(metadataOf(model)));
  return { model, outcome, legend, summary: summarise(legend, outcome) };
}

/** Both methods must find the optimum, with costs that add up to it. Returns the undecomposed solve's summary. */
export async function expectOptimum(keys, optimum) {
  let summary;
  for (const method of ['benders', 'monolithic']) {
    const solved = await solveCase(tinyCase(keys), { method, gap: 1e-7 });
    summary = solved.summary;
    expect(solved.outcome.result.status).toBe('optimal');
    expectNear(summary.objective, optimum);
    expectNear(total(summary.costs, 'cost'), optimum);
  }
  return summary;
}
