import { expect, onTestFinished, test } from 'vitest';
import { answerBytes, rampingProgram, requestSequence } from '../../../test/support/request-sequence.ts';
import { codeOfWeight, statusesOf, WEIGHT_OF_CODE } from './bases.ts';
import { InlineEvaluator } from './inline-evaluator.ts';
import { Dispatcher } from './pool/dispatcher.ts';
import { blockShapes, orderAnswers } from './pool/packed-answers.ts';
import { SolverThreads } from './pool/solver-threads.ts';
import { ThreadPool } from './pool/thread-pool.ts';
import { COLD, WarmStarts } from './warm-starts.ts';

const program = rampingProgram();
const requests = requestSequence(program);
const inline = answerBytes(new InlineEvaluator(program), requests);
const differences = async (lines) => (await inline).filter((line, k) => line !== lines[k]).length;

test('these answers do depend on their starts', async () => {
  const last = requests.slice(-1);
  const afresh = await answerBytes(new InlineEvaluator(program), last);
  expect(afresh).not.toEqual((await inline).slice(-afresh.length));
});

test.each([1, 2, 3])('%d threads answer bit for bit as the calling thread does', async (threads) => {
  const pool = new ThreadPool({ threads });
  onTestFinished(() => pool.close());
  expect(await differences(await answerBytes(pool.open(program), requests))).toBe(0);
});

test('a request that is given up changes no later answer', async () => {
  const pool = new ThreadPool({ threads: 2 });
  onTestFinished(() => pool.close());
  const run = async (milliseconds) => {
    const evaluator = pool.open(program);
    await evaluator.evaluate(requests[5]);
    const stop = new AbortController();
    const given = evaluator.evaluate(requests[6], stop.signal);
    stop.abort(new Error('enough'));
    await expect(given).rejects.toThrow('enough');
    await new Promise((resolve) => setTimeout(resolve, milliseconds));
    return answerBytes(evaluator, requests.slice(7));
  };
  const unaborted = await answerBytes(new InlineEvaluator(program), [requests[5], ...requests.slice(7)]);
  for (const wait of [0, 200]) expect(await run(wait)).toEqual(unaborted.slice(program.blocks.length));
});

test('so do three hosts, though each is slow in turn and blocks are stolen and duplicated', async () => {
  const dispatcher = new Dispatcher(60);
  const seen = { fetch: 0, revoke: 0 };
  let [slow, lag] = [0, 0];
  for (const index of [0, 1, 2]) {
    let line = Promise.resolve();
    const threads = new SolverThreads({ threads: 1 }, (report) => {
      const delay = index === slow % 3 && report.kind === 'answers' && lag-- > 0 ? 700 : 0;
      line = line.then(() => new Promise((resolve) => setTimeout(resolve, delay)));
      void line.then(() => dispatcher.receive(host, report));
    });
    const host = dispatcher.addHost(`host${index}`, 1, (order) => {
      if (order.kind in seen) seen[order.kind]++;
      threads.obey(order);
      if (order.kind === 'open') threads.load(order.job, { program });
    });
    onTestFinished(() => threads.close());
  }
  const job = dispatcher.openJob(blockShapes(program));
  const evaluator = new WarmStarts(program, async (round) => {
    lag = ++slow % 2;
    return orderAnswers(round.blocks, await dispatcher.solve(job, round));
  });
  expect(await differences(await answerBytes(evaluator, requests))).toBe(0);
  expect(Math.min(seen.fetch, seen.revoke)).toBeGreaterThan(0);
});

test('one block of a template goes first, then one of each family of twins; a stale basis gives way to a twin', async () => {
  const rounds = [];
  const starts = new WarmStarts(program, ({ blocks, sources }) => {
    rounds.push(Array.from(blocks, (block, k) => [block, sources[k]]));
    return Promise.resolve(Array.from(blocks, (block) => ({ block, status: 'optimal' })));
  });
  const ask = (level, ...blocks) =>
    starts.evaluate({
      iteration: 1,
      mode: 'cut',
      point: new Float64Array(6).fill(level),
      blocks: Int32Array.from(blocks),
    });
  expect((await ask(1, 1, 0, 4, 3, 6)).map(({ block }) => block)).toEqual([1, 0, 4, 3, 6]);
  for (const level of [2, 3, 4]) await ask(level, 3);
  await ask(5, 3, 4, 6);
  expect(rounds.slice(0, 3)).toEqual([
    [[1, COLD]],
    [[4, 1]],
    [
      [0, 1],
      [3, 4],
      [6, 1],
    ],
  ]);
  expect(rounds.at(-1)).toEqual([
    [3, 3],
    [4, 3],
    [6, 6],
  ]);
});

test('a warm start keeps the statuses, and the weights to within 7%', () => {
  for (const weight of [0.01, 0.7, 1, 3.3, 1234, 9e6]) {
    expect(Math.abs(WEIGHT_OF_CODE[codeOfWeight(weight)] / weight - 1)).toBeLessThan(0.07);
  }
  expect([...statusesOf(Uint8Array.of(0, 1, 2, 3, 4, ...[1e-9, 1, 1e30].map(codeOfWeight)))].join('')).toBe('01234111');
});
