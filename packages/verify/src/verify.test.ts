import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ProgramBuilder, relativeGap, type Program, type Result } from '@centrecut/program';
import { describe, expect, test } from 'vitest';
import { scratchFolder } from '../../../test/support/scratch.ts';
import { certificateBytes, certificateRequest, verifyCertificate } from './index.ts';
import { Sums } from './sums.ts';

const vector = (values: number[]) => Float64Array.from(values);

/**
 * Build capacity at 2, then meet a demand of 3 or 5, equally likely, by output at 1 or by shedding at 10. On paper:
 * build 5, for 10 + (3 + 5) / 2 = 14. Demand is priced at 1 and at 5, where capacity earns 4 half of the time.
 * Each block also has a spare column that must be zero. `row` and `column` change the units of the blocks.
 */
function supply({ row = 1, column = 1, integer = false, penalty = 10, limit = Infinity, sense = 1 } = {}): Program {
  const builder = new ProgramBuilder('supply', sense);
  const capacity = builder.variable('capacity', { cost: 2, upper: limit, integer });
  for (const demand of [3, 5]) {
    builder.block({ name: `demand ${demand}`, weight: 0.5 }, (block) => {
      const [output, shed, spare] = [1, penalty, 0].map((cost) => block.column(cost * column));
      block.term(output, row * column);
      block.link(capacity, -row);
      block.endRow(-Infinity, 0);
      block.term(output, row * column);
      block.term(shed, row * column);
      block.term(spare, row * column);
      block.endRow(demand * row, Infinity);
      block.term(spare, row * column);
      block.endRow(-Infinity, 0);
    });
  }
  return builder.finish();
}

const OPTIMUM = {
  plan: [5],
  columns: [
    [3, 0, 0],
    [5, 0, 0],
  ],
  masterDuals: [] as number[],
  duals: [
    [0, 1, -1],
    [-4, 5, -5],
  ],
  objective: 14 as number | null,
  bound: 14 as number | null,
  result: {} as Partial<Result>,
};

/** Writes a certificate that is true to the claims, however wrong they are, so that only arithmetic can reject it. */
function certified(program: Program, changes: Partial<typeof OPTIMUM> = {}) {
  const { plan, columns, masterDuals, duals, objective, bound, result: stated } = { ...OPTIMUM, ...changes };
  const gap = objective === null || bound === null ? null : relativeGap(objective, bound);
  const solution = Object.fromEntries(plan.map((value, j) => [program.master.colNames[j], value]));
  const result = { status: gap === 0 ? 'optimal' : 'time-limit', objective, bound, gap, solution, ...stated } as Result;
  const outcome = {
    result,
    history: [],
    plan: objective === null ? undefined : vector(plan),
    blocks: columns.map((values) => ({ value: 0, outputs: vector([]), columns: vector(values) })),
    multipliers: bound === null ? undefined : { master: vector(masterDuals), blocks: duals.map(vector) },
  };
  const file = join(scratchFolder(), 'certificate.bin');
  writeFileSync(file, Buffer.concat([...certificateBytes(certificateRequest(program, 1e-3), outcome)!]));
  return { result, file };
}

function verdictOn(program: Program, changes?: Partial<typeof OPTIMUM>) {
  const { result, file } = certified(program, changes);
  return verifyCertificate(program, result, file);
}

const problemsOf = (program: Program, changes?: Partial<typeof OPTIMUM>) =>
  verdictOn(program, changes).problems.join('\n');
const withSecond = (key: 'columns' | 'duals', values: number[]) => ({ [key]: [OPTIMUM[key][0], values] });

test('sums keep what plain arithmetic loses', () => {
  const sums = new Sums(2);
  for (const term of [1e16, 1, -1e16]) sums.add(0, term, 1);
  sums.add(1, 1 + 2 ** -30, 1 - 2 ** -30);
  sums.add(1, -1, 1);
  expect([sums.value(0), sums.value(1)]).toEqual([1, -(2 ** -60)]);
});

test('the optimum that was found on paper holds, in either sense', () => {
  expect(verdictOn(supply())).toMatchObject({ holds: true, objective: 14, bound: 14, boundRestsOn: 'duality' });
  expect(verdictOn(supply({ sense: -1e6 }), { objective: -14e6, bound: -15e6 }).holds).toBe(false);
  expect(verdictOn(supply({ sense: -1e6 }), { objective: -14e6, bound: -14e6 }).holds).toBe(true);
});

test.for([
  ['a lower cost', { objective: 13.99999, bound: 13.99999 }, 'the plan costs 14'],
  ['a higher cost', { objective: 14.00001 }, 'the plan costs 14'],
  ['a bound above the cost', { bound: 14.001 }, 'beats a bound'],
  ['a bound beyond the multipliers', withSecond('duals', [-3, 4, -4]), 'prove only 11.5'],
  ['too little capacity', { plan: [4.9], objective: 13.8, bound: null }, 'Row 1 of block "demand 5" comes to 0.0999'],
  ['a value beyond its bound', withSecond('columns', [5, -0.01, 0]), 'Variable 2 of block "demand 5" is -0.01'],
  ['a NaN in the plan', withSecond('columns', [5, 0, NaN]), 'is NaN'],
  ['an endless value', withSecond('columns', [5, 0, Infinity]), 'is Infinity'],
  ['a NaN multiplier', withSecond('duals', [-4, 5, NaN]), 'multiplier NaN'],
  ['a multiplier on a missing bound', withSecond('duals', [-4, 5, 1e-12]), 'multiplier 5e-13, which leans on no bound'],
  ['a reduced cost on a missing bound', withSecond('duals', [-4.00001, 5, -5]), '"capacity" has the reduced cost'],
  ['another solution', { result: { solution: { capacity: 5.000001 } } }, 'but the certificate has 5'],
  ['a variable left out', { result: { solution: {} } }, 'has 0 for "capacity"'],
  ['a variable added', { result: { solution: { capacity: 5, other: 1 } } }, '"other", which is no variable'],
  ['a wrong gap', { bound: 13, result: { gap: 0 } }, 'its objective and bound give 0.07'],
  ['optimal with an open gap', { bound: 13, result: { status: 'optimal' } }, 'where 0.001 was asked for'],
] as const)('%s is rejected', ([, changes, problem]) => {
  expect(problemsOf(supply(), changes as never)).toContain(problem);
});

describe.each([1e-12, 1, 1e12].flatMap((row) => [1e-10, 1, 1e10].map((column) => ({ row, column }))))(
  'with rows in units of $row and columns in units of $column',
  (units) => {
    const problemsWith = (second: number[], objective = 14) =>
      problemsOf(supply(units), {
        columns: [OPTIMUM.columns[0], second].map((values) => values.map((value) => value / units.column)),
        duals: OPTIMUM.duals.map((duals) => duals.map((dual) => dual / units.row)),
        objective,
        bound: 13,
      });

    test('rounding dust passes, and a small real miss does not', () => {
      expect(problemsWith([5, -1e-13, 1e-12])).toBe('');
      expect(problemsWith([5, 0, 1e-6])).toContain('Row 3');
      expect(problemsWith([4.999, 0, 0], 13.9995)).toContain('Row 2');
    });
  },
);

test('a shed load just under zero cannot earn its penalty', () => {
  const changes = { ...withSecond('columns', [5, -1e-12, 0]), objective: 13.5, bound: null };
  expect(problemsOf(supply({ penalty: 1e12 }), changes)).toContain('the plan costs 14');
});

test('a reduced cost counts as zero on a far bound only where it is negligible', () => {
  const program = supply({ limit: 1e15 });
  expect(problemsOf(program, withSecond('duals', [-4 - 1e-12, 5, -5]))).toBe('');
  expect(problemsOf(program, withSecond('duals', [-4 - 1e-6, 5, -5]))).toContain('prove only -4999');
});

test('huge multipliers that cancel cannot hide a reduced cost', () => {
  const builder = new ProgramBuilder('twins');
  const [x, y] = [builder.variable('x', { cost: 1 }), builder.variable('y', { cost: 2 })];
  for (const name of ['a', 'b'])
    builder.constraint(
      name,
      [
        [x, 1],
        [y, 1],
      ],
      1,
      1,
    );
  const claims = { plan: [0, 1], columns: [], duals: [], masterDuals: [1e12, 2 - 1e12], objective: 2, bound: 2 };
  expect(verdictOn(builder.finish(), claims).holds).toBe(false);
});

test('a switch that is all but off cannot open a big-M', () => {
  const builder = new ProgramBuilder('switch');
  const [size, on] = [
    builder.variable('size', { lower: 0.8 }),
    builder.variable('on', { cost: 1, upper: 1, integer: true }),
  ];
  builder.constraint(
    'needs on',
    [
      [size, 1],
      [on, -1e15],
    ],
    -Infinity,
    0,
  );
  const program = builder.finish();
  const claims = { columns: [], duals: [], bound: null };
  expect(problemsOf(program, { ...claims, plan: [0.8, 1], objective: 1 })).toBe('');
  expect(problemsOf(program, { ...claims, plan: [0.8, 1e-15], objective: 0 })).toContain('"needs on" comes to 0.8');
  expect(problemsOf(program, { ...claims, plan: [0.8, 0.5], objective: 0.5 })).toContain('must be an integer');
});

test('with integers, what the multipliers do not prove is said to rest on branch and bound', () => {
  const [program, weak] = [supply({ integer: true }), withSecond('duals', [-3, 4, -4])];
  expect(verdictOn(program, weak)).toMatchObject({ holds: true, bound: 11.5, boundRestsOn: 'branch-and-bound' });
  expect(verdictOn(program)).toMatchObject({ holds: true, boundRestsOn: 'duality' });
  expect(verdictOn(program, { ...weak, result: { boundRestsOn: 'duality' } }).holds).toBe(false);
});

test('a bound with no plan, and a plan with no bound, are each checked alone', () => {
  expect(verdictOn(supply(), { objective: null, plan: [] })).toMatchObject({ holds: true, objective: null, bound: 14 });
  expect(verdictOn(supply(), { objective: null, plan: [], bound: 15 }).holds).toBe(false);
  expect(verdictOn(supply(), { bound: null })).toMatchObject({ holds: true, objective: 14, bound: null });
});

test('a result that was changed afterwards is rejected, even for a weaker claim', () => {
  const { result, file } = certified(supply());
  for (const change of [
    { bound: 13.999, gap: 0.001 / 14 },
    { status: 'infeasible' },
    { objective: '14' },
    { solution: null },
  ]) {
    expect(verifyCertificate(supply(), { ...result, ...change } as Result, file).holds).toBe(false);
  }
});

test("another problem's certificate is rejected, but a new name is no other problem", () => {
  const { result, file } = certified(supply());
  expect(verifyCertificate(supply({ penalty: 11 }), result, file).problems[0]).toContain('for another problem');
  expect(verifyCertificate({ ...supply(), name: 'moved' }, result, file).holds).toBe(true);
});

test('a file that is changed or cut off at any byte is rejected, and a newer one is refused', () => {
  const program = supply();
  const { result, file } = certified(program);
  const bytes = readFileSync(file);
  const verdictWith = (content: Uint8Array) => {
    writeFileSync(file, content);
    return verifyCertificate(program, result, file);
  };
  for (let at = 0; at < bytes.length; at++) {
    expect(verdictWith(bytes.with(at, bytes[at] ^ 1)).holds).toBe(false);
    expect(verdictWith(bytes.subarray(0, at)).holds).toBe(false);
  }
  const newer = Buffer.from(bytes.toString('latin1').replace('"formatVersion":1', '"formatVersion":2'), 'latin1');
  expect(() => verdictWith(newer)).toThrow('Upgrade Centrecut');
});
