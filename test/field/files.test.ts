import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { centrecut } from '../support/centrecut.ts';
import { scratchFolder } from '../support/scratch.ts';

/** Ordinary files that were once refused or misread. Each folder's `expected.json` has the command and the reason. */
const FIXTURES = fileURLToPath(new URL('fixtures', import.meta.url));

/** The cause that the warning must name. */
const WARNINGS: Record<string, RegExp> = {
  'fleet-twin-rows': /fleet.csv, row 3, existing: repeats row 2.*only once/,
  'implausible-unit': /capitalCost: It is only 850 per MW.*per kW/,
  'implausible-year': /retires: The year 35 is far/,
  'percent-on-amount': /g.csv, row 2, upkeep: "3%".*share of the capital cost/,
  'period-rounding': /retires: 2031 .* to the end of 2039/,
  'pypsa-capital-cost': /capital_cost: .*annuity/,
  'seasonal-store': /cavern.*linkSeasons/,
  'utc-and-local': /pv.csv: is in UTC.*`timeZone: CET`/,
};

async function run(name: string, ...flags: string[]) {
  const folder = join(FIXTURES, name);
  const expected = JSON.parse(readFileSync(join(folder, 'expected.json'), 'utf8'));
  const out = scratchFolder();
  const solving = expected.command[0] === 'solve' ? ['--json', '--threads', '1', '--out', out] : [];
  return { expected, out, ...(await centrecut([...expected.command, ...solving, ...flags], folder)) };
}

function expectOptimum(stdout: string, optimum: number) {
  const { status, objective, bound } = JSON.parse(stdout);
  const slack = 1e-7 * Math.abs(optimum);
  expect(status).toBe('optimal');
  expect(optimum).toBeGreaterThanOrEqual(Math.min(objective, bound) - slack);
  expect(optimum).toBeLessThanOrEqual(Math.max(objective, bound) + slack);
}

it.each(readdirSync(FIXTURES))('%s gets its stated result', async (name) => {
  const { expected, out, status, stdout, stderr } = await run(name);
  expect(status, stderr).toBe(expected.expect === 'refused' ? 2 : 0);
  if (expected.expect === 'refused') expect(stderr).toContain(expected.says);
  else if (expected.expect === 'warns' || (expected.expect === 'optimal-or-warns' && name in WARNINGS))
    expect(stderr).toMatch(WARNINGS[name]);
  else expectOptimum(stdout, expected.objective);
  if (expected.table)
    expect(readFileSync(join(out, expected.table.file), 'utf8')).toMatch(new RegExp(expected.table.hasRow, 'm'));
});

it('the key that the warning names gives the optimum', async () => {
  const { expected, stdout } = await run('utc-and-local', '--set', 'timeZone=CET');
  expectOptimum(stdout, expected.objective);
});
