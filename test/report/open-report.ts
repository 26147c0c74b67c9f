import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { parse } from 'csv-parse/sync';
import type { Browser, Page } from 'playwright-core';
import { afterAll, expect, onTestFinished } from 'vitest';
import { launchChromium } from '../support/chromium.ts';

let browser: Promise<Browser> | undefined;
afterAll(async () => {
  await (await browser)?.close();
  browser = undefined;
});

/** A report in Chromium, as its reader uses it. */
export class OpenReport {
  constructor(readonly page: Page) {}

  async drawn(): Promise<void> {
    await this.page.waitForSelector('body[aria-busy=false]', { state: 'attached' });
  }

  figureIds(): Promise<string[]> {
    return this.page.$$eval('figure.drawn', (figures) => figures.map(({ id }) => id));
  }

  /** The words in a figure's picture. */
  labels(id: string): Promise<string[]> {
    return this.page.locator(`#${id} svg text`).allTextContents();
  }

  async choose(id: string, selector: string, option: string): Promise<void> {
    await this.page.locator(`#${id} label`, { hasText: selector }).locator('select').selectOption(option);
    await this.drawn();
  }

  async saved(id: string, kind: 'CSV' | 'SVG'): Promise<string> {
    const started = this.page.waitForEvent('download');
    await this.page.locator(`#${id} button`, { hasText: kind }).click();
    return readFileSync(await (await started).path(), 'utf8');
  }

  async csv(id: string): Promise<string[][]> {
    return parse(await this.saved(id, 'CSV'), { bom: true });
  }

  /** The tooltip's text with the pointer on the highest shape of this colour. */
  async tooltip(id: string, colour: string): Promise<string> {
    const shapes = this.page.locator(`#${id} svg path[fill="${colour}"]`);
    const heights = await shapes.evaluateAll((all) => all.map((shape) => shape.getBoundingClientRect().height));
    await shapes.nth(heights.indexOf(Math.max(...heights))).hover({ force: true });
    return this.page.locator(`#${id} .tip`).innerText();
  }

  /** Every figure has a picture, and the page needs no sideways scrolling. */
  async expectComplete(): Promise<void> {
    const faults = await this.page.evaluate(() => [
      ...[...document.querySelectorAll('figure.drawn')]
        .filter((one) => !one.querySelector('svg path'))
        .map(({ id }) => id),
      ...(document.body.innerText.match(/NaN|undefined|Infinity|\[object/g) ?? []),
      ...(document.documentElement.scrollWidth > window.innerWidth ? ['too wide'] : []),
    ]);
    expect(faults).toEqual([]);
  }
}

/** Opens the file offline. The test fails if the page logs, throws, opens a dialog or asks for anything else. */
export async function openReport(file: string, width = 1280): Promise<OpenReport> {
  browser ??= launchChromium();
  const page = await (await browser).newPage({ viewport: { width, height: 900 }, offline: true });
  page.setDefaultTimeout(60_000);
  const url = pathToFileURL(file).href;
  const events: string[] = [];
  page.on('console', (message) => events.push(message.text()));
  page.on('pageerror', (error) => events.push(String(error.stack)));
  page.on('request', (request) => request.url() !== url && events.push(request.url()));
  page.on('dialog', (dialog) => {
    events.push(`dialog: ${dialog.message()}`);
    void dialog.dismiss();
  });
  onTestFinished(async () => {
    await page.close();
    expect(events).toEqual([]);
  });
  await page.goto(url);
  const report = new OpenReport(page);
  await report.drawn();
  await report.expectComplete();
  return report;
}

/** A CSV file's numbers as numbers, to three decimals. */
export const rounded = (rows: string[][]) =>
  rows.map((row) =>
    row.map((cell) => (/^-?\d/.test(cell) && !Number.isNaN(+cell) ? Number((+cell).toFixed(3)) : cell)),
  );
