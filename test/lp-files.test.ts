import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { gunzipSync } from 'node:zlib';
import { solveProgram } from '@centrecut/benders';
import { readProgramFiles } from '@centrecut/formats';
import { expect, test } from 'vitest';
import { outsideData } from './support/outside-data.ts';
import { scratchFolder } from './support/scratch.ts';
import { asHighsReads, asWritten, HIGHS_SMALLEST } from './support/single-files.ts';
import { shuffled } from './support/storage-lp.ts';
import { expectCertified, expectTrueBounds, LONG } from './support/true-bounds.ts';

const QUICK_COLUMNS = 30_000;
const folder = outsideData('lp');
const files = folder ? JSON.parse(readFileSync(join(folder, 'manifest.json'), 'utf8')) : [];

test.skipIf(!folder)('the files of the planning frameworks are there', () => {
  expect(files.length).toBeGreaterThan(0);
});

for (const { file, columns, rows } of files) {
  test.runIf(columns <= QUICK_COLUMNS || LONG)(`${file} is read as HiGHS reads it`, async () => {
    const path = join(folder, file);
    const ours = asWritten(readProgramFiles(path).program, HIGHS_SMALLEST);
    const theirs = await asHighsReads(file.includes('.mps') ? 'mps' : 'lp', gunzipSync(readFileSync(path)));
    expect([ours.colNames.length, ours.rowNames.length]).toEqual([columns, rows]);
    // A diff of a million items would never end, so only the first difference of each part is shown.
    for (const part of Object.keys(theirs).filter((key) => !isDeepStrictEqual(ours[key], theirs[key]))) {
      const [mine, other] = [[ours[part]].flat(), [theirs[part]].flat()];
      const at = mine.findIndex((item, k) => item !== other[k]);
      expect({ part, at, item: mine[at], of: mine.length }).toEqual({ part, at, item: other[at], of: other.length });
    }
  });
}

for (const { file, columns, relaxedOptimum } of files) {
  const name = `${file}, relaxed, shuffled and renamed, is solved with a certificate`;
  test.runIf(columns <= QUICK_COLUMNS || LONG)(name, { timeout: 0 }, async () => {
    const { program: read } = readProgramFiles(join(folder, file));
    const program = shuffled({ ...read, master: { ...read.master, integer: undefined } }, 1);
    const outcome = await solveProgram(program, { certificate: true, timeLimit: 900 }, { threads: 2 });
    expect(outcome.result.status).toBe('optimal');
    if (relaxedOptimum !== null) expectTrueBounds(outcome, program, relaxedOptimum);
    expectCertified(outcome, program, 1e-3, scratchFolder());
  });
}
