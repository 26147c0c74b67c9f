import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { data, type Bench, type Instance } from '../instances.ts';
import { checkAgreement, printSpeedUp, printTarget, solved, type Run } from '../measure.ts';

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
  const instance = bench.europe('small');
  const ours = await bench.solve(instance, '--gap', '1%');
  const other = await bench.solve(instance, '--gap', '1%', '--preset', 'paper', ...limitAfter(ours, 11));
  checkAgreement([ours, other], ...instance.known);
  printSpeedUp('sooner than the algorithm as published', ours, other, 10);
}

interface Listed {
  name: string;
  format: string;
  path: string;
  expect: string;
  objective: number;
  scenarios: number;
}

/** With fewer scenarios, no instance of the corpus takes either method a second. */
const MANY_SCENARIOS = 100;

export async function undecomposed(bench: Bench): Promise<void> {
  const corpus = data('corpus');
  const listed = JSON.parse(readFileSync(join(corpus, 'manifest.json'), 'utf8')) as Listed[];
  const instances = listed
    .filter(({ format, expect, scenarios }) => format === 'smps' && expect === 'optimal' && scenarios >= MANY_SCENARIOS)
    .map(({ name, path, objective }): Instance => ({
      name,
      args: [join(corpus, path)],
      known: [[objective, objective]],
    }));
  for (const instance of bench.quick ? instances.slice(0, 3) : instances) {
    const ours = await bench.solve(instance);
    const whole = await bench.solve(
      instance,
      '--method',
      'monolithic',
      '--time-limit',
      String(Math.ceil(10 + 3 * ours.seconds)),
    );
    checkAgreement([ours, whole], ...instance.known);
    if (whole.seconds <= 5) continue;
    const ratio = `${solved(whole) ? '' : 'over '}${(whole.seconds / ours.seconds).toFixed(1)}× faster`;
    printTarget('no slower than the undecomposed solve', ratio, solved(ours) && ours.seconds <= whole.seconds);
  }
}
