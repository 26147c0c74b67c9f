import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { centrecutCommand } from '../../packages/cli/src/centrecut-command.ts';
import { BIN, ROOT } from '../support/centrecut.ts';
import { scratchFolder } from '../support/scratch.ts';
import { flagsOf, outputsOf } from './surface.ts';

// The lists are what the functions of surface.ts gave for release 0.1.0. installed.test.ts checks the library's types.
const FIXTURES = join(ROOT, 'test/package/fixtures');

function missingFrom(offered: string[], list: string): string[] {
  const released = readFileSync(join(FIXTURES, list), 'utf8').trim().split(/\r?\n/);
  return released.filter((item) => !offered.includes(item));
}

test('every released command, flag and choice is still there', () => {
  expect(missingFrom(flagsOf(centrecutCommand()), 'released-0.1.0-flags.txt')).toEqual([]);
});

test("the release's starter case still gives every released field, file and column", async () => {
  const inputs = { case: join(FIXTURES, 'released-0.1.0-case'), smps: join(ROOT, 'examples/newsvendor') };
  expect(missingFrom(await outputsOf(BIN, scratchFolder(), inputs), 'released-0.1.0-outputs.txt')).toEqual([]);
});
