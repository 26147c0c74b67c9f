import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { writeNewsvendor } from '../command/newsvendor.ts';
import { centrecut } from '../support/centrecut.ts';
import { CHROMIUM } from '../support/chromium.ts';
import { scratchFolder } from '../support/scratch.ts';
import { AWKWARD_CASE, awkwardFolder, WIND } from './awkward-case.ts';
import { openReport, rounded } from './open-report.ts';

async function assessed(kind: string, folder: string, ...flags: string[]) {
  const out = join(scratchFolder(), 'out');
  const ended = await centrecut(['assess', kind, folder, '--out', out, '--threads', '1', ...flags], folder);
  expect(ended.status, ended.stderr).toBe(0);
  const study = JSON.parse(readFileSync(join(out, 'study.json'), 'utf8'));
  return { study, report: await openReport(join(out, 'report.html'), 360) };
}

describe.skipIf(!CHROMIUM)('the report of a study', () => {
  test.each(['vss', 'evpi'])('%s shows the difference with its proven interval', async (kind) => {
    const folder = scratchFolder();
    writeNewsvendor(folder);
    const { study, report } = await assessed(kind, folder, '--gap', '0.02');
    const { lower, upper } = study.intervals[kind];
    expect(study[kind]).toBeGreaterThan(1);
    const [, ...shown] = rounded(await report.csv('difference'));
    expect(shown).toEqual(rounded([[kind.toUpperCase(), study[kind], lower, upper].map(String)]));
    expect(await report.labels('difference')).toContain(String(Number(study[kind].toPrecision(4))));
  });

  test('rhvss shows each scenario', async () => {
    const { report } = await assessed('rhvss', awkwardFolder(), '--gap', '1e-9');
    expect(rounded(await report.csv('scenarios'))).toEqual([
      ['Scenario', 'Investment (billion EUR)'],
      ["'+high", 8.05],
      ['<i>low', 6.05],
    ]);
  });

  test('compare shows what each branch builds beyond the deterministic plan', async () => {
    const { report } = await assessed('compare', awkwardFolder(), '--gap', '1e-9');
    expect(rounded(await report.csv('branches'))).toEqual([
      ['Year', 'Branch', `${WIND} (MW)`],
      [2030, 'all', 0],
      [2040, "'+high", 1500],
      [2040, '<i>low', -500],
    ]);
  });

  test('stability shows every test in the box plots and in the scatter', async () => {
    const [wind, coal] = AWKWARD_CASE.generators;
    const folder = awkwardFolder({
      weather: { years: 1 },
      series: { sun: { weather: 'solar' } },
      shortTerm: { method: 'random', scenarios: 1, seasonHours: 24, peakSeasons: 0 },
      generators: [{ ...wind, profile: 'sun', maxBuild: undefined }, coal],
      trees: {},
    });
    const { study, report } = await assessed('stability', folder, '--tests', '3', '--reference-scenarios', '2');
    const [{ label, tests }] = study.series;
    const inBillions = (...keys: string[]) =>
      rounded(tests.map((one) => [label, ...keys.map((key) => String(one[key] / 1e9))]));
    expect(tests).toHaveLength(3);
    expect(rounded(await report.csv('in-against-out')).slice(1)).toEqual(inBillions('inSample', 'outOfSample'));
    expect(rounded(await report.csv('reference-plan')).slice(1)).toEqual(inBillions('referencePlan'));
    expect(await report.labels('in-sample')).toContain('Cost (billion EUR)');
    expect(await report.figureIds()).toContain('builds');
  });
});
