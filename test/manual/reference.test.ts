import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Command } from 'commander';
import { describe, expect, test } from 'vitest';
import { centrecutCommand } from '../../packages/cli/src/centrecut-command.ts';
import { ROOT } from '../support/centrecut.ts';
import { codeBlocks, commandsIn, PAGES, readPage } from './pages.ts';

const withChildren = (command: Command): Command[] => [command, ...command.commands.flatMap(withChildren)];

/** Parses a command line up to the point at which it would run, and returns why it was refused, if it was. */
async function refusalOf(args: string[]): Promise<string | undefined> {
  const accepted = new Error('accepted');
  const program = centrecutCommand().hook('preAction', () => Promise.reject(accepted));
  for (const command of withChildren(program)) command.configureOutput({ writeErr: () => {}, writeOut: () => {} });
  const error = await program.parseAsync(args, { from: 'user' }).catch((thrown) => thrown);
  return error === accepted || error.exitCode === 0 ? undefined : `${args.join(' ')}: ${error.message}`;
}

function helpOf(command: Command): string {
  let help = '';
  command.configureOutput({ writeOut: (text) => void (help += text) }).outputHelp();
  return help;
}

function anchorsOf(page: string): string[] {
  const headings = [...readPage(page).matchAll(/^#+ (.*)$/gm)];
  return headings.map(([, text]) =>
    text
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );
}

test('a command line with a wrong flag is noticed', async () => {
  expect(commandsIn("npx centrecut solve 'my case' \\\n  --gap wide # note")).toEqual([
    ['solve', 'my case', '--gap', 'wide'],
  ]);
  expect(await refusalOf(['solve', 'my case', '--gap', 'wide'])).toContain('is invalid');
});

test("every command's help has an example that it accepts", async () => {
  for (const command of withChildren(centrecutCommand())) {
    const examples = commandsIn(helpOf(command).split(/^Examples?:$/m)[1] ?? '');
    expect(examples.length, command.name()).toBeGreaterThan(0);
    for (const example of examples) expect(await refusalOf(example)).toBeUndefined();
  }
});

test('the manual names every command and flag', () => {
  const manual = PAGES.map(readPage).join('\n');
  const commands = withChildren(centrecutCommand()).slice(1);
  const flags = commands.flatMap(({ options }) => options.filter(({ hidden }) => !hidden).map(({ long }) => long));
  const named = (word?: string) => new RegExp(`[\` []${word}(?![\\w-])`).test(manual);
  expect([...new Set([...commands.map((command) => command.name()), ...flags])].filter((word) => !named(word))).toEqual(
    [],
  );
});

test('the README lists every page', () => {
  expect(PAGES.slice(1).filter((page) => !readPage('README.md').includes(`](${page})`))).toEqual([]);
});

describe.each(PAGES)('%s', (page) => {
  test('shows only command lines that are accepted', async () => {
    const refusals = await Promise.all(codeBlocks(page, 'sh').flatMap(commandsIn).map(refusalOf));
    expect(refusals.filter(Boolean)).toEqual([]);
  });

  test('links to, and names, only files and headings that exist', () => {
    const prose = readPage(page).replace(/^```[^]*?^```$/gm, '');
    const links = [...prose.replace(/`[^`]*`/g, '').matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)];
    const broken = links.filter(([, path, anchor]) => {
      const target = path ? join(dirname(page), path) : page;
      return !existsSync(join(ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor));
    });
    const paths = [...prose.matchAll(/`((?:packages|services|examples|deploy|proto|bench|scripts)\/[\w./-]+)`/g)];
    const missing = paths.filter(([, path]) => !existsSync(join(ROOT, path)));
    expect([...broken, ...missing].map(([text]) => text)).toEqual([]);
  });
});

test("the algorithm's page shows the loop as it is", () => {
  const [shown] = codeBlocks('docs/algorithm.md', 'text');
  expect(shown).toContain('while (!ending)');
  expect(readPage('packages/benders/src/loop/level-method.ts')).toContain(shown);
});
