import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { centrecut } from '../support/centrecut.ts';
import { tinyDataset, writeDataset } from '../support/empire-dataset.ts';
import { folderWith } from '../support/folder-with.ts';
import { scratchFolder } from '../support/scratch.ts';

async function solved(folder: string) {
  const out = join(scratchFolder(), 'out');
  const ended = await centrecut(['solve', folder, '--out', out, '--method', 'monolithic'], folder);
  expect(ended.status, ended.stderr).toBe(0);
  return (file: string) => readFileSync(join(out, file), 'utf8');
}

test('the assumptions say what was done to a series, and by which key', async () => {
  const rows = Array.from({ length: 12 }, (_, k) => {
    const time = new Date(Date.UTC(2019, 0, 14, 0, 30 * k)).toISOString().slice(0, 16);
    return `${time},${k === 4 || k === 5 ? 'n/e' : 100}`;
  });
  const read = await solved(
    folderWith({
      'load.csv': ['time,A', ...rows].join('\n'),
      'case.yaml': `periods: [2030]
regions: [A]
series: {load: {file: load.csv, resample: mean, fillGaps: 1}}
shortTerm: {slices: [{season: day, start: 0, hours: 6}]}
demands: {A: {profile: load, annual: 1e6}}
generators: {gas: {existing: 200, variableCost: 50}}`,
    }),
  );
  const cells = /<td>load\.csv<\/td><td>(.*?)<\/td>/.exec(read('report.html'))?.[1];
  expect(cells?.match(/\(\w+\)/g)).toEqual(['(resample)', '(fillGaps)', '(annual)']);
});

test("an EMPIRE dataset's sampled hours keep their dates, and a warning names its file", async () => {
  const folder = writeDataset(scratchFolder(), tinyDataset());
  const read = await solved(folder);
  const { dispatch } = JSON.parse(read('summary.json'));
  const monthOf = (name) => new Date(dispatch.find(({ season }) => season === name).times[0]).toISOString().slice(0, 7);
  expect([monthOf('winter'), monthOf('spring')]).toEqual(['2016-01', '2016-04']);
  expect(read('report.html')).toMatch(/\nelectricload\.csv, /);
  expect(read('report.html')).not.toContain(folder);
});
