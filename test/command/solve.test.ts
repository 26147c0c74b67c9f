import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { centrecut, ROOT, startCentrecut } from '../support/centrecut.ts';
import { scratchFolder } from '../support/scratch.ts';
import { writeNewsvendor, type Newsvendor } from './newsvendor.ts';

const NO_STOCK = [' UP B BUY0 1', ' UP B SHORT0 1'];

function problem(options?: Newsvendor) {
  const cwd = scratchFolder();
  const optimum = writeNewsvendor(join(cwd, 'news'), options);
  const run = (...args: string[]) => centrecut(args, cwd);
  const read = (...path: string[]) => readFileSync(join(cwd, ...path), 'utf8');
  return { cwd, optimum, run, read };
}

test('--json prints the result alone, and --log-format json leaves only JSON lines beside it', async () => {
  const { run, read, optimum } = problem();
  const { status, stdout, stderr } = await run('solve', 'news', '--gap', '1e-7%', '--json', '--log-format', 'json');
  const result = JSON.parse(stdout);
  expect(status).toBe(0);
  expect(result).toMatchObject({ formatVersion: 1, status: 'optimal', objective: expect.closeTo(optimum, 5) });
  expect(JSON.parse(read('results', 'news', 'result.json'))).toEqual(result);
  const lines = stderr.trim().split('\n');
  const iterations = lines.map((line) => JSON.parse(line)).filter((line) => 'iteration' in line);
  expect(iterations).toHaveLength(result.iterations);
  expect(Object.keys(iterations[0])).toEqual(expect.arrayContaining(['lower', 'upper', 'gap', 'seconds']));
});

test('people get a row for each iteration, then the cost, the decisions and the files', async () => {
  const { cwd, run, read, optimum } = problem({ name: '-\u001b[2J' });
  const { stdout, stderr } = await run('solve', 'news', '--gap', '1e-9', '--threads', '1');
  expect(readdirSync(join(cwd, 'results'))).toEqual(['2J']);
  expect(stderr).not.toContain('\u001b');
  expect(stderr).toMatch(/iter +lower +upper +gap +master +centre +blocks/);
  expect(stderr.match(/^ +\d+ /gm)).toHaveLength(JSON.parse(read('results', '2J', 'result.json')).iterations);
  expect(stdout).toMatch(new RegExp(`^Optimal\\.\n +Objective +${optimum}\n[^]*BUY0[^]*results/2J/report\\.html`));
});

test("a worse or failed run loses neither the earlier result nor the user's files", async () => {
  const { cwd, run, read } = problem();
  await run('solve', 'news', '--out', 'out', '--method', 'monolithic');
  const optimal = read('out', 'result.json');
  writeFileSync(join(cwd, 'out', 'notes.txt'), 'mine');

  writeNewsvendor(join(cwd, 'integers'), { bounds: [' UI B SHORT0 200'] });
  const refused = await run('solve', 'integers', '--out', 'out');
  expect(refused).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining('--method monolithic') });
  expect(read('out', 'result.json')).toBe(optimal);

  writeNewsvendor(join(cwd, 'short'), { bounds: NO_STOCK });
  expect(await run('solve', 'short', '--out', 'out')).toMatchObject({
    status: 3,
    stdout: expect.stringMatching(/^Infeasible/),
  });
  expect(JSON.parse(read('out', 'result.json'))).toMatchObject({ status: 'infeasible', objective: null });
  expect(existsSync(join(cwd, 'out', 'solution.csv'))).toBe(false);
  expect(read('out', 'earlier-1', 'result.json')).toBe(optimal);
  expect(read('out', 'notes.txt')).toBe('mine');
});

test('a block that brings its thread down fails the run by name', async () => {
  const { cwd } = problem({ name: 'crash-thread-2' });
  const NODE_OPTIONS = `--require "${join(ROOT, 'test/support/thread-faults.cjs')}"`;
  const { status, stderr } = await centrecut(['solve', 'news', '--threads', '1'], cwd, { NODE_OPTIONS });
  expect(status).toBe(1);
  expect(stderr).toMatch(/^Error: .*S2/m);
  expect(readdirSync(cwd)).toEqual(['news']);
});

test("an EMPIRE run's configuration is not taken for a case", async () => {
  const { cwd, run } = problem();
  writeFileSync(join(cwd, 'config.yaml'), 'forecast_horizon_year: 2030\n');
  expect(await run('check', 'config.yaml')).toMatchObject({ status: 2, stderr: expect.stringContaining('--config') });
});

test('readers that leave early cost neither the result nor the exit status', async () => {
  const { cwd, read } = problem();
  const { child, ended } = startCentrecut(['solve', 'news', '--out', 'out', '--method', 'monolithic'], cwd);
  child.stdout.destroy();
  child.stderr.destroy();
  expect((await ended).status).toBe(0);
  expect(JSON.parse(read('out', 'result.json')).status).toBe('optimal');
});

test('what export writes solves to the same optimum', async () => {
  const { cwd, run, optimum } = problem();
  expect((await run('export', 'news', '--mps', 'undecomposed.mps.gz', '--smps', 'again')).status).toBe(0);
  const { stdout: piped } = await run('export', 'news', '--mps', '-');
  expect(String(gunzipSync(readFileSync(join(cwd, 'undecomposed.mps.gz'))))).toBe(piped);
  for (const input of ['undecomposed.mps.gz', 'again']) {
    const { stdout } = await run('solve', input, '--json', '--method', 'monolithic');
    expect(JSON.parse(stdout).objective).toBeCloseTo(optimum, 6);
  }
});

test.each([
  [['solve', 'nowhere'], 'nowhere: There is no such file or folder'],
  [['solve', '.'], 'does not recognise this input'],
  [['solve', 'news', '--gap', 'small'], 'such as 0.1%'],
  [['solve', 'news', '--thread', '2'], 'Did you mean --threads?'],
  [['solve', 'news', '--variant', 'small'], '--variant does not apply'],
  [['solve', 'news', '--out', 'news/news.cor'], 'This is a file, not a folder'],
  [['export', 'news'], '--mps FILE or --smps DIR'],
  [['export', 'news/news.cor', '--mps', 'news/news.cor'], 'This is the input'],
  [['scenarios', 'news', '--out', 'out'], 'Give a case or an EMPIRE dataset'],
  [['report', 'news'], 'There is no result.json here'],
  [['slove'], 'Did you mean solve?'],
])('%j exits with 2, names the cause and leaves nothing behind', async (args, message) => {
  const { cwd, run } = problem();
  const { status, stdout, stderr } = await run(...args);
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
  expect(stderr).toContain(message);
  expect(stderr).not.toMatch(/^\s+at /m);
  expect(readdirSync(cwd)).toEqual(['news']);
});
