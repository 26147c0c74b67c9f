import { describe, expect, test } from 'vitest';
import { ProgramBuilder, validateProgram, withCvar } from './index.ts';

function twoScenarios() {
  const builder = new ProgramBuilder('two');
  const x = builder.variable('x', { cost: 1 });
  for (const demand of [1, 3]) {
    builder.block({ name: `demand ${demand}`, weight: 0.5 }, (block) => {
      block.term(block.column(4), 1).link(x, 1).endRow(demand, Infinity);
    });
  }
  return builder.finish();
}

describe('withCvar', () => {
  test('scenarios of one block each share a single threshold, which is no part of the plan', () => {
    const program = withCvar(twoScenarios(), { cvar: 0.5, weight: 0.25 });
    validateProgram(program);
    expect(program.master.colNames).toEqual(['x', 'cvar-threshold[recourse]']);
    expect([...program.master.budget]).toEqual([0, 1]);
    expect(program.templates).toHaveLength(1);
  });

  test('leaves a program alone where CVaR is the mean or has no weight', () => {
    const program = twoScenarios();
    expect(withCvar(program, { cvar: 0, weight: 1 })).toBe(program);
    expect(withCvar(program, { cvar: 0.9, weight: 0 })).toBe(program);
  });

  test.each([
    [1, 0.5],
    [-0.1, 0.5],
    [NaN, 0.5],
    [0.9, 1.5],
  ])('refuses level %d with weight %d', (cvar, weight) => {
    expect(() => withCvar(twoScenarios(), { cvar, weight })).toThrow(/must be from 0 to/);
  });
});
