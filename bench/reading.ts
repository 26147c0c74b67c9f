// CPU time and peak memory of reading a series, at one, four and sixteen times the length: npx tsx bench/reading.ts
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readCase } from '@centrecut/energy';
import * as download from '../test/support/downloads.ts';

const YEARS = [1, 4, 16];
const everyOther = (utc: number): number | string => ((utc / download.HOUR) % 2 ? 'n/e' : download.loadAt(utc));
const LAYOUTS: [name: string, write: (span: download.Span) => string, keys: string][] = [
  ['SMARD, quarter hours', download.smard, 'columns: {A: "Netzlast [MWh] Originalauflösungen"}, timeZone: CET'],
  ['PJM, unsorted', download.pjmHourly, 'columns: {A: XX_MW}, stamps: end'],
  ['EIA, long', download.eiaBalance, 'where: {Balancing Authority: XX}, columns: {A: Demand}'],
  ['every other hour blank', (span) => download.plain(span, undefined, everyOther), ''],
];

function measureOne(folder: string): void {
  const [cpu, memory] = [process.cpuUsage(), process.resourceUsage().maxRSS];
  readCase(folder);
  const { user, system } = process.cpuUsage(cpu);
  const megabytes = (process.resourceUsage().maxRSS - memory) / 1024;
  process.stdout.write(`${((user + system) / 1e6).toFixed(2)} s, ${megabytes.toFixed(0)} MB`);
}

function measureAll(): void {
  const folder = mkdtempSync(join(tmpdir(), 'centrecut-'));
  for (const [name, write, keys] of LAYOUTS) {
    const lines = ['periods: [2030]', 'regions: [A]', `series: {load: {file: load.csv, ${keys}}}`];
    writeFileSync(
      join(folder, 'case.yaml'),
      [...lines, 'shortTerm: {slices: [{season: s, start: 0, hours: 1}]}'].join('\n'),
    );
    const figures = YEARS.map((years) => {
      writeFileSync(join(folder, 'load.csv'), write({ start: Date.UTC(2008, 0, 1, 6), hours: 8760 * years }));
      return `${years} years: ${execFileSync(process.execPath, [...process.execArgv, process.argv[1], folder], { encoding: 'utf8' })}`;
    });
    process.stdout.write(`${name.padEnd(24)}${figures.join('   ')}\n`);
  }
  rmSync(folder, { recursive: true });
}

if (process.argv[2]) measureOne(process.argv[2]);
else measureAll();
