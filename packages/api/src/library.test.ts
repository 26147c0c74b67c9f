import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { baker } from '../../../test/support/baker.ts';
import { scratchFolder } from '../../../test/support/scratch.ts';
import * as library from './library.ts';
import { build, InputError, load, solve, type Variable } from './library.ts';

test('the library exports exactly this', () => {
  expect(Object.keys(library).sort()).toEqual(['InputError', 'RunError', 'assess', 'build', 'load', 'solve', 'verify']);
});

test('a maximisation is reported in its own sense, block by block, and can be saved', async () => {
  const out = join(scratchFolder(), 'out');
  const seen: unknown[] = [];
  const solved = await solve(baker(), { gap: 1e-9, threads: 1, out, onIteration: (line) => seen.push(line) });
  const { history, blocks, ...result } = solved;
  expect(result).toMatchObject({ objective: expect.closeTo(115), solution: { baked: expect.closeTo(80) } });
  expect(seen).toEqual(history);
  expect(blocks.map(({ objective }) => Math.round(objective))).toEqual([120, 180, 240, 240]);
  expect(Object.entries(blocks[3].outputs)).toEqual([['__proto__', expect.closeTo(80)]]);
  expect(JSON.parse(readFileSync(join(out, 'result.json'), 'utf8'))).toEqual(result);
});

test('aborting resolves with the best plan so far', async () => {
  const controller = new AbortController();
  const { signal } = controller;
  const result = await solve(baker(), { gap: 0, threads: 1, signal, onIteration: () => controller.abort() });
  expect(result).toMatchObject({ status: 'cancelled', iterations: 1 });
  expect(result.objective).toBeLessThanOrEqual(115);
});

test('a model with no blocks is solved too', async () => {
  const model = build('plain', (plan) =>
    plan.constraint('least', [[plan.variable('x', { cost: 2 }), 1]], { lower: 3 }),
  );
  expect(await solve(model)).toMatchObject({ status: 'optimal', objective: 6 });
});

test('mistakes in code are named', async () => {
  const borrowing = () =>
    build('m', (plan) => {
      let other: Variable;
      plan.block('a', 1, (block) => void (other = block.variable()));
      plan.block('b', 1, (block) => block.constraint([[other, 1]], { upper: 1 }));
    });
  expect(borrowing).toThrow('block "b" may use only');
  expect(() => build('m', (plan) => ['x', 'x'].forEach((name) => plan.variable(name)))).toThrow('two variables');
  expect(() => build('m', (plan) => void plan.variable('x', { cost: NaN }))).toThrow(InputError);
  await expect(solve(baker(), { timelimit: 1 } as never)).rejects.toThrow('no option "timelimit"');
  await expect(solve(baker(), { threads: 0 })).rejects.toThrow('threads must be');
  await expect(solve('case.yaml' as never)).rejects.toThrow('not a model');
  await expect(load('nowhere', { set: 'a=1' } as never)).rejects.toThrow('set must be a list');
  await expect(load('nowhere')).rejects.toMatchObject({ problems: [{ file: 'nowhere' }] });
});

test.for([
  [{ cluster: { token: 'secret', TLS: {} } }, 'no option "cluster.TLS". Write "cluster.tls".'],
  [{ cluster: { tls: { authority: 'ca.pem' } } }, 'no option "cluster.tls.authority". Choose from ca, cert, key.'],
  [{ cluster: { tls: 'ca.pem' } }, 'cluster.tls must be an object'],
  [{ cluster: { priority: 1000 } }, 'cluster.priority must be'],
  [{ cluster: [] }, 'cluster must be an object'],
  [{ out: 3 }, 'out must be a string'],
  [{ signal: new AbortController() }, 'signal must be an AbortSignal'],
  [{ keepHints: true }, 'no option "keepHints"'],
] as const)('solve and assess refuse %j before they connect to anything', async ([options, message]) => {
  await expect(solve(baker(), options as never)).rejects.toThrow(message);
  await expect(library.assess('vss', baker(), options as never)).rejects.toThrow(message);
});

test('an endless time limit is no limit', async () => {
  expect(await solve(baker(), { threads: 1, timeLimit: Infinity })).toMatchObject({ status: 'optimal' });
});

test('a mistyped key is refused in a model that is built in code', () => {
  expect(() => build('m', () => {}, { maximize: true } as never)).toThrow('no option "maximize"');
  expect(() => build('m', (plan) => void plan.variable('x', { max: 1 } as never))).toThrow('no option "max"');
  expect(() => build('m', (plan) => plan.constraint('c', [], { equals: 1 } as never))).toThrow('no option "equals"');
  const inBlock = () => build('m', (plan) => plan.block('b', 1, (block) => void block.variable({ Cost: 1 } as never)));
  expect(inBlock).toThrow('Write "cost"');
});
