import { fork } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { expect, onTestFinished, test } from 'vitest';
import { scratchFolder } from '../../../test/support/scratch.ts';
import { takeLock } from './folder-lock.ts';

const STALE = '999999999 gone 1';

/** Processes that each try to take whichever lock they are sent, and stay alive. */
async function contenders(count: number) {
  const outfile = join(scratchFolder(), 'contender.mjs');
  const contents = `
    import { takeLock } from './folder-lock.ts';
    process.on('message', async (path) => process.send({ won: (await takeLock(path)) === undefined }));
    process.send({});`;
  const resolveDir = fileURLToPath(new URL('.', import.meta.url));
  await build({ stdin: { contents, resolveDir }, outfile, bundle: true, platform: 'node', format: 'esm' });
  const children = Array.from({ length: count }, () => fork(outfile, { execArgv: [] }));
  onTestFinished(() => children.forEach((child) => child.kill()));
  await Promise.all(children.map((child) => once(child, 'message')));
  return children;
}

test('of several processes that find a stale lock at once, exactly one takes it', async () => {
  const children = await contenders(5);
  const folder = scratchFolder();
  const winners: number[] = [];
  for (let round = 0; round < 100; round++) {
    const path = join(folder, `lock-${round}`);
    writeFileSync(path, STALE);
    // A process may also have been killed while it removed a stale lock.
    if (round % 2) writeFileSync(`${path}.removal`, STALE);
    const answers = Promise.all(children.map((child) => once(child, 'message')));
    for (const child of children) child.send(path);
    winners.push((await answers).filter(([{ won }]) => won).length);
  }
  expect(winners.filter((count) => count !== 1)).toEqual([]);
  expect(readdirSync(folder)).toHaveLength(100);
});

test('a lock holds while its process lives, and not after it is killed', async () => {
  const [holder] = await contenders(1);
  const path = join(scratchFolder(), 'lock');
  holder.send(path);
  await once(holder, 'message');
  expect(await takeLock(path)).toBe(holder.pid);
  holder.kill('SIGKILL');
  await once(holder, 'exit');
  expect(await takeLock(path)).toBeUndefined();
});

test('of several solves in one process, exactly one takes a lock', async () => {
  const path = join(scratchFolder(), 'lock');
  const holders = await Promise.all(Array.from({ length: 20 }, () => takeLock(path)));
  expect(holders.filter((pid) => pid === undefined)).toHaveLength(1);
});
