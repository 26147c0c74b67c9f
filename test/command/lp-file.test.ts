import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { load, solve } from '../../packages/api/src/library.ts';
import { centrecut, ROOT } from '../support/centrecut.ts';
import { folderWith } from '../support/folder-with.ts';
import { BAKERY_LP, BAKERY_NL, binaryNl } from '../support/single-files.ts';

/** Lines of text, with each number rounded. */
const rounded = (text) =>
  text.replace(/-?\d+\.\d+(e-?\d+)?|-?\de-\d+/g, (word) => String(+Number(word).toFixed(5) + 0));
const linesOf = (folder, file) =>
  rounded(readFileSync(join(folder, file), 'utf8'))
    .trimEnd()
    .split('\n');

const SOLUTION = [
  ['Model status', 'Optimal', ''],
  ['# Primal solution values', 'Feasible', 'Objective 29', '# Columns 3', 'loaves 2', 'cakes 6', 'pies 0'],
  ['# Rows 2', 'oven 12', 'flour 18', ''],
  ['# Dual solution values', 'Feasible', '# Columns 3', 'loaves 0', 'cakes 0', 'pies -3'],
  ['# Rows 2', 'oven 1.5', 'flour 1', ''],
  ['# Basis', 'HiGHS_basis_file v2', 'None'],
].flat();

describe('an LP file', () => {
  test('is solved, with every value and dual', async () => {
    const folder = folderWith({ 'bakery.lp.gz': gzipSync(BAKERY_LP) });
    const flags = ['--relax', '--json', '--solution-file', 'answer/bakery.sol'];
    const { status, stdout, stderr } = await centrecut(['solve', 'bakery.lp.gz', ...flags], folder);
    expect(status, stderr).toBe(0);
    expect(JSON.parse(rounded(stdout)).solution).toMatchObject({ loaves: 2, cakes: 6 });
    expect(linesOf(folder, 'answer/bakery.sol')).toEqual(SOLUTION);
  });

  test('is solved by the library, with its integers or without', async () => {
    const folder = folderWith({ 'a.lp': BAKERY_LP.replace('<= 18', '<= 17.5').replace(' pies\nEnd', ' loaves\nEnd') });
    const path = join(folder, 'a.lp');
    expect((await solve(await load(path), { gap: 0 })).objective).toBeCloseTo(27.75);
    await solve(await load(path, { relax: true }), { gap: 1e-9, solutionFile: join(folder, 'a.sol') });
    expect(linesOf(folder, 'a.sol')).toContain('Objective 28.5');
  });

  test('that is infeasible leaves no earlier solution in place', async () => {
    const folder = folderWith({ 'a.lp': BAKERY_LP.replace('<= 18', '<= -1'), 'a.sol': SOLUTION.join('\n') });
    expect((await centrecut(['solve', 'a.lp', '--solution-file', 'a.sol'], folder)).status).toBe(3);
    expect(linesOf(folder, 'a.sol').slice(1, 5)).toEqual(['Infeasible', '', '# Primal solution values', 'None']);
  });

  test.for([
    [['a.lp', '--solution-file', './a.lp'], 'This is the input'],
    [['a.lp', '--solution-file', '.'], 'This is a folder'],
    [['a.lp', '--dec', 'a.dec'], 'a.dec, line 2: The model has no row "stove"'],
    [[join(ROOT, 'examples/newsvendor'), '--solution-file', 'a.sol'], '--solution-file does not apply'],
  ])('refuses %j before solving', async ([args, message]) => {
    const folder = folderWith({ 'a.lp': BAKERY_LP, 'a.dec': 'BLOCK 1\nstove\n' });
    const { status, stderr } = await centrecut(['solve'].concat(args), folder);
    expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
    expect(readFileSync(join(folder, 'a.lp'), 'utf8')).toBe(BAKERY_LP);
  });
});

describe("AMPL's convention", () => {
  const ANSWER = ['', 'Options', '3', '1', '1', '0', '2', '2', '3', '3', '1.5', '1', '2', '6', '0', 'objno 0 0'];

  test.for([
    ['a.nl', BAKERY_NL, ['suffix 4 3 3 0 0', 'rc', '0 0', '1 0', '2 -3']],
    ['a', binaryNl(BAKERY_NL), []],
  ])('answers %s in a.sol, and writes nothing else', async ([stub, content, suffixes]) => {
    const folder = folderWith({ 'a.nl': content });
    const env = { centrecut_options: 'time_limit = 10m gap "5%" relax', CENTRECUT_COORDINATOR: 'unused' };
    const { status, stderr } = await centrecut([stub, '-AMPL', 'gap=1e-9'], folder, env);
    expect(status, stderr).toBe(0);
    expect(linesOf(folder, 'a.sol')).toEqual([expect.stringContaining('objective 29'), ANSWER, suffixes].flat());
    expect(existsSync(join(folder, 'results'))).toBe(false);
  });

  test('reports an infeasible model in the file, not in the exit status', async () => {
    const folder = folderWith({ 'a.nl': BAKERY_NL.replace('1 18', '1 -1') });
    expect((await centrecut(['a.nl', '-AMPL'], folder)).status).toBe(0);
    expect(linesOf(folder, 'a.sol').slice(-5)).toEqual(['2', '0', '3', '0', 'objno 0 200']);
  });

  test.for([
    ['timelimit=5', 'Did you mean "time_limit"?'],
    ['gap=wide', "'wide' is invalid"],
  ])('refuses %s', async ([setting, message]) => {
    const { status, stderr } = await centrecut(['a.nl', '-AMPL', setting], folderWith({ 'a.nl': BAKERY_NL }));
    expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
  });
});
