import { cpSync, existsSync, readFileSync, statSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { BIN, centrecut, startCentrecut, startProcess } from '../support/centrecut.ts';
import { scratchFolder } from '../support/scratch.ts';
import { writeNewsvendor } from './newsvendor.ts';

const SOLVE = [
  'solve',
  'news',
  '--out',
  'out',
  '--cut-groups',
  '1',
  '--threads',
  '1',
  '--json',
  '--log-format',
  'json',
];
/** One unstabilised cut an iteration, in 30 dimensions: the gap does not close in any test's time. */
const ENDLESS = [...SOLVE, '--stabilisation', 'none', '--gap', '0'];
const FOURTH_ITERATION = /"iteration":4,/;

function problem() {
  const cwd = scratchFolder();
  const optimum = writeNewsvendor(join(cwd, 'news'), { products: 30, scenarios: 12 });
  return { cwd, optimum };
}

function startEndless(cwd: string) {
  const running = startCentrecut(ENDLESS, cwd);
  onTestFinished(() => void running.child.kill('SIGKILL'));
  return running;
}

/** No file can grow beyond 16 kB, which is as near to a full disk as a test gets without mounting one. */
function withSmallFiles(args: string[], cwd: string) {
  const script = 'trap "" XFSZ; ulimit -f 16; exec "$@"';
  return startProcess('bash', ['-c', script, 'bash', process.execPath, BIN, ...args], cwd).ended;
}

function expectBracket(stdout: string, optimum: number) {
  const result = JSON.parse(stdout);
  expect(result.bound).toBeLessThanOrEqual(optimum + 1e-6);
  expect(result.objective).toBeGreaterThanOrEqual(optimum - 1e-6);
  return result;
}

/** Resumes to a 10% gap, and returns the first iteration that this took. */
async function resume(cwd: string, optimum: number) {
  const { status, stdout, stderr } = await centrecut([...SOLVE, '--resume', '--gap', '10%'], cwd);
  expect(status).toBe(0);
  expect(expectBracket(stdout, optimum).gap).toBeLessThanOrEqual(0.1);
  return Number(/"iteration":(\d+)/.exec(stderr)?.[1]);
}

test.each(['SIGINT', 'SIGTERM'] as const)('%s saves the best plan, and --resume goes on', async (signal) => {
  const { cwd, optimum } = problem();
  const { child, until, ended } = startEndless(cwd);
  await until(FOURTH_ITERATION);
  child.kill(signal);
  const { status, stdout } = await ended;
  const stopped = expectBracket(stdout, optimum);
  expect([status, stopped.status]).toEqual([4, 'cancelled']);
  expect(readFileSync(join(cwd, 'out', 'result.json'), 'utf8')).toBe(stdout);
  expect(await resume(cwd, optimum)).toBe(stopped.iterations + 1);
});

test('a busy folder is refused; after SIGKILL and a torn checkpoint, --resume goes on', async () => {
  const { cwd, optimum } = problem();
  const { child, until, ended } = startEndless(cwd);
  await until(FOURTH_ITERATION);
  child.kill('SIGSTOP');
  expect(await centrecut(SOLVE, cwd)).toMatchObject({ status: 2, stderr: expect.stringContaining(`${child.pid}) is`) });
  child.kill('SIGKILL');
  await ended;
  expect(existsSync(join(cwd, 'out', 'result.json'))).toBe(false);
  const checkpoint = join(cwd, 'out', 'checkpoint.bin');
  truncateSync(checkpoint, statSync(checkpoint).size - 5);
  expect(await resume(cwd, optimum)).toBeGreaterThanOrEqual(3);
});

test('a limit ends with true bounds, and the checkpoint serves no other problem', async () => {
  const { cwd, optimum } = problem();
  const counted = await centrecut([...ENDLESS, '--max-iterations', '3'], cwd);
  expect(counted.status).toBe(4);
  expect(expectBracket(counted.stdout, optimum)).toMatchObject({ status: 'iteration-limit', iterations: 3 });
  const timed = await centrecut([...ENDLESS, '--resume', '--time-limit', '0.2'], cwd);
  expect([timed.status, expectBracket(timed.stdout, optimum).status]).toEqual([4, 'time-limit']);

  writeNewsvendor(join(cwd, 'news'), { products: 3 });
  const refused = await centrecut([...SOLVE, '--resume'], cwd);
  expect(refused).toMatchObject({ status: 2, stderr: expect.stringContaining('belongs to another problem') });
  expect(readFileSync(join(cwd, 'out', 'result.json'), 'utf8')).toBe(timed.stdout);
});

test('a checkpoint that outgrows its room fails the run by name, and can be resumed', async () => {
  const { cwd, optimum } = problem();
  const { status, stderr } = await withSmallFiles(ENDLESS, cwd);
  expect(status).toBe(1);
  expect(stderr).toContain('Cannot write out/checkpoint.bin: the file would be larger');
  expect(await resume(cwd, optimum)).toBeGreaterThan(1);
});

test('a result that does not fit on the disk is printed, and the earlier one stays', async () => {
  const { cwd, optimum } = problem();
  const earlier = await centrecut([...ENDLESS, '--max-iterations', '1'], cwd);
  const { status, stdout } = await withSmallFiles([...SOLVE, '--method', 'monolithic'], cwd);
  expect([status, expectBracket(stdout, optimum).status]).toEqual([1, 'optimal']);
  expect(readFileSync(join(cwd, 'out', 'result.json'), 'utf8')).toBe(earlier.stdout);
});

test("the first release's checkpoint of a whole year resumes unsplit, to the optimum of the chained blocks", async () => {
  const cwd = scratchFolder();
  cpSync(join(import.meta.dirname, 'fixtures/unsplit-year'), cwd, { recursive: true });
  const solve = async (...flags) =>
    JSON.parse((await centrecut(['solve', 'case.yaml', '--json', ...flags], cwd)).stdout);
  const [resumed, chained] = [await solve('--out', 'out', '--resume'), await solve('--out', 'chained')];
  expect([resumed.status, chained.status, chained.method.name]).toEqual(['optimal', 'optimal', 'barrier']);
  expect(resumed.method?.name).not.toBe('barrier');
  expect(resumed.iterations).toBeGreaterThan(4);
  expect(Math.max(resumed.bound, chained.bound)).toBeLessThanOrEqual(Math.min(resumed.objective, chained.objective));
});
