import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { writeNewsvendor } from '../command/newsvendor.ts';
import { centrecut } from '../support/centrecut.ts';
import { CHROMIUM } from '../support/chromium.ts';
import { scratchFolder } from '../support/scratch.ts';
import { awkwardFolder, COAL, FIELD, NORTH, SOUTH, WIND } from './awkward-case.ts';
import { openReport, rounded } from './open-report.ts';

async function solved(folder: string, status: number, ...flags: string[]) {
  const out = join(scratchFolder(), 'out');
  const ended = await centrecut(['solve', folder, '--out', out, '--threads', '1', ...flags], folder);
  expect(ended.status, ended.stderr).toBe(status);
  return { out, file: join(out, 'report.html') };
}

function newsvendor(options = {}) {
  const folder = scratchFolder();
  return { folder, optimum: writeNewsvendor(folder, options) };
}

describe.skipIf(!CHROMIUM)('the report of a solve', () => {
  test('shows the numbers that were worked out on paper, and keeps names as text', async () => {
    const { file } = await solved(awkwardFolder(), 0, '--gap', '1e-9');
    const report = await openReport(file);
    const { page } = report;

    const header = await page.locator('header').innerText();
    expect(header).toMatch(/<b>awkward\s+<\/title><script>alert\(2\)<\/script>\s+Optimal/);
    expect(header).toMatch(/Total cost\s+6\.55 billion EUR/);
    expect(header).toMatch(/emissions in 2040\s+8\.76 Mt\/year/);
    expect(await page.locator('#section-1 td').allTextContents()).toEqual([
      WIND,
      'Build',
      '5 GW',
      '5 billion EUR',
      '2030',
      NORTH,
    ]);
    // 6 GW of power, then 7.5, and 0.5 GW of hydrogen, each for ten years. Wind makes 6.5 of 8.5 GW in 2040.
    expect(header).toMatch(/Cost per MWh\s+5\.16 EUR/);
    expect(header).toMatch(/Renewable share in 2040\s+76\.5%/);
    const assumed = (await page.locator('section', { hasText: 'Time, money and uncertainty' }).innerText()).replace(
      /\s+/g,
      ' ',
    );
    expect(assumed).toContain('2 scenarios, which differ in demand');
    expect(assumed).toContain(`${WIND} 1,000 `);
    expect(assumed).toContain(`electricity, ${SOUTH} Demand TWh/year 52.6 65.7`);
    expect(await page.locator('script').count()).toBe(2);

    expect(rounded(await report.csv('branches-1'))).toEqual([
      ['Year', 'Branch', `'${COAL} (GW)`, `${WIND} (GW)`],
      [2030, 'all', 2, 5],
      [2040, "'+high", 2, 8],
      [2040, '<i>low', 2, 6],
    ]);
    expect(rounded(await report.csv('map')).slice(1)).toEqual([
      [NORTH, '', WIND, 6.5],
      [`'${SOUTH}`, '', `'${COAL}`, 2],
      [`'${SOUTH}`, '', '__proto__', 0.5],
      [NORTH, `'${SOUTH}`, 'electricity link', 10],
    ]);
    expect(rounded(await report.csv('cost-parts')).slice(1)).toEqual([
      ['Investment', 6.5],
      ['Abandonment', 0.05],
      ['Total', 6.55],
    ]);
    expect(rounded(await report.csv('cost-scenarios')).slice(1)).toEqual([
      ["'+high (25%)", 8, 0.05],
      ['<i>low (75%)', 6, 0.05],
    ]);
    expect(rounded(await report.csv('timeline')).slice(1)).toEqual([
      [FIELD, 2030, 1, 0, 0, 0],
      [FIELD, 2040, 0, 0, 0, 1],
    ]);
    expect(rounded(await report.csv('balance-2')).slice(1)).toEqual([
      [2030, 4380, 4380],
      [2040, 4380, 4380],
    ]);
    expect(rounded(await report.csv('dispatch'))[1].slice(2)).toEqual([2, 6, -1, 7]);
    expect(await report.labels('map')).toEqual(expect.arrayContaining([NORTH, SOUTH, COAL, '__proto__']));

    // The picture itself: wind's bars are as high as its capacities, in the colour that the headline gave it.
    const wind = (await page.locator('#section-1 .swatch').getAttribute('style'))!.replace('background:', '');
    const heights = await page.$$eval(`#branches-1 svg path[fill="${wind}"]`, (bars) =>
      bars.map((bar) => bar.getBoundingClientRect().height),
    );
    expect(heights.slice(0, 3).map((height) => Number(((5 * height) / heights[0]).toFixed(1)))).toEqual([5, 8, 6]);
    expect(await report.labels('branches-1')).toContain('Capacity (GW)');
    for (const id of ['regions-1', 'map']) {
      const tip = (await report.tooltip(id, wind)).replace(/\s+/g, ' ');
      expect(tip).toContain(`${NORTH} ${WIND} 6.5 GW`);
    }
    expect(await page.locator('img').count()).toBe(0);

    await report.choose('balance-1', 'Scenario', '+high (25%)');
    expect(rounded(await report.csv('capacity-1')).at(-1)).toEqual([2040, 2, 8]);
    await page.locator('#regions-1 button', { hasText: 'Table' }).click();
    expect(await page.locator('#regions-1 td').allTextContents()).toEqual([NORTH, '0', '6.5', SOUTH, '2', '0']);

    for (const id of ['regions-1', 'map', 'tree', 'timeline', 'cost-technologies']) {
      const labels = await page.evaluate(
        (svg) => {
          const picture = new DOMParser().parseFromString(svg, 'image/svg+xml');
          return [...picture.querySelectorAll('text, script, parsererror')].map((node) => node.textContent);
        },
        await report.saved(id, 'SVG'),
      );
      expect(labels).toEqual(await report.labels(id));
    }

    await page.setViewportSize({ width: 360, height: 700 });
    await page.waitForFunction(() => [...document.querySelectorAll('svg')].every((svg) => svg.clientWidth < 360));
    await report.expectComplete();
  });

  test('of a program with no energy meaning has the plan, the convergence and the time', async () => {
    const { folder, optimum } = newsvendor({ products: 32 });
    const { out, file } = await solved(folder, 0, '--gap', '1e-9');
    const { solution, iterations } = JSON.parse(readFileSync(join(out, 'result.json'), 'utf8'));
    const report = await openReport(file, 360);
    expect(await report.figureIds()).toEqual(['plan', 'bounds', 'gap', 'time', 'iteration-time']);
    expect(await report.page.locator('.tile b').first().innerText()).toBe(optimum.toLocaleString('en-GB'));
    const plan = (await report.csv('plan')).slice(1).map(([name, value]) => [name, Number(value)]);
    expect(plan).toEqual(
      Object.entries<number>(solution)
        .sort((a, b) => b[1] - a[1])
        .slice(0, 20),
    );
    expect(rounded(await report.csv('bounds')).at(-1)).toEqual([iterations, optimum, optimum]);
    await report.page.getByLabel('Find').fill('buy17');
    expect(await report.page.locator('tbody tr:visible td:first-child').allTextContents()).toEqual(['BUY17']);
  });

  test('says so first when the run stopped early or has no plan', async () => {
    const stopped = await solved(newsvendor({ products: 20 }).folder, 4, '--max-iterations', '2');
    const early = await openReport(stopped.file);
    expect(await early.page.locator('header .warning').innerText()).toMatch(/^Stopped at the iteration limit/);
    expect(await early.page.locator('body').innerText()).not.toMatch(/decide now/i);

    const infeasible = await solved(newsvendor({ bounds: [' UP B BUY0 1', ' UP B SHORT0 1'] }).folder, 3);
    const { diagnosis } = JSON.parse(readFileSync(join(infeasible.out, 'result.json'), 'utf8'));
    const none = await openReport(infeasible.file);
    expect(await none.page.locator('header .bad').textContent()).toContain(diagnosis);
    expect(await none.figureIds()).not.toContain('plan');
  });
});

test('"report" writes the same file again from the folder', async () => {
  const { out, file } = await solved(awkwardFolder(), 0);
  const written = readFileSync(file, 'utf8');
  rmSync(file);
  expect((await centrecut(['report', out], out)).status).toBe(0);
  expect(readFileSync(file, 'utf8') === written).toBe(true);
});
