import { expect, test, vi } from 'vitest';
import { dot, ProgramBuilder } from '@centrecut/program';
import { expansionProgram } from '../../../../test/support/expansion-program.ts';
import { solveProgram } from '../index.ts';
import { MasterSolver } from '../master/master-solver.ts';

const builds = ({ result }) => Object.keys(result.solution).filter((name) => name.startsWith('build'));

test.each([1, 3])(
  'a plan loses most builds that the optimum lacks, and has its evaluated cost (seed %d)',
  async (seed) => {
    const program = expansionProgram({ seed, plants: 40 });
    const exact = await solveProgram(program, { method: 'monolithic' });
    const [rough, clean] = [await solveProgram(program, { polish: false }), await solveProgram(program)];
    const [before, after] = [rough, clean].map((outcome) => builds(outcome).length - builds(exact).length);
    expect(after).toBeLessThan(before / 3);
    expect(clean.result).toMatchObject({ status: 'optimal', bound: rough.result.bound });
    expect(clean.result.gap).toBeLessThanOrEqual(1e-3);
    const master = { ...program.master, colLower: clean.plan, colUpper: clean.plan };
    const { objective } = (await solveProgram({ ...program, master }, { method: 'monolithic' })).result;
    expect(clean.result.objective / objective).toBeCloseTo(1, 8);
  },
);

test('a project that does not pay is dropped, and one that does is kept', async () => {
  const builder = new ProgramBuilder('pipelines');
  builder.addConstant(1e6);
  const pipes = [0.01, 90].map((demand, k) => {
    const project = builder.variable(`project ${k}`, { cost: 200, upper: 1, integer: true });
    const size = builder.variable(`build ${k}`, { cost: 1 });
    const terms = [
      [size, 1],
      [project, -1000],
    ] as const;
    builder.constraint(`needs ${k}`, terms, -Infinity, 0);
    return { size, demand };
  });
  builder.block({ name: 'year', weight: 1 }, (block) => {
    for (const { size, demand } of pipes) block.term(block.column(100), 1).link(size, 1).endRow(demand, Infinity);
  });
  // Paying for both is within the gap, so a search that starts there has no reason to leave.
  const program = { ...builder.finish(), hints: { plan: Float64Array.of(1, 0.01, 1, 90) } };
  expect((await solveProgram(program, { polish: false })).result.solution).toHaveProperty('project 0');
  const solve = vi.spyOn(MasterSolver.prototype, 'solve');
  const { result, plan } = await solveProgram(program);
  // The prices of the new integers take a search of their own, whose unit of money must suit the objective too.
  for (const [{ magnitude }] of solve.mock.calls) expect(magnitude / 1e6).toBeCloseTo(1, 2);
  solve.mockRestore();
  expect(Object.keys(result.solution)).toEqual(['project 1', 'build 1']);
  expect(result.objective).toBeCloseTo(1e6 + dot(program.master.cost, plan) + 1, 6);
});
