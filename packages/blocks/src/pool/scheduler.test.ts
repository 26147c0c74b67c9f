import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Replay } from './replay.ts';
import { MAX_CRASHES } from './retries.ts';

const all = (count) => Int32Array.from({ length: count }, (_, block) => block);
const sum = (values) => values.reduce((a, b) => a + b, 0);

function replay(threads, blocks, time, options = {}) {
  const run = new Replay(threads, time);
  run.scheduler.openJob(0, { sizes: new Int32Array(blocks), ...options });
  return Object.assign(run, {
    round: () => run.solve(0, all(blocks)),
    rounds: (count) => Array.from({ length: count }, () => run.round()),
    homes: () => Array.from(all(blocks), (block) => run.scheduler.home(0, block)),
  });
}

describe('one job, on a simulated clock', () => {
  test('blocks stay where their bases are once the load is even', () => {
    const run = replay(4, 40, ({ moved }) => (moved ? 0.11 : 0.1));
    run.rounds(2);
    const homes = run.homes();
    expect(run.rounds(5).at(-1)).toBeCloseTo(1);
    expect(run.homes()).toEqual(homes);
  });

  test('uneven blocks on 48 threads end close to the ideal', () => {
    const seconds = Array.from({ length: 432 }, (_, block) => 0.05 + ((block * 37) % 11) * 0.04);
    const run = replay(48, 432, ({ block, moved }) => seconds[block] * (moved ? 1.1 : 1));
    expect(run.rounds(6).at(-1)).toBeLessThan((1.1 * sum(seconds)) / 48);
  });

  test('the longest block goes first', () => {
    const order = [];
    const run = replay(1, 3, ({ block }) => (order.push(block), [0.1, 0.3, 0.2][block]));
    run.rounds(2);
    expect(order.slice(3)).toEqual([1, 2, 0]);
  });

  test('32,768 tiny blocks travel in a few hundred batches', () => {
    const run = replay(2, 32_768, () => 50e-6);
    run.round();
    expect(run.round()).toBeLessThan(0.85);
    expect(run.batches).toBeLessThan(400);
  });

  test('a static split deals blocks out in turn, whatever they cost', () => {
    const run = replay(2, 6, ({ block }) => (block % 2 ? 5 : 0.1), { staticSplit: true });
    expect(run.rounds(3).at(-1)).toBeCloseTo(15);
    expect(run.homes()).toEqual([0, 1, 0, 1, 0, 1]);
  });

  test.each([0.1, 1e-4])('a thread that joins gets blocks of %d s', (seconds) => {
    const run = replay(1, 12, () => seconds);
    run.rounds(3);
    run.addThread(1);
    run.rounds(2);
    expect(run.homes().filter((thread) => thread === 1).length).toBeGreaterThanOrEqual(4);
  });

  test('a thread that is ten times slower is left little to do', () => {
    const run = replay(3, 30, ({ thread, moved }) => (thread === 0 ? 1 : 0.1) * (moved ? 1.1 : 1));
    // An even split would take 10 s a round, and the two quick threads alone 1.5 s.
    expect(sum(run.rounds(23).slice(3)) / 20).toBeLessThan(1.8);
  });

  test('the blocks of a frozen thread are solved elsewhere', () => {
    let frozen = false;
    const run = replay(2, 10, ({ thread }) => (frozen && thread === 1 ? Infinity : 0.1));
    run.rounds(3);
    frozen = true;
    expect(Math.max(...run.rounds(4))).toBeLessThan(1.5);
    expect(new Set(run.homes())).toEqual(new Set([0]));
  });

  test('a block that outlives a crash is solved elsewhere if its next thread freezes', () => {
    const run = replay(3, 3, ({ thread }) => (thread === frozen ? Infinity : 1));
    let frozen = -1;
    run.solve(0, all(3));
    run.scheduler.request(0, Int32Array.of(0));
    const [{ thread }] = run.scheduler.dispatch(run.now).send;
    run.removeThread(thread, true);
    run.addThread((frozen = 3));
    while (run.scheduler.remaining(0) > 0) run.step();
    expect([frozen, thread]).not.toContain(run.scheduler.home(0, 0));
    expect(run.now).toBeGreaterThan(4);
  });

  test('only the block that keeps crashing its thread is blamed', () => {
    const crashing = new Set();
    const run = replay(
      3,
      200,
      ({ block, thread }) => (block === 77 && crashing.add(thread), block === 77 ? Infinity : 1e-4),
    );
    run.scheduler.request(0, all(200));
    let culprit;
    let crashes = 0;
    while (!culprit) {
      try {
        run.step();
      } catch (error) {
        if (crashing.size === 0) throw error;
      }
      for (const thread of crashing) {
        culprit = run.removeThread(thread, true);
        run.addThread(3 + crashes++);
      }
      crashing.clear();
    }
    expect([...culprit.blocks]).toEqual([77]);
    expect(crashes).toBe(MAX_CRASHES);
  });
});

describe('several jobs', () => {
  function shares(priorities, seconds) {
    const run = new Replay(2, ({ job }) => seconds[job]);
    const used = priorities.map(() => 0);
    priorities.forEach((priority, job) => run.scheduler.openJob(job, { sizes: new Int32Array(60), priority }));
    while (run.now < 200) {
      priorities.forEach((_, job) => run.scheduler.remaining(job) || run.scheduler.request(job, all(60)));
      const batch = run.step();
      if (batch) used[batch.job] += batch.blocks.length * seconds[batch.job];
    }
    return used.map((each) => each / sum(used));
  }

  test('equal priorities get about equal time, whatever their blocks cost', () => {
    // Not exactly half: a thread that one job leaves idle at the end of a request goes to the other.
    expect(Math.abs(shares([0, 0], [0.5, 0.02])[0] - 0.5)).toBeLessThan(0.1);
  });

  test('a higher priority is served first', () => {
    expect(shares([0, 1], [0.1, 0.1])[1]).toBeGreaterThan(0.85);
  });
});

test('every block asked for is answered exactly once, whatever happens to the threads', () => {
  const event = fc.constantFrom('step', 'step', 'step', 'step', 'join', 'leave', 'drain', 'cancel');
  const script = fc.array(fc.tuple(event, fc.nat(50)), { maxLength: 80, size: 'max' });
  const times = fc.array(fc.constantFrom(1e-5, 3e-3, 0.1, 4), { minLength: 7, maxLength: 7 });
  const subset = fc.shuffledSubarray([...all(25)], { minLength: 1 });
  const property = fc.property(script, times, subset, fc.boolean(), (events, seconds, blocks, staticSplit) => {
    let solves = 0;
    const run = replay(2, 25, () => seconds[solves++ % 7], { staticSplit });
    let threads = [0, 1];
    let next = 2;
    let answered = [];
    const step = () => {
      if (run.scheduler.remaining(0) === 0) run.scheduler.request(0, Int32Array.from(blocks));
      answered.push(...(run.step()?.blocks ?? []));
      if (run.scheduler.remaining(0) > 0) return false;
      expect(answered.toSorted((a, b) => a - b)).toEqual(blocks.toSorted((a, b) => a - b));
      answered = [];
      return true;
    };
    for (const [kind, pick] of events) {
      const thread = threads[pick % threads.length];
      if (kind === 'step') step();
      if (kind === 'cancel') [, answered] = [run.scheduler.cancel(0), []];
      if (kind === 'leave') run.removeThread(thread);
      if (kind === 'drain') run.scheduler.drainThread(thread);
      if (kind === 'leave' || kind === 'drain') threads = threads.filter((other) => other !== thread);
      if (kind === 'join' || threads.length === 0) run.addThread(threads[threads.push(next++) - 1]);
    }
    while (!step());
  });
  fc.assert(property, { seed: 1, numRuns: 400 });
});
