import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { BIN, centrecut, startProcess } from '../support/centrecut.ts';
import { scratchFolder } from '../support/scratch.ts';
import { codeBlocks, readPage } from './pages.ts';

const PAGE = 'docs/tutorial.md';

test('the tutorial works as it is written', { timeout: 900_000 }, async () => {
  const cwd = scratchFolder();
  const read = (path: string) => readFileSync(join(cwd, path), 'utf8');
  let printed = '';
  for (const line of codeBlocks(PAGE, 'sh').join('').trim().split('\n')) {
    const script = `centrecut() { "$NODE" "$BIN" "$@"; }; ${line}`;
    const { status, stdout, stderr } = await startProcess('bash', ['-c', script], cwd, { NODE: process.execPath, BIN })
      .ended;
    expect(status, `${line}\n${stderr}`).toBe(line.includes('--max-iterations') ? 4 : 0);
    printed += stdout;
  }

  expect(printed).toMatch(/Blocks +105\n[^]*Build in 2025:\n +wind/);
  const [, shown] = /Expected cost +([\d.]+) billion/.exec(readPage(PAGE))!;
  expect(Math.abs(JSON.parse(read('results/my-case/result.json')).objective / 1e9 / +shown - 1)).toBeLessThan(0.002);
  expect(read('results/new-line/builds.csv')).toContain('Coast-Hills');
  expect(existsSync(join(cwd, 'results/my-case/hourly-prices.csv'))).toBe(false);

  for (const folder of ['results/my-case', 'results/vss']) {
    const report = read(`${folder}/report.html`);
    rmSync(join(cwd, folder, 'report.html'));
    expect((await centrecut(['report', folder], cwd)).status).toBe(0);
    expect(read(`${folder}/report.html`) === report).toBe(true);
  }
});
