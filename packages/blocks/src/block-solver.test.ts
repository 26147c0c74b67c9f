import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { LpInstance, sharedInstance } from '@centrecut/lp';
import { blockData, BlockError, dot, linkedValues, rowDot, type Program } from '@centrecut/program';
import { expansionProgram } from '../../../test/support/expansion-program.ts';
import { randomProgram, withSiblings } from '../../../test/support/random-program.ts';
import { LpModel } from '../../lp/src/model.ts';
import { BlockSolver } from './block-solver.ts';
import { Simplex } from './simplex.ts';

/** The block as it is written, every row a row, in a model of its own. */
async function plainly(program: Program, block: number, point: Float64Array) {
  const data = blockData(program, block);
  const x = linkedValues(program.blocks[block].links, point);
  const shifted = (bounds: Float64Array) => bounds.map((bound, row) => bound - rowDot(data.coupling, row, x));
  const lp = { ...data, rowLower: shifted(data.rowLower), rowUpper: shifted(data.rowUpper) };
  return (await sharedInstance()).with(lp, { presolve: 'off' }, (model) => ({
    status: model.run(),
    value: model.objective(),
  }));
}

const planOf = (program: Program, level: number) => program.master.cost.map(() => level);

const withoutSimplex = () => vi.spyOn(Simplex.prototype, 'solve').mockReturnValue(undefined);

afterEach(() => vi.restoreAllMocks());

describe('BlockSolver', () => {
  it.each(['its own simplex', 'HiGHS'])(
    'agrees with the plain block on %s, with cuts that are tight there and true elsewhere',
    async (method) => {
      if (method === 'HiGHS') withoutSimplex();
      const seen = new Set<string>();
      for (let seed = 1; seed <= 60; seed++) {
        const program = randomProgram(seed);
        const solver = new BlockSolver(program);
        const points = [0, 1, 2, 3].map((k) =>
          program.master.cost.map((_, j) => ((seed * (j + 3) * (k + 1)) % 13) / 2 - 1),
        );
        for (const [block, { links }] of program.blocks.entries()) {
          const truths = await Promise.all(points.map((point) => plainly(program, block, point)));
          for (const [k, point] of points.entries()) {
            const { status, value, constant, slopes } = await solver.solve(block, { mode: 'cut', point });
            seen.add(status);
            expect(status, `seed ${seed}`).toBe(truths[k].status);
            if (status === 'unbounded') continue;
            const cut = points.map((other) => constant + dot(slopes, linkedValues(links, other)));
            const slack = 1e-7 * (1 + Math.abs(constant));
            if (status === 'infeasible') expect(cut[k]).toBeGreaterThan(0);
            else expect(Math.abs(value - truths[k].value) + Math.abs(value - cut[k])).toBeLessThan(slack);
            for (const [other, truth] of truths.entries()) {
              if (truth.status === 'optimal')
                expect(cut[other]).toBeLessThan((status === 'optimal' ? truth.value : 0) + slack);
            }
          }
        }
        solver.dispose();
      }
      expect(seen.size).toBe(3);
    },
  );

  it('answers as a fresh solver does, in turn on more templates than it holds at once', async () => {
    const parts = [1, 2, 3, 4, 5, 6].map((seed) => expansionProgram({ seed, seasons: 2 }));
    const program = {
      ...parts[0],
      templates: parts.map((part) => blockData(part, 1)),
      blocks: parts.map((part, template) => ({ ...part.blocks[1], template, patches: {} })),
    };
    const query = { mode: 'cut', point: planOf(program, 9) } as const;
    const solver = new BlockSolver(program);
    const values = new Set<number>();
    for (const block of [0, 4, 1, 5, 0, 2, 3, 4, 1]) {
      const fresh = await new BlockSolver(program).solve(block, query);
      expect({ ...(await solver.solve(block, query)), seconds: 0 }).toEqual({ ...fresh, seconds: 0 });
      values.add(fresh.value);
    }
    expect(values.size).toBe(6);
  });

  it('solves siblings without a call into HiGHS', async () => {
    const program = expansionProgram({ seed: 1, seasons: 200 });
    const point = planOf(program, 9);
    const solver = new BlockSolver(program);
    const run = vi.spyOn(LpModel.prototype, 'run');
    const values = [];
    for (const block of program.blocks.keys()) values.push((await solver.solve(block, { mode: 'cut', point })).value);
    expect(run).not.toHaveBeenCalled();
    for (const [block, value] of values.entries())
      expect(value).toBeCloseTo((await plainly(program, block, point)).value, 6);
  });

  it.each([
    ['a vertex that breaks a row', ({ columns, rowDuals }) => ({ columns: columns.map(() => 0), rowDuals })],
    ['multipliers that prove less', ({ columns, rowDuals }) => ({ columns, rowDuals: rowDuals.map((y) => 0.99 * y) })],
    ['numbers that are none', ({ columns, rowDuals }) => ({ columns, rowDuals: rowDuals.map(() => NaN) })],
    ['a conflict that is none', ({ rowDuals }) => ({ rowDuals })],
  ])('does not believe %s', async (_, spoil) => {
    const program = expansionProgram({ seed: 1, seasons: 20 });
    const point = planOf(program, 9);
    const honest = new Simplex();
    const solve = honest.solve.bind(honest);
    const asked = vi.spyOn(Simplex.prototype, 'solve').mockImplementation((...given) => spoil(solve(...given)));
    const solver = new BlockSolver(program);
    for (const [block, { links }] of program.blocks.entries()) {
      const { value, constant, slopes } = await solver.solve(block, { mode: 'cut', point });
      expect(value).toBeCloseTo((await plainly(program, block, point)).value, 6);
      expect(constant + dot(slopes, linkedValues(links, point))).toBeCloseTo(value, 6);
    }
    expect(asked).toHaveBeenCalled();
  });

  it('leaves no model behind in HiGHS', async () => {
    withoutSimplex();
    const program = withSiblings(randomProgram(1), 1);
    const [create, dispose] = [vi.spyOn(LpInstance.prototype, 'create'), vi.spyOn(LpModel.prototype, 'dispose')];
    const solver = new BlockSolver(program);
    for (const block of program.blocks.keys()) await solver.solve(block, { mode: 'cut', point: planOf(program, 2) });
    expect(create).toHaveBeenCalled();
    expect(dispose).toHaveBeenCalledTimes(create.mock.calls.length);
  });

  describe('when HiGHS fails', () => {
    const program = expansionProgram({ seed: 2 });
    const query = { mode: 'cut' as const, point: planOf(program, 9) };
    beforeEach(() => void withoutSimplex());

    it('retries cold', async () => {
      const { value } = await plainly(program, 0, query.point);
      vi.spyOn(LpModel.prototype, 'run').mockReturnValueOnce('failed');
      const forget = vi.spyOn(LpModel.prototype, 'forget');
      expect((await new BlockSolver(program).solve(0, query)).value).toBeCloseTo(value, 6);
      expect(forget).toHaveBeenCalledOnce();
    });

    it('goes on in a fresh instance after an abort', async () => {
      const { value } = await plainly(program, 0, query.point);
      const before = await sharedInstance();
      vi.spyOn(LpModel.prototype, 'run').mockImplementationOnce(() =>
        before.guard(() => {
          throw new Error('Aborted()');
        }),
      );
      expect((await new BlockSolver(program).solve(0, query)).value).toBeCloseTo(value, 6);
      expect(await sharedInstance()).not.toBe(before);
    });

    it('names the block, and hands it over as MPS', async () => {
      vi.spyOn(LpModel.prototype, 'run').mockReturnValue('failed');
      const error = await new BlockSolver(program).solve(1, query).catch((thrown) => thrown);
      expect(error).toBeInstanceOf(BlockError);
      expect(error.message).toContain('Block 0.1 could not be solved');
      expect(Buffer.from(error.mps).toString()).toMatch(/ROWS[^]*COLUMNS[^]*ENDATA/);
    });
  });
});
