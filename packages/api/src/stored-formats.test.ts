import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { solveProgram } from '@centrecut/benders';
import { reportHtml } from '@centrecut/report';
import { openCheckpoint } from '@centrecut/store';
import { expect, test } from 'vitest';
import { baker } from '../../../test/support/baker.ts';
import { scratchFolder } from '../../../test/support/scratch.ts';
import { inputOf } from './model.ts';
import { readSavedRun } from './results/saved-run.ts';

const fixture = (name: string) => fileURLToPath(new URL(`../fixtures/${name}`, import.meta.url));

test('a checkpoint of version 1, stopped after one iteration, is resumed to the optimum', async () => {
  const { program } = inputOf(baker());
  const { records } = await openCheckpoint(fixture('checkpoint-v1.bin'), program, {}, { resume: true });
  const fresh: number[] = [];
  const onIteration = ({ iteration }: { iteration: number }) => fresh.push(iteration);
  const { result } = await solveProgram(program, { gap: 1e-9 }, { resume: records, onIteration });
  expect(fresh[0]).toBe(2);
  expect(result).toMatchObject({ status: 'optimal', objective: expect.closeTo(115) });
});

test('a result folder of version 1 is read and reported', async () => {
  const run = await readSavedRun(fixture('result-v1'));
  expect(run).toMatchObject({ name: 'island', result: { status: 'optimal' } });
  expect(run.history).toHaveLength(run.result.iterations);
  expect(run.summary?.first.builds).toMatchObject([{ name: 'turbine', amount: expect.closeTo(100) }]);
  expect(await reportHtml(run)).toContain('turbine');
});

test.each(['result.json', 'run.json', 'summary.json'])('a newer or damaged %s is refused by name', async (name) => {
  const folder = scratchFolder();
  cpSync(fixture('result-v1'), folder, { recursive: true });
  const text = readFileSync(join(folder, name), 'utf8');
  writeFileSync(join(folder, name), JSON.stringify({ ...JSON.parse(text), formatVersion: 2 }));
  await expect(readSavedRun(folder)).rejects.toThrow(`${name}: This result has format version 2`);
  writeFileSync(join(folder, name), text.slice(0, 50));
  await expect(readSavedRun(folder)).rejects.toThrow(`${name}: This file is damaged`);
});
