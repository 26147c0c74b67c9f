import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join, relative } from 'node:path';
import { expect, test, vi } from 'vitest';
import { scratchFolder } from '../../../test/support/scratch.ts';
import { OutputFolder } from './output-folder.ts';

/** Once `left` is spent, nothing more is renamed or removed: the disk is as a killed process would leave it. */
const life = vi.hoisted(() => ({ left: Infinity }));
vi.mock('node:fs/promises', async (original) => {
  const real = await original<typeof import('node:fs/promises')>();
  const mortal =
    <A extends unknown[]>(act: (...args: A) => Promise<void>) =>
    (...args: A) =>
      life.left-- > 0 ? act(...args) : Promise.reject(new Error('killed'));
  return { ...real, rename: mortal(real.rename), rm: mortal(real.rm) };
});

function contents(path: string) {
  const files = readdirSync(path, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const names = files.map((entry) => relative(path, join(entry.parentPath, entry.name)));
  const visible = names.filter((name) => !name.startsWith('.centrecut'));
  return Object.fromEntries(visible.map((name) => [name, readFileSync(join(path, name), 'utf8')]));
}

async function publish(path: string, files: Record<string, string>, options = {}) {
  const notes: string[] = [];
  const folder = await OutputFolder.open(path, (note) => notes.push(note));
  await folder.publish(new Map(Object.entries(files)), options);
  await folder.close();
  return notes;
}

const OLD = { 'result.json': 'old', 'costs.csv': 'old', 'hourly/prices.csv': 'old' };
const NEW = { 'result.json': 'new', 'costs.csv': 'new', 'builds.csv': 'new' };

test("a new set replaces the old one whole, and the user's files are kept", async () => {
  const path = scratchFolder();
  await publish(path, OLD);
  writeFileSync(join(path, 'notes.txt'), 'mine');
  writeFileSync(join(path, 'builds.csv'), 'mine too');
  writeFileSync(join(path, 'costs.csv'), 'edited');
  expect(await publish(path, NEW)).toHaveLength(2);
  expect(contents(path)).toEqual({
    ...NEW,
    'notes.txt': 'mine',
    'builds.kept-1.csv': 'mine too',
    'costs.kept-1.csv': 'edited',
  });
});

test('a set of another kind leaves a result alone', async () => {
  const path = scratchFolder();
  await publish(path, OLD);
  await publish(path, { 'study.json': 'study' });
  expect(contents(path)).toEqual({ ...OLD, 'study.json': 'study' });
});

test('the earlier set can be kept in a subfolder', async () => {
  const path = scratchFolder();
  await publish(path, OLD);
  expect(await publish(path, NEW, { keepEarlier: true })).toEqual([expect.stringContaining('earlier-1')]);
  expect(contents(join(path, 'earlier-1'))).toEqual(OLD);
});

test('killed at any step, the folder never pairs result.json with other files, and opening it completes it', async () => {
  const endings = new Set();
  for (let steps = 0, finished = false; !finished; steps++) {
    const path = scratchFolder();
    await publish(path, OLD);
    const folder = await OutputFolder.open(path, () => undefined);
    life.left = steps;
    finished = await folder.publish(new Map(Object.entries(NEW))).then(
      () => true,
      () => false,
    );
    life.left = Infinity;
    await folder.close();
    if (existsSync(join(path, 'result.json'))) expect([OLD, NEW]).toContainEqual(contents(path));
    await OutputFolder.open(path, () => undefined);
    expect([OLD, NEW]).toContainEqual(contents(path));
    endings.add(contents(path)['result.json']);
  }
  expect(endings.size).toBe(2);
});

test('an amended file still counts as published', async () => {
  const path = scratchFolder();
  await publish(path, OLD);
  const folder = await OutputFolder.open(path, () => undefined);
  await folder.amend('result.json', 'costs.csv', 'amended');
  await folder.close();
  expect(contents(path)).toEqual({ ...OLD, 'costs.csv': 'amended' });
  expect(await publish(path, NEW)).toEqual([]);
});

test("a live process's folder is refused, and a dead one's lock does not count", async () => {
  const path = scratchFolder();
  mkdirSync(join(path, '.centrecut'));
  writeFileSync(join(path, '.centrecut', 'lock'), `${process.pid} ${hostname()} an earlier process with this id`);
  await OutputFolder.open(path, () => undefined);
  await expect(OutputFolder.open(path, () => undefined)).rejects.toThrow(`process ${process.pid}`);
});

test('a name that leads out is refused, and a folder that was made for nothing is removed', async () => {
  const root = scratchFolder();
  const folder = await OutputFolder.open(join(root, 'results', 'run'), () => undefined);
  await expect(folder.publish(new Map([['../x', '']]))).rejects.toThrow('leads out');
  await folder.close();
  expect(readdirSync(root)).toEqual([]);
});
