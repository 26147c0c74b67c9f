import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, startProcess } from '../../test/support/centrecut.ts';
import { data, empireRun, type Bench, type Instance } from '../instances.ts';
import { checkAgreement, measure, printRun, printTarget, solved, timed } from '../measure.ts';

export async function scenarios(bench: Bench): Promise<void> {
  const { dataset, config } = empireRun('test_cap');
  const runs = [];
  for (const count of [2, 20]) {
    const file = join(bench.folder, `scenarios-${count}.yaml`);
    const settings = readFileSync(config, 'utf8').replace(/number_of_scenarios: \d+/, `number_of_scenarios: ${count}`);
    writeFileSync(file, settings.replace('use_fixed_sample: True', 'use_fixed_sample: False'));
    runs.push(await bench.solve({ name: `test, ${count} scenarios`, args: [dataset, '--config', file], known: [] }));
  }
  const [few, many] = runs;
  // Without start-up and reading, which would flatter the ratio.
  const time = (many.result?.seconds.total ?? NaN) / (few.result?.seconds.total ?? NaN);
  printTarget('at most 12× the time to solve', `${time.toFixed(1)}×`, runs.every(solved) && time <= 12);
  printTarget(
    'at most 10× the memory',
    `${(many.megabytes / few.megabytes).toFixed(1)}×`,
    many.megabytes <= 10 * few.megabytes,
  );
}

export async function certificate(bench: Bench): Promise<void> {
  const { name, args } = bench.europe('paper');
  const flags = ['--gap', '1%', '--certificate'];
  const run = await measure(`${name} --certificate`, ['solve', ...args, ...flags], bench.folder, 'certified');
  const check = await timed(['verify', ...args, 'certified'], bench.folder);
  printRun({ label: 'verify', ...check }, check.status === 0 ? 'holds' : `REJECTED: ${check.stdout}${check.stderr}`);
  if (check.status !== 0) process.exitCode = 1;
  const most = Math.max(run.megabytes, check.megabytes);
  printTarget('written and verified in under 4 GB', `${most.toFixed(0)} MB`, check.status === 0 && most < 4000);
}

async function gbCases(bench: Bench): Promise<Instance[]> {
  const script = ['--import', 'tsx', join(ROOT, 'bench/gb-case.ts'), join(data('gb'), 'data'), bench.folder];
  await startProcess(process.execPath, script, ROOT).ended;
  const { cases } = JSON.parse(readFileSync(join(data('gb'), 'expected.json'), 'utf8')) as {
    cases: { lower: number | null; upper: number | null }[];
  };
  return cases.map(({ lower, upper }, k) => ({
    name: `GB case ${k}`,
    args: [join(bench.folder, `case${k}`)],
    known: lower && upper ? [[1e6 * lower, 1e6 * upper]] : [],
  }));
}

export function greatBritain(...numbers: number[]): (bench: Bench) => Promise<void> {
  return async (bench) => {
    const cases = await gbCases(bench);
    for (const number of bench.quick ? [0] : numbers) {
      const run = await bench.solve(cases[number]);
      checkAgreement([run], ...cases[number].known);
      printTarget(`case ${number} solved`, run.result?.status ?? 'failed', solved(run));
    }
  };
}

export async function oracles(bench: Bench): Promise<void> {
  const instance = (await gbCases(bench))[2];
  const [on, off] = [await bench.solve(instance), await bench.solve(instance, '--oracles', 'off')];
  checkAgreement([on, off], ...instance.known);
  const ratio = (off.result?.blockSolves ?? NaN) / (on.result?.blockSolves ?? NaN);
  printTarget('10× fewer block solves', `${ratio.toFixed(1)}×`, solved(on) && ratio >= 10);
}
