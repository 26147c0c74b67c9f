import { copyFileSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readStudy, SavedSolves, studyFiles } from '@centrecut/analysis';
import { solveProgram } from '@centrecut/benders';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/scratch.ts';
import { FIXTURES, near, paperCase, studyCase } from './study.ts';

/** Runs rhvss, which has four solves, with its finished solves in `path`. Ctrl-C comes after `stopAfter` new ones. */
async function sitting(path, { planning = paperCase(), stopAfter = Infinity, resume = false, options } = {}) {
  const saved = await SavedSolves.open(path, { resume });
  const interrupt = new AbortController();
  let solves = 0;
  const solve = async (...request) => {
    const outcome = await solveProgram(...request);
    if (++solves === stopAfter) interrupt.abort();
    return outcome;
  };
  const study = await studyCase('rhvss', planning, {}, { solve, saved, options, signal: interrupt.signal });
  await saved.close();
  return { ...study, newSolves: solves };
}

const checkpoint = () => join(scratchFolder(), 'rhvss-checkpoint.bin');

test('an interrupted study goes on without repeating a solve', async () => {
  const path = checkpoint();
  expect(await sitting(path, { stopAfter: 2 })).toMatchObject({ status: 'cancelled', rhvss: null, solves: 2 });
  expect(await sitting(path)).toMatchObject(near({ status: 'optimal', rhvss: 60, resumedSolves: 2, newSolves: 2 }));
  expect(await sitting(path, { resume: true })).toMatchObject(near({ rhvss: 60, newSolves: 0 }));
  expect(await sitting(path)).toMatchObject({ newSolves: 4 });
});

test('solves of a changed case, or to a wider gap, are not used again', async () => {
  const path = checkpoint();
  const loose = { method: 'benders', gap: 0.5 };
  await sitting(path, { options: loose });
  expect(await sitting(path, { resume: true })).toMatchObject(near({ rhvss: 60, intervals: { rhvss: { lower: 60 } } }));
  const planning = paperCase('generators.plant.capitalCost.2021=13');
  expect(await sitting(path, { planning, resume: true })).toMatchObject(
    near({ sp: 460, erhev: 530, resumedSolves: 0 }),
  );
});

test('a failing solve ends the others, and the study with its error', async () => {
  let [started, cancelled] = [0, 0];
  const solve = (program, options, { signal }) => {
    if (++started === 3) return Promise.reject(new Error('disk full'));
    return new Promise((resolve) => {
      signal.addEventListener('abort', () =>
        resolve({ result: { status: 'cancelled', objective: null, bound: null } }),
      );
    }).finally(() => cancelled++);
  };
  await expect(studyCase('evpi', paperCase(), { uncertainty: 'both' }, { solve, parallel: 3 })).rejects.toThrow(
    'disk full',
  );
  expect([started, cancelled]).toEqual([3, 2]);
});

test('the checkpoint of format 1 opens', async () => {
  const path = checkpoint();
  copyFileSync(join(FIXTURES, 'rhvss-checkpoint-v1.bin'), path);
  const saved = await SavedSolves.open(path, { resume: true });
  const [key] = /[0-9a-f]{64}/.exec(readFileSync(path, 'latin1'));
  expect(saved.find(key, 1e-3)).toMatchObject(near({ status: 'optimal', cost: { lower: 400, upper: 400 } }));
});

test.each(readdirSync(FIXTURES).filter((file) => file.endsWith('.json')))('%s opens, and gives its tables', (file) => {
  const text = readFileSync(join(FIXTURES, file), 'utf8');
  const study = readStudy(text, file);
  expect(`${study.study}-v1.json`).toBe(file);
  for (const table of studyFiles(study).values()) expect(table.trim().split('\n').length).toBeGreaterThan(1);
  expect(() => readStudy(JSON.stringify({ ...study, formatVersion: 2 }), file)).toThrow('format version 2');
  expect(() => readStudy(text.slice(0, 200), file)).toThrow('damaged');
});
