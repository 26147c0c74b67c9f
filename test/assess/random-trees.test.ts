import { describe, expect, test } from 'vitest';
import { randomCase } from '../support/random-case.ts';
import { expectNear } from '../support/solve-case.ts';
import { expectAtMost, expectWithin, studyCase } from './study.ts';

const SEEDS = process.env.CENTRECUT_LONG_TESTS ? [1, 2, 3, 4, 5, 6] : [3, 4];
const EXACT = { options: { method: 'monolithic', gap: 1e-9 } };

/** Limits that vary between branches would make most expected-value plans infeasible. */
function withCertainLimits(value, key = '') {
  if (/^(max|existing)/.test(key) && value?.times) return value.value;
  if (Array.isArray(value)) return value.map((item) => withCertainLimits(item));
  if (value?.constructor !== Object) return value;
  return Object.fromEntries(Object.entries(value).map(([name, item]) => [name, withCertainLimits(item, name)]));
}

function caseOf(seed) {
  const planning = seed % 3 === 0 ? randomCase(seed) : withCertainLimits(randomCase(seed));
  return seed % 4 === 0 ? { ...planning, risk: { cvar: 0.6, weight: 0.5 } } : planning;
}

describe.each(SEEDS)('random case %d', (seed) => {
  test('WS ≤ SP ≤ ERHEV and SP ≤ EEV, by the solves themselves', async () => {
    const planning = caseOf(seed);
    const [vss, rhvss] = [await studyCase('vss', planning, {}, EXACT), await studyCase('rhvss', planning, {}, EXACT)];
    const foreseen = [];
    for (const uncertainty of ['long', 'both'])
      foreseen.push(await studyCase('evpi', planning, { uncertainty }, EXACT));
    // A study would put a better plan's cost in the place of SP, so SP is taken from one that has no such plan.
    const [{ sp, status }] = foreseen;
    for (const study of [vss, rhvss]) expect(study.status).toBe(status);
    if (status !== 'optimal') return;
    const [long, both] = foreseen.map(({ scenarios }) =>
      scenarios.reduce((sum, one) => sum + one.probability * one.objective, 0),
    );
    expectAtMost(both, long, 'more foresight');
    expectAtMost(long, sp, 'WS');
    for (const [study, figure] of [
      [vss, vss.eev],
      [rhvss, rhvss.erhev],
    ]) {
      expectNear(study.sp, sp);
      if (figure === null) expect(study.infeasible.nodes).not.toHaveLength(0);
      else expectAtMost(sp, figure, study.study);
    }
  });

  test('at a wide gap, with cuts handed on, the intervals hold the exact optima', async () => {
    const planning = caseOf(seed);
    const loose = { options: { method: 'benders', gap: 0.02 } };
    const exact = await studyCase('evpi', planning, {}, EXACT);
    if (exact.status !== 'optimal') return;
    const evpi = await studyCase('evpi', planning, {}, loose);
    for (const key of ['ws', 'sp', 'evpi']) expectWithin(exact[key], evpi.intervals[key], key);
    expect(evpi.sign === 'unknown').toBe(evpi.notes.some((note) => note.includes('too wide')));
    for (const kind of ['vss', 'rhvss']) {
      const study = await studyCase(kind, planning, { uncertainty: 'long' }, loose);
      expectWithin(exact.sp, study.intervals.sp, kind);
      const simpler = study.eev ?? study.erhev ?? null;
      if (simpler !== null) expectAtMost(exact.sp, simpler, kind);
    }
  });

  test('all coincide where the branches and the scenarios are alike', async () => {
    const planning = caseOf(seed);
    const first = planning.shortTerm.slices.slice(0, 2);
    const certain = {
      ...planning,
      shortTerm: { method: 'slices', slices: [...first, ...first.map((slice) => ({ ...slice, scenario: 'twin' }))] },
      trees: [{ name: 'x', parameters: ['x'], branchings: [{ year: 2035, spreads: [0, 0] }] }],
    };
    const { ev, eev, sp, status } = await studyCase('vss', certain, {}, EXACT);
    if (status !== 'optimal') return;
    const { erhev } = await studyCase('rhvss', certain, {}, EXACT);
    const { scenarios } = await studyCase('evpi', certain, { uncertainty: 'both' }, EXACT);
    expect(scenarios.length).toBeGreaterThan(1);
    for (const figure of [ev, eev, erhev, ...scenarios.map(({ objective }) => objective)]) expectNear(figure, sp);
  });
});
