import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ProgramBuilder, type SolveOptions } from '@centrecut/program';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../../test/support/scratch.ts';
import { openCheckpoint } from './checkpoint.ts';
import { Journal } from './journal.ts';

function program(name = 'plant', cost = 1) {
  const builder = new ProgramBuilder(name);
  builder.variable('x', { cost });
  return builder.finish();
}

async function saved(records: string[], options: SolveOptions = {}) {
  const path = join(scratchFolder(), 'checkpoint');
  const checkpoint = await openCheckpoint(path, program(), options, { resume: false });
  await Promise.all(records.map((record) => checkpoint.append(Buffer.from(record))));
  await checkpoint.close();
  return path;
}

const resumed = (path: string, input = program(), options = {}) =>
  openCheckpoint(path, input, options, { resume: true });
const recordsAt = async (path: string) => (await resumed(path)).records.map(String);

test('cut off at any byte, a checkpoint gives its whole records and can be extended', async () => {
  const records = ['first', '', 'third'];
  const path = await saved(records);
  const bytes = readFileSync(path);
  const ends = [bytes.length - 21, bytes.length - 13, bytes.length];
  for (let length = 0; length <= bytes.length; length++) {
    writeFileSync(path, bytes.subarray(0, length));
    const checkpoint = await resumed(path);
    await checkpoint.append(Buffer.from('new'));
    await checkpoint.close();
    expect(await recordsAt(path)).toEqual([...records.filter((_, k) => ends[k] <= length), 'new']);
  }
});

test('a damaged record is dropped with all after it, and so is a tail of zeros', async () => {
  const path = await saved(['first', 'second', 'third']);
  appendFileSync(path, Buffer.alloc(64));
  expect(await recordsAt(path)).toEqual(['first', 'second', 'third']);
  const bytes = readFileSync(path);
  bytes[bytes.indexOf('second')] ^= 1;
  writeFileSync(path, bytes);
  expect(await recordsAt(path)).toEqual(['first']);
});

test("another problem's checkpoint is refused by name", async () => {
  const path = await saved(['first'], { cutGroups: 4 });
  await expect(resumed(path, program('farm'))).rejects.toThrow('another problem: "plant", not "farm"');
  await expect(resumed(path, program('plant', 2))).rejects.toThrow('"plant" with other data');
  await expect(resumed(path)).rejects.toThrow('made with --cut-groups 4');
  await expect(resumed(path, program(), { cutGroups: 4, preset: 'paper' })).rejects.toThrow('made without --preset');
  expect((await resumed(path, program(), { cutGroups: 4, gap: 1e-6 })).records).toHaveLength(1);
});

test('a fresh run keeps the old checkpoint until it has a record of its own', async () => {
  const path = await saved(['old']);
  const checkpoint = await openCheckpoint(path, program(), {}, { resume: false });
  expect(await recordsAt(path)).toEqual(['old']);
  await checkpoint.append(Buffer.from('new'));
  await checkpoint.close();
  expect(await recordsAt(path)).toEqual(['new']);
});

test('a newer version, another kind of journal and a foreign file are refused', async () => {
  const path = join(scratchFolder(), 'checkpoint');
  await Journal.create(path, { kind: 'checkpoint', formatVersion: 2 }).append(Buffer.from('x'));
  await expect(resumed(path)).rejects.toThrow('format version 2');
  await Journal.create(path, { kind: 'study', formatVersion: 1 }).append(Buffer.from('x'));
  await expect(resumed(path)).rejects.toThrow('This is a study, not a checkpoint');
  writeFileSync(path, 'my notes');
  await expect(resumed(path)).rejects.toThrow('not a Centrecut checkpoint');
});
