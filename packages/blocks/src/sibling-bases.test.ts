import { expect, test } from 'vitest';
import { powerSystem } from '../../../test/support/power-system.ts';
import { answerBytes } from '../../../test/support/request-sequence.ts';
import { InlineEvaluator } from './inline-evaluator.ts';
import { ThreadPool } from './pool/thread-pool.ts';
import { WarmStarts } from './warm-starts.ts';

const program = powerSystem(1, { plants: 8, blocks: 5, hours: 700 });
const at = (level, more = {}) => ({
  iteration: 1,
  mode: 'cut',
  point: new Float64Array(8).fill(level),
  blocks: Int32Array.from(program.blocks.keys()),
  ...more,
});

async function roundsAfter(from, to, status = 'optimal') {
  const rounds = [];
  const starts = new WarmStarts(program, async ({ blocks, sources, point }) => {
    rounds.push(Array.from(blocks, (block, k) => `${block} from ${sources[k]}`));
    return Array.from(blocks, (block) => ({ block, status: point[0] === to ? status : 'optimal' }));
  });
  await starts.evaluate(at(from));
  rounds.length = 0;
  expect((await starts.evaluate(at(to))).map(({ block }) => block)).toEqual([0, 1, 2, 3, 4]);
  return rounds;
}

test('after a long step one block goes first, and the others start from its basis; after a short one, from their own', async () => {
  expect(await roundsAfter(5, 40)).toEqual([['2 from 2'], ['0 from 2', '1 from 2', '3 from 2', '4 from 2']]);
  expect(await roundsAfter(39, 40)).toEqual([['0 from 0', '1 from 1', '2 from 2', '3 from 3', '4 from 4']]);
});

test('a sibling that turns out infeasible lends no basis', async () => {
  expect((await roundsAfter(5, 40, 'infeasible'))[1]).toEqual(['0 from 0', '1 from 1', '3 from 3', '4 from 4']);
});

test('threads answer bit for bit as the calling thread does, inexact solves too', async () => {
  const requests = [at(5), at(40, { allowance: 1 }), at(15, { allowance: 1 }), at(16, { mode: 'outputs' })];
  const pool = new ThreadPool({ threads: 2 });
  const pooled = await answerBytes(pool.open(program), requests).finally(() => pool.close());
  expect(pooled).toEqual(await answerBytes(new InlineEvaluator(program), requests));
});
