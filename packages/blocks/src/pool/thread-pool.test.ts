import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { dispatchProgram } from '../../../../test/support/dispatch-program.ts';
import { scratchFolder } from '../../../../test/support/scratch.ts';
import { BlockSolver } from '../block-solver.ts';
import { cpuQuota } from './machine.ts';
import { ThreadPool } from './thread-pool.ts';

function poolOf(options) {
  const pool = new ThreadPool(options);
  onTestFinished(() => pool.close());
  return pool;
}

function request(program, level, more = {}) {
  const blocks = Int32Array.from(program.blocks.keys());
  return { iteration: 1, mode: 'cut', point: program.master.cost.map((_, j) => level + j), blocks, ...more };
}

async function expectRight(program, evaluator, asked) {
  const answers = await evaluator.evaluate(asked);
  expect(answers.map(({ block }) => block)).toEqual([...asked.blocks]);
  const solver = new BlockSolver(program);
  for (const answer of answers) {
    const expected = await solver.solve(answer.block, asked);
    expect(answer.basis?.length).toBe(asked.withBasis && expected.basis.length);
    for (const field of ['value', 'constant', 'slopes', 'outputs', 'columns', 'rowDuals']) {
      const numbers = (value) => (typeof value === 'number' ? [value] : [...(value ?? [])]);
      expect(numbers(answer[field])).toEqual(numbers(expected[field]).map((value) => expect.closeTo(value, 6)));
    }
  }
  solver.dispose();
}

test('threads answer as one solver does: any mode, any subset, several programs at once', async () => {
  const pool = poolOf({ threads: 2 });
  const programs = [
    dispatchProgram({ blocks: 60 }),
    dispatchProgram({ name: 'large', seed: 2, plants: 9, hours: 60, blocks: 8 }),
  ];
  await Promise.all(
    programs.map(async (program, k) => {
      const evaluator = pool.open(program, { staticSplit: k === 1 });
      await expectRight(program, evaluator, request(program, 10));
      await expectRight(program, evaluator, request(program, 30, { blocks: Int32Array.of(7, 0, 3), mode: 'outputs' }));
      await expectRight(program, evaluator, request(program, 20, { mode: 'hourly', withBasis: true }));
      expect(await evaluator.evaluate(request(program, 0, { blocks: new Int32Array(0) }))).toEqual([]);
      evaluator.close();
      await expect(evaluator.evaluate(request(program, 0))).rejects.toThrow('closed');
    }),
  );
});

test('an abort rejects with its reason, and the next request gets its own answers', async () => {
  const program = dispatchProgram({ blocks: 100 });
  const evaluator = poolOf({ threads: 2 }).open(program);
  await evaluator.evaluate(request(program, 1));
  const stop = new AbortController();
  const aborted = evaluator.evaluate(request(program, 5), stop.signal);
  stop.abort(new Error('enough'));
  await expect(aborted).rejects.toThrow('enough');
  await expectRight(program, evaluator, request(program, 40));
});

test.each([
  [{ 'cpu.max': '250000 100000\n' }, 2.5],
  [{ 'cpu.max': 'max 100000\n' }, Infinity],
  [{ 'cpu/cpu.cfs_quota_us': '300000\n', 'cpu/cpu.cfs_period_us': '100000\n' }, 3],
  [{ 'cpu/cpu.cfs_quota_us': '-1\n', 'cpu/cpu.cfs_period_us': '100000\n' }, Infinity],
  [{}, Infinity],
])("a container's limit of %j allows %d cores", (files, cores) => {
  const folder = scratchFolder();
  mkdirSync(join(folder, 'cpu'));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  expect(cpuQuota(folder)).toBe(cores);
});
