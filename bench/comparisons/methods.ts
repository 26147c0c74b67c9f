import type { Bench } from '../instances.ts';
import { checkAgreement, printSpeedUp, printTarget, type Run } from '../measure.ts';

/** A slower method is stopped once it has shown that the target is met with room to spare. */
function limitAfter(run: Run, times: number): string[] {
  return ['--time-limit', String(Math.ceil(times * run.seconds))];
}

export async function centres(bench: Bench): Promise<void> {
  const instance = bench.europe('small');
  const ours = await bench.solve(instance, '--gap', '1%');
  const other = await bench.solve(instance, '--gap', '1%', '--centre', 'highs', ...limitAfter(ours, 12));
  checkAgreement([ours, other], ...instance.known);
  printSpeedUp("faster than with HiGHS's centre", ours, other, 2.5);
  printTarget('under 3 GB', `${ours.megabytes.toFixed(0)} MB`, ours.megabytes < 3000);
}

export async function paperPreset(bench: Bench): Promise<void> {
  const [instance] = bench.unseenEurope();
  const ours = await bench.solve(instance, '--gap', '1%');
  const other = await bench.solve(instance, '--gap', '1%', '--preset', 'paper', ...limitAfter(ours, 11));
  checkAgreement([ours, other], ...instance.known);
  printSpeedUp('sooner than the algorithm as published', ours, other, 10);
}
