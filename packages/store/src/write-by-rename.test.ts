import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../../test/support/scratch.ts';
import { writeByRename } from './write-by-rename.ts';

test('a disk that fills in mid-write is named, and leaves the old file and nothing else', async () => {
  const folder = join(scratchFolder(), 'new', 'folder');
  const path = join(folder, 'result.json');
  await writeByRename(path, ['o', Buffer.from('ld')]);
  function* filling() {
    yield 'half';
    throw Object.assign(new Error('no space left on device'), { code: 'ENOSPC' });
  }
  await expect(writeByRename(path, filling())).rejects.toMatchObject({
    name: 'RunError',
    message: expect.stringContaining(`Cannot write ${path}: the disk is full`),
  });
  expect(readFileSync(path, 'utf8')).toBe('old');
  expect(readdirSync(folder)).toEqual(['result.json']);
});
