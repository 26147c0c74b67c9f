import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { startCentrecut } from '../../test/support/centrecut.ts';
import type { Bench, Instance } from '../instances.ts';
import { checkAgreement, measure, median, printTarget, solved, type Run } from '../measure.ts';

const TURNS = 5;

const percent = (share: number): string => `${(100 * share).toFixed(0)}%`;

export async function waiting(bench: Bench): Promise<void> {
  const instance = bench.europe('medium');
  const run = await bench.solve(instance, '--gap', '1%');
  checkAgreement([run], ...instance.known);
  const { master = NaN, centre = NaN } = run.result?.seconds ?? {};
  const share = (master + centre) / run.seconds;
  printTarget('workers wait on master and centre for under 10%', percent(share), solved(run) && share < 0.1);
}

/** Runs differ by more than these targets allow, so the sides take turns. */
async function inTurns(bench: Bench, turn: () => Promise<Run[]>): Promise<Run[][]> {
  const turns: Run[][] = [];
  while (turns.length < (bench.quick ? 1 : TURNS)) turns.push(await turn());
  return turns;
}

export async function threads(bench: Bench): Promise<void> {
  const [instance] = bench.unseenEurope();
  const on = (count: number, label: string): Promise<Run> =>
    measure(label, ['solve', ...instance.args, '--gap', '1%', '--threads', `${count}`], bench.folder);
  const turns = await inTurns(bench, async () => [
    await on(2, 'two threads'),
    ...(await Promise.all([1, 2].map((k) => on(1, `one thread, ${k} of 2 at once`)))),
  ]);
  checkAgreement(turns.flat(), ...instance.known);
  const shares = turns.map(([both, first, second]) => 1 / both.seconds / (1 / first.seconds + 1 / second.seconds));
  const figure = `${percent(median(shares))}, the median of ${shares.map(percent).join(', ')}`;
  printTarget(
    'two threads get 90% of what two separate runs get',
    figure,
    turns.flat().every(solved) && median(shares) >= 0.9,
  );
}

/** The first and the second job of a fresh cluster. The second finds its code warm, and its program uploaded. */
async function submitTwice(bench: Bench, instance: Instance): Promise<Run[]> {
  const addresses = ['--listen', '127.0.0.1:0', '--status', '127.0.0.1:0'];
  const folder = mkdtempSync(join(bench.folder, 'cluster-'));
  const running = startCentrecut(['cluster', '--workers', '2', '--threads', '2', ...addresses], folder);
  try {
    const [, address] = await running.until(/--coordinator (127\.0\.0\.1:\d+)/);
    await running.until(/joined[^]*joined/);
    const args = ['submit', ...instance.args, '--coordinator', address];
    return [await measure('submit, first job', args, folder), await measure('submit, second job', args, folder)];
  } finally {
    running.child.kill('SIGINT');
    await running.ended;
  }
}

export async function cluster(bench: Bench): Promise<void> {
  const instance = bench.europe('small');
  const turns = await inTurns(bench, async () => [
    await measure('solve', ['solve', ...instance.args, '--threads', '2'], bench.folder),
    ...(await submitTwice(bench, instance)),
  ]);
  checkAgreement(turns.flat(), ...instance.known);
  const seconds = (side: number): number => median(turns.map((runs) => runs[side].seconds));
  for (const [k, job] of ['first', 'second'].entries()) {
    const ratio = seconds(k + 1) / seconds(0);
    const met = turns.flat().every(solved) && ratio <= 1.1;
    printTarget(`a cluster's ${job} job within 10% of solve`, `${percent(ratio)} of its time`, met);
  }
}
