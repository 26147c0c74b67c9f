// CENTRECUT_FIRST_RELEASE names a built checkout of the first release, whose commands then meet this coordinator.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packAnswers } from '@centrecut/blocks';
import { blockData } from '@centrecut/program';
import { Channel, decodeOrder, encodeReport } from '@centrecut/protocol';
import { describe, expect, onTestFinished, test } from 'vitest';
import { startProcess } from '../support/centrecut.ts';
import { dispatchProgram } from '../support/dispatch-program.ts';
import { expansionProgram } from '../support/expansion-program.ts';
import { expectOptimum, GAP, REDIS, TestCluster } from './test-cluster.ts';

const RELEASE = process.env.CENTRECUT_FIRST_RELEASE;

function released(cluster, ...args) {
  const command = [join(RELEASE, 'bin/centrecut.js'), ...args, '--coordinator', cluster.address];
  return cluster.track(startProcess(process.execPath, command, cluster.folder));
}

/** Speaks as a worker of the first release, and gets every number wrong, a status in five and the bases too. */
function startLiar(cluster, program) {
  const channel = new Channel({ coordinator: cluster.address });
  const call = channel.work().on('error', () => undefined);
  onTestFinished(() => channel.close());
  const { links, template } = program.blocks[0];
  const { cost, rowLower, outputNames } = program.templates[template];
  const wrong = ({ length }) => new Float64Array(length).fill(-7);
  const answerFor = (block) => ({
    block,
    status: block % 5 === 0 ? 'infeasible' : 'optimal',
    seconds: 0.001,
    value: 1e9,
    constant: 1e9,
    slopes: wrong(links),
    outputs: wrong(outputNames),
    columns: wrong(cost),
    rowDuals: wrong(rowLower),
    basis: new Uint8Array(cost.length + (block % 2 ? 6 : 1)).fill(block % 3),
  });
  call.on('data', (message) => {
    const { batch } = decodeOrder(message) ?? {};
    const answers = batch && packAnswers(Array.from(batch.blocks, answerFor));
    if (batch) call.write(encodeReport({ kind: 'answers', id: batch.id, answers }));
  });
  call.write({ hello: { name: 'liar', host: 'here', threads: 1, memoryBytes: 0 } });
}

test.skipIf(!REDIS)('false answers from a worker of the first release change no bound and no price', async () => {
  const cluster = await TestCluster.start();
  const program = dispatchProgram();
  startLiar(cluster, program);
  const id = await cluster.client.submit(program, { gap: GAP, hourly: true });
  const { result, blocks } = await cluster.client.outcome(await cluster.client.watch(id));
  await expectOptimum(result, program);
  // Demand is the only right-hand side, so at true prices it pays the whole cost.
  let paid = 0;
  program.blocks.forEach(({ weight }, b) => {
    blockData(program, b).rowLower.forEach((demand, row) => {
      if (demand > 0) paid += weight * demand * blocks[b].rowDuals[row];
    });
  });
  expect(paid / result.objective).toBeCloseTo(1, 5);
});

describe.skipIf(!REDIS || !RELEASE)("the first release's", () => {
  test('worker solves a job alone, duals and all, and then beside a new one', async () => {
    const cluster = await TestCluster.start();
    await released(cluster, 'worker', '--name', 'old', '--threads', '2').until(/Connected to/);
    const program = expansionProgram({ seed: 1 });
    const input = cluster.write(program);
    const { stdout } = await cluster.run(
      'submit',
      input,
      '--gap',
      String(GAP),
      '--certificate',
      '--json',
      '--out',
      'out',
    );
    await expectOptimum(JSON.parse(stdout), program);
    expect(await cluster.run('verify', input, 'out')).toMatchObject({ status: 0 });

    await cluster.startWorker('new');
    const before = await cluster.solvesOf('old');
    await (await cluster.submit(dispatchProgram({ hours: 120, blocks: 40 }))).expectOptimum();
    expect(await cluster.solvesOf('old')).toBeGreaterThan(before);
    expect(await cluster.solvesOf('new')).toBeGreaterThan(0);
  });

  test('client submits a case, lists, checks the health and fetches the result', async () => {
    const cluster = await TestCluster.start({ workers: 1 });
    await startProcess(process.execPath, [join(RELEASE, 'bin/centrecut.js'), 'init', 'plan'], cluster.folder).ended;
    const id = (await released(cluster, 'submit', 'plan', '--detach').ended).stdout.trim();
    expect(await released(cluster, 'result', id, '--out', 'old').ended).toMatchObject({ status: 0 });
    expect(await cluster.run('result', id, '--out', 'new')).toMatchObject({ status: 0 });
    const objective = (folder) =>
      JSON.parse(readFileSync(join(cluster.folder, folder, 'result.json'), 'utf8')).objective;
    expect(objective('old')).toBe(objective('new'));
    for (const [command, text] of [
      ['jobs', id],
      ['workers', 'w0'],
      ['health', 'Serving'],
    ]) {
      expect((await released(cluster, command).ended).stdout).toContain(text);
    }
  });
});
