import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { centrecut, ROOT } from '../support/centrecut.ts';
import { scratchFolder } from '../support/scratch.ts';
import { codeBlocks, commandsIn, PAGES } from './pages.ts';

/** What the pages, but for the tutorial, do on this machine with a shipped example or the starter case. */
const shown = PAGES.filter((page) => page !== 'docs/tutorial.md')
  .flatMap((page) => codeBlocks(page, 'sh').flatMap(commandsIn))
  .filter(([command]) => ['solve', 'check', 'export', 'scenarios', 'assess'].includes(command))
  .filter((args) => args.slice(1, 3).some((input) => input === 'my-case' || input.startsWith('examples/')));

const isQuick = (args: string[]) => !['solve', 'assess'].includes(args[0]) || args.includes('examples/newsvendor');

async function run(args: string[]) {
  const cwd = scratchFolder();
  symlinkSync(join(ROOT, 'examples'), join(cwd, 'examples'));
  if (args.includes('my-case')) await centrecut(['init', 'my-case'], cwd);
  return centrecut(args, cwd);
}

test.for(shown.filter(isQuick))('centrecut %s %s works as shown', async (args) => {
  const { status, stderr } = await run(args);
  expect(status, stderr).toBe(0);
});

test.runIf(process.env.CENTRECUT_LONG_TESTS).for(shown.filter((args) => !isQuick(args)))(
  'centrecut %s %s gets as far as solving',
  async (args) => {
    const { status, stderr } = await run([...args, '--time-limit', '0.05']);
    expect(status, stderr).toBe(4);
  },
);
