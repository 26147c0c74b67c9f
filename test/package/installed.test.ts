import { cpSync, existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { codeBlocks, promisedOutput } from '../manual/pages.ts';
import { ROOT, startProcess } from '../support/centrecut.ts';
import { scratchFolder } from '../support/scratch.ts';
import { systemTool } from '../support/system-tools.ts';

const hasRedis = systemTool('redis') !== undefined;
/** Installing from git builds the package from nothing. */
const TIMEOUT = 900_000;
const QUICK = ['--variant', 'expected-gas-price', '--samples', '1', '--gap', '1%', '--json'];

async function succeed(cwd: string, [file, ...args]: string[], env?: NodeJS.ProcessEnv): Promise<string> {
  const { status, stdout, stderr } = await startProcess(file, args, cwd, env).ended;
  expect(status, `${[file, ...args].join(' ')}\n${stdout}${stderr}`).toBe(0);
  return stdout;
}

/** Packing rebuilds `dist/`, from which other tests are running, so it is done in a copy. */
function copyOfCheckout(): string {
  const copy = join(scratchFolder(), 'centrecut');
  const left = ['.git', 'node_modules', 'dist', 'results', 'centrecut-data'];
  cpSync(ROOT, copy, { recursive: true, filter: (path) => !left.includes(relative(ROOT, path)) });
  return copy;
}

async function projectWith(source: string): Promise<string> {
  const project = join(scratchFolder(), 'my project');
  mkdirSync(project);
  writeFileSync(join(project, 'package.json'), '{ "private": true, "type": "module" }');
  await succeed(project, ['npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', source]);
  return project;
}

/** Runs `init`, `solve`, and `submit` to a `cluster`, whose address it returns while it is still up. */
async function tryCommands(project: string): Promise<string | undefined> {
  const bin = join(project, 'node_modules', '.bin', 'centrecut');
  await succeed(project, [bin, 'init', 'my-case']);
  const here = JSON.parse(await succeed(project, [bin, 'solve', 'my-case', '--out', 'out', ...QUICK]));
  expect(here.status).toBe('optimal');
  expect(existsSync(join(project, 'out', 'report.html'))).toBe(true);
  if (!hasRedis) return undefined;

  const addresses = ['--listen', '127.0.0.1:0', '--status', '127.0.0.1:0'];
  const cluster = startProcess(bin, ['cluster', '--workers', '1', '--threads', '1', ...addresses], project);
  onTestFinished(async () => {
    cluster.child.kill('SIGINT');
    expect((await cluster.ended).status).toBe(0);
  });
  const [, address] = await cluster.until(/submit INPUT --coordinator (\S+)\n/);
  const there = JSON.parse(await succeed(project, [bin, 'submit', 'my-case', '--coordinator', address, ...QUICK]));
  expect(Math.abs(there.objective / here.objective - 1)).toBeLessThan(0.011);
  return address;
}

async function tryLibrary(project: string, coordinator?: string): Promise<void> {
  cpSync(join(project, 'node_modules', 'centrecut', 'examples'), join(project, 'examples'), { recursive: true });
  // 1,700 to open, 3,220 for the sizes, and 0.3 × 1,140 + 0.5 × 1,820 + 0.2 × (1,160 + 11,400) by season.
  expect(await succeed(project, ['node', 'examples/warehouses.js'])).toContain('optimal: an expected cost of 8684');
  const snippets = codeBlocks('docs/library.md', 'js').filter((code) => coordinator || !code.includes('cluster:'));
  expect(snippets.length).toBeGreaterThan(2);
  for (const code of snippets) {
    writeFileSync(join(project, 'snippet.js'), code);
    expect(await succeed(project, ['node', 'snippet.js'], { CENTRECUT_COORDINATOR: coordinator })).toBe(
      promisedOutput(code),
    );
  }
}

/** The types must stand alone, without even Node's, and still cover all that was released. */
async function tryTypes(project: string): Promise<void> {
  cpSync(new URL('fixtures', import.meta.url), project, { recursive: true });
  const tsc = join(ROOT, 'node_modules', '.bin', 'tsc');
  await succeed(project, [tsc, '--noEmit', '--strict', '--module', 'nodenext', 'compatible.ts']);
}

test('the packed package works outside the checkout', { timeout: TIMEOUT }, async () => {
  const copy = copyOfCheckout();
  symlinkSync(join(ROOT, 'node_modules'), join(copy, 'node_modules'));
  await succeed(copy, ['npm', 'pack']);
  const [, tarball] = /npm install --global (\S+)/.exec(readFileSync(join(ROOT, 'README.md'), 'utf8'))!;
  const project = await projectWith(join(copy, tarball));
  await tryTypes(project);
  await tryLibrary(project, await tryCommands(project));
});

test('the package works when installed from a git URL', { timeout: TIMEOUT }, async () => {
  const copy = copyOfCheckout();
  const git = ['git', '-c', 'user.name=test', '-c', 'user.email=test@example.invalid', '-c', 'commit.gpgsign=false'];
  for (const step of [['init'], ['add', '.'], ['commit', '--message', 'Copy']]) await succeed(copy, [...git, ...step]);
  const project = await projectWith(`git+${pathToFileURL(copy).href}`);
  await tryTypes(project);
  await tryCommands(project);
});
