import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildModel, readCase, resolveCase } from '@centrecut/energy';
import { describe, expect, it } from 'vitest';
import { centrecut, ROOT } from './support/centrecut.ts';
import { outsideData } from './support/outside-data.ts';
import { scratchFolder } from './support/scratch.ts';
import { LONG } from './support/true-bounds.ts';

const example = (name, options = {}) => readCase(join(ROOT, 'examples', name), options);
const hoursOf = (scenario) => scenario.seasons.reduce((total, { hours }) => total + hours, 0);

it.each([
  ['north-sea', undefined],
  ['north-sea', 'expected'],
  ['north-sea', 'thorough'],
  ['europe', 'small'],
  ['europe', 'small-tree'],
  ['full-year', undefined],
  ['full-year', 'days'],
])('reads %s, variant %s, without a warning', (name, variant) => {
  expect(example(name, { variant }).warnings).toEqual([]);
});

it("gives europe's case 4 the shape of the paper's", () => {
  const { case: planning, warnings } = example('europe', { variant: 'case4' });
  const { regions, generators, converters, storage, links } = planning;
  const carrying = (name) => links.filter(({ carrier = 'electricity' }) => carrier === name).length;
  expect(warnings).toEqual([]);
  expect([regions.length, generators.length + converters.length + storage.length]).toEqual([27, 36]);
  expect(['electricity', 'gas', 'hydrogen'].map(carrying)).toEqual([87, 7, 87]);
  const resolved = resolveCase(planning);
  expect(resolved.shortTerm[1].map(hoursOf)).toEqual([985, 985, 985, 985]);

  // The master does not need all the hours.
  const oneHour = (scenario) => ({ ...scenario, probability: 1, seasons: [{ ...scenario.seasons[0], hours: 1 }] });
  const shortTerm = resolved.shortTerm.map((scenarios) => scenarios.slice(0, 1).map(oneHour));
  const { program, columns, blocks } = buildModel({ ...resolved, shortTerm });
  const deciding = new Set(columns.filter(({ kind }) => kind === 'build').map(({ node }) => node));
  expect([deciding.size, blocks.length]).toEqual([14, 21]);
  expect(program.master.integer.filter(Boolean)).toHaveLength(1876);
});

const gb = outsideData('gb');

describe.skipIf(!gb)('the GB benchmark', () => {
  it('is written with the published number of nodes', () => {
    const out = scratchFolder();
    execFileSync(process.execPath, ['--import', 'tsx', 'bench/gb-case.ts', join(gb, 'data'), out], { cwd: ROOT });
    for (const { case: number, operationalNodes } of JSON.parse(readFileSync(join(gb, 'expected.json'), 'utf8'))
      .cases) {
      expect(resolveCase(readCase(join(out, `case${number}`)).case).tree.nodes).toHaveLength(operationalNodes + 1);
    }
  });
});

// With too rough a Newton direction the centre came to rest above the master's optimum, and the gap stayed at 1.1%.
it.skipIf(!LONG)("closes the gap of europe's relaxation, whose cuts are steep", { timeout: 600_000 }, async () => {
  const set = ['weather.seed=7', 'shortTerm.scenarios=1', 'shortTerm.seasonHours=6'].flatMap((key) => ['--set', key]);
  const args = ['solve', join(ROOT, 'examples/europe'), '--relax', ...set, '--max-iterations', '120', '--json'];
  expect(JSON.parse((await centrecut(args, scratchFolder())).stdout).status).toBe('optimal');
});
