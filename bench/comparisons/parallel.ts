import { startCentrecut } from '../../test/support/centrecut.ts';
import type { Bench } from '../instances.ts';
import { checkAgreement, measure, printTarget, solved } from '../measure.ts';

const percent = (share: number): string => `${(100 * share).toFixed(0)}%`;

export async function waiting(bench: Bench): Promise<void> {
  const instance = bench.europe('medium');
  const run = await bench.solve(instance, '--gap', '1%');
  checkAgreement([run], ...instance.known);
  const { master = NaN, centre = NaN } = run.result?.seconds ?? {};
  const share = (master + centre) / run.seconds;
  printTarget('workers wait on master and centre for under 10%', percent(share), solved(run) && share < 0.1);
}

export async function threads(bench: Bench): Promise<void> {
  const instance = bench.europe('small');
  const together = await bench.solve(instance, '--gap', '1%', '--threads', '2');
  const alone = ['solve', ...instance.args, '--gap', '1%', '--threads', '1'];
  const apart = await Promise.all([1, 2].map((k) => measure(`one thread, ${k} of 2 at once`, alone, bench.folder)));
  checkAgreement([together, ...apart], ...instance.known);
  const share = 1 / together.seconds / apart.reduce((rate, { seconds }) => rate + 1 / seconds, 0);
  printTarget('two threads get 85% of what two separate runs get', percent(share), share >= 0.85);
}

export async function cluster(bench: Bench): Promise<void> {
  const instance = bench.europe('small');
  const local = await bench.solve(instance, '--gap', '0.1%', '--threads', '2');
  const addresses = ['--listen', '127.0.0.1:0', '--status', '127.0.0.1:0'];
  const running = startCentrecut(['cluster', '--workers', '2', '--threads', '2', ...addresses], bench.folder);
  try {
    const [, address] = await running.until(/--coordinator (127\.0\.0\.1:\d+)/);
    const remote = await measure(
      'submit, two workers',
      ['submit', ...instance.args, '--coordinator', address],
      bench.folder,
    );
    checkAgreement([local, remote], ...instance.known);
    const ratio = remote.seconds / local.seconds;
    printTarget('submit within 5% of solve', `${percent(ratio)} of its time`, solved(remote) && ratio <= 1.05);
  } finally {
    running.child.kill('SIGINT');
    await running.ended;
  }
}
