import { chromium, type Browser } from 'playwright-core';
import { systemTool } from './system-tools.ts';

/** Undefined where Chromium cannot be had: skip with `test.skipIf(!CHROMIUM)`. */
export const CHROMIUM = systemTool('chromium');

/** A headless browser that makes no connections of its own. The caller closes it. */
export function launchChromium(): Promise<Browser> {
  const quiet = [
    '--disable-quic',
    '--no-first-run',
    '--disable-background-networking',
    '--disable-component-update',
    '--disable-sync',
  ];
  return chromium.launch({ executablePath: CHROMIUM, args: ['--disable-gpu', ...quiet] });
}
