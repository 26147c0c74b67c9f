import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { BlockError } from '@centrecut/program';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../../../test/support/scratch.ts';
import { savingFailedBlock } from './run-solve.ts';

test('a block that cannot be solved is saved as MPS, and both are named', async () => {
  const folder = scratchFolder();
  const path = join(folder, 'failed-block-7.mps');
  const failure = new BlockError('HiGHS cannot solve block winter.', 7, Buffer.from('NAME winter'));
  await expect(savingFailedBlock(folder, () => Promise.reject(failure))).rejects.toMatchObject({
    name: 'RunError',
    message: `HiGHS cannot solve block winter.\nThe block is saved as ${path}.`,
  });
  expect(readFileSync(path, 'utf8')).toBe('NAME winter');
});
