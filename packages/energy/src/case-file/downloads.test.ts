import { describeProblem } from '@centrecut/program';
import { describe, expect, it } from 'vitest';
import * as download from '../../../../test/support/downloads.ts';
import { folderWith } from '../../../../test/support/folder-with.ts';
import { shortTermScenarios } from '../index.ts';
import { readCase } from './read-case.ts';
import { writeCase } from './write-case.ts';

const { HOUR, berlin, iso, loadAt, newYork, plain, sydney } = download;
const from = (start: string, hours: number) => ({ start: Date.parse(`${start}Z`), hours });
const loadsOf = ({ start, hours }: download.Span) => Array.from({ length: hours }, (_, k) => loadAt(start + k * HOUR));
const slice = (hours: number, start = 0) => `shortTerm: {slices: [{season: s, start: ${start}, hours: ${hours}}]}`;

function read(load: string, keys = '', more = slice(2), other?: string) {
  const yaml = `periods: [2030]
regions: [A]
demands: {A: {profile: load}}
generators: {gas: {existing: 20000}}
series: {load: {file: load.csv, ${keys}}${other ? ', other: other.csv' : ''}}
${more}`;
  const read = readCase(folderWith({ 'case.yaml': yaml, 'load.csv': load, 'other.csv': other ?? '' }));
  const { series = [], time = [] } = read.case;
  return {
    ...read,
    values: [...series[0].columns[0].values],
    start: iso(time[0]),
    changes: read.resolved.sources?.flatMap(({ changes }) => changes).join('\n'),
    warned: read.warnings.map(describeProblem).join('\n'),
  };
}

const entsoe = 'columns: {A: "Actual Total Load [MW] - BZN|XX"}';
const german = (span: download.Span) => ({ ...span, start: span.start - HOUR });
const eastern = (span: download.Span) => ({ ...span, start: span.start + 5 * HOUR });
const same = (span: download.Span) => span;

describe.each([
  ['a leap year', from('2020-01-01T00:00', 8784)],
  ['the weeks of the spring changes', from('2019-03-01T00:00', 24 * 33)],
])('%s', (_, local) => {
  it.each<[string, (span: download.Span) => string, typeof same, string]>([
    ['ENTSO-E load', download.entsoeLoad, german, entsoe],
    ['ENTSO-E load, with its zone given', download.entsoeLoad, german, `${entsoe}, timeZone: CET`],
    ['ENTSO-E generation', download.entsoeGeneration, german, 'columns: {A: Solar - Actual Aggregated}'],
    ['ENTSO-E, long', download.entsoeLong, german, 'where: {Production Type: Solar}, columns: {A: Generation}'],
    ['renewables.ninja', download.ninja, same, 'columns: {A: electricity}'],
    ['Open Power System Data', download.openPowerSystemData, same, 'columns: {A: XX_load_actual_entsoe_transparency}'],
    ['SMARD', download.smard, german, 'columns: {A: "Netzlast [MWh] Originalauflösungen"}'],
    ['older SMARD', download.olderSmard, german, 'columns: {A: Gesamt}, timeZone: Europe/Berlin'],
    ['EIA-930', download.eiaBalance, eastern, 'where: {Balancing Authority: XX}, columns: {A: Demand}, stamps: end'],
    [
      'EIA-930, with its zone given',
      download.eiaBalance,
      eastern,
      'regionColumn: Balancing Authority, valueColumn: Demand, columns: {A: XX}, stamps: end, timeZone: US/Eastern',
    ],
    ["EIA's grid monitor", download.eiaGridMonitor, eastern, 'columns: {A: Demand}, stamps: end'],
    ["PJM's Data Miner", download.pjmDataMiner, same, 'regionColumn: load_area, columns: {A: XX}'],
    ['PJM, unsorted', download.pjmHourly, eastern, 'columns: {A: XX_MW}, stamps: end'],
    ['PJM, with its zone given', download.pjmHourly, eastern, 'columns: {A: XX_MW}, stamps: end, timeZone: US/Eastern'],
    ['a header of several rows', download.stackedHeader, same, 'columns: {A: XX_load_actual}'],
    ['settlement periods', download.settlementPeriods, same, 'columns: {A: ND}'],
    ['settlement periods in their zone', download.settlementPeriods, same, 'columns: {A: ND}, timeZone: Europe/London'],
    ['hours numbered up to 23 and 25', download.numberedHours, german, ''],
    ['hours written 00 - 01', download.hourIntervals, german, ''],
    ['ERCOT', download.ercot, eastern, 'stamps: end'],
  ])('of %s has every hour in its place', (_, write, inUtc, keys) => {
    const { values, start } = read(write(inUtc(local)), keys);
    expect(values).toEqual(loadsOf(inUtc(local)));
    expect(start).toBe(iso(local.start));
  });
});

const days = from('2019-01-14T00:00', 48);
const year = from('2019-01-01T00:00', 8760);

describe('steps shorter than an hour', () => {
  const quarters = (heading: string, first = 0, count = 192) =>
    [
      `time,${heading}`,
      ...Array.from({ length: count }, (_, k) => `${iso(days.start + ((first + k) * HOUR) / 4)},${k}`),
    ].join('\n');

  it('are averaged, or added up under a heading in MWh, with a warning until the key says which', () => {
    expect(read(quarters('A (MW)'))).toMatchObject({
      warned: expect.stringMatching(/15 minutes are averaged.*`resample: mean`/),
      changes: 'Steps of 15 minutes are averaged to hours (resample).',
    });
    const first = (heading: string, keys?: string) => read(quarters(heading), keys).values.slice(0, 2);
    expect(['A', 'A (EUR/MWh)', 'A (MWh/h)', 'A (MWh)'].map((heading) => first(heading)[1])).toEqual([
      5.5, 5.5, 5.5, 22,
    ]);
    expect(first('A (MWh)', 'resample: mean')).toEqual([1.5, 5.5]);
    expect(read(quarters('A'), 'resample: sum').warned).toBe('');
  });

  it('may be stamped at their end', () => {
    expect(read(quarters('A', 1)).values).toEqual(read(quarters('A')).values);
  });

  it('may follow hourly rows, and come newest first through a change of the clocks', () => {
    const [early, late] = [from('2019-10-25T00:00', 24), from('2019-10-26T00:00', 72)];
    const rows = (text: string) => text.trim().split('\r\n');
    const [header, ...all] = [...rows(download.entsoeLoad(early)), ...rows(download.entsoeLoad(late, 4))];
    for (const lines of [all, all.toReversed().filter((line) => line !== header)])
      expect(read([header, ...lines].join('\n'), entsoe).values).toEqual(loadsOf({ ...early, hours: 96 }));
  });

  it('leave a gap where one is missing, which the others fill on request', () => {
    const short = quarters('A (MWh)').replace(/\n.*01:45,7/, '');
    expect(() => read(short)).toThrow(
      /row 6, time: the hour from 2019-01-14 01:00 has only 3 of its 4 steps.*fillGaps: 1/,
    );
    expect(read(short, 'fillGaps: 1').values[1]).toBe(20);
  });
});

describe('gaps', () => {
  const without = (span: download.Span, hours: number[], word = '') =>
    plain(span, undefined, (utc) => (hours.includes((utc - span.start) / HOUR) ? word : loadAt(utc)));

  it.each(['', 'n/e', 'N/A', '-', 'NaN', '#N/A'])('written %j do no harm in hours that no scenario uses', (word) => {
    const { values, warned, changes } = read(without(days, [0, 47], word), '', slice(46, 1));
    expect(values.slice(1, 47)).toEqual(loadsOf(days).slice(1, 47));
    expect(warned).toMatch(/row 2, A: .*No scenario uses this gap, or 1 more/);
    expect(changes).toMatch(/2 hours of A \(fillGaps\)/);
  });

  it('are refused where a scenario needs them, with the key that fills them', () => {
    const blank = without(days, [5, 6, 7], 'n/e');
    const absent = blank.replaceAll(/.*n\/e\r\n/g, '');
    expect(() => read(blank, '', slice(6))).toThrow(/row 7, A: "n\/e" is not a number.*3 hours long.*`fillGaps: 3`/);
    expect(() => read(absent, 'fillGaps: 2', slice(6))).toThrow(/row 7, time: 3 hours are missing.*`fillGaps: 3`/);
    const [before, , , , after] = loadsOf(days).slice(4);
    for (const text of [blank, absent]) {
      const { values, changes, warned } = read(text, 'fillGaps: 3', slice(48));
      expect(values.slice(5, 8)).toEqual([0.25, 0.5, 0.75].map((share) => before + share * (after - before)));
      expect([changes, warned]).toEqual([expect.stringMatching(/3 hours of A \(fillGaps\)/), '']);
    }
  });

  it('are filled level at the ends, and never stand for a cell that is mistyped', () => {
    expect(read(without(days, [0]), 'fillGaps: 1').values[0]).toBe(loadsOf(days)[1]);
    expect(() => read(without(days, [9], '12o4'), 'fillGaps: 1')).toThrow(/row 11, A: "12o4" is not a number$/);
  });

  it('are left out of every sample, also in a case that is written and read again', () => {
    const blanks = Array.from({ length: 80 }, (_, k) => 50 + 100 * k);
    const { case: planning } = read(without(year, blanks), '', 'shortTerm: {scenarios: 20, seasonHours: 72}');
    for (const own of [planning, readCase(folderWith(writeCase(planning))).case]) {
      const seasons = shortTermScenarios(own)[0].flatMap(({ seasons }) => seasons);
      expect(seasons).toHaveLength(100);
      for (const { start, hours, columns } of seasons)
        expect([...columns[0]]).toEqual(loadsOf({ start: year.start + start * HOUR, hours }));
    }
  });

  it('do not make a weather year drop out', () => {
    const two = without({ ...year, hours: 8760 + 8784 }, [9000]);
    expect(() => read(two, '', '')).toThrow(/row 9002, A: is empty.*`fillGaps: 1`/);
    expect(read(two, '', 'shortTerm: {years: [2019]}').resolved.shortTerm[0]).toHaveLength(1);
  });

  it('are not opened by a mistyped year', () => {
    expect(() => read(plain(days).replace('2019-01-14 05', '2091-01-14 05'))).toThrow(
      /row 7, time: .*Correct the time/,
    );
  });
});

describe('time zones', () => {
  const summer = from('2019-07-01T00:00', 48);
  const pv = download.ninja(summer).replace('local_time,electricity', 'local_time,A');
  const byTime = 'shortTerm: {slices: [{season: s, start: "2019-07-01 12:00", hours: 24}]}';

  it.each([
    [download.entsoeLoad(summer), entsoe, /is in UTC, and the series "load" is in CET.*`timeZone: CET`/],
    [plain(summer, berlin), '', /names no time zone, and the series "other" is in UTC/],
  ])('that differ are warned of (%#)', (load, keys, warning) =>
    expect(read(load, keys, byTime, pv).warned).toMatch(warning),
  );

  it.each([
    [download.entsoeLoad(summer), entsoe, 'timeZone: CET', '01:00'],
    [download.entsoeLoad(summer), entsoe, 'timeZone: UTC', '00:00'],
    [plain(summer, berlin), 'timeZone: Europe/Berlin', '', '01:00'],
    [plain(summer, berlin).replace('time', 'Local time'), '', 'timeZone: Europe/Berlin', '01:00'],
  ])('are put on one clock by one key (%#)', (load, keys, top, clock) => {
    const { case: planning, start, warned, changes } = read(load, keys, `${top}\n${byTime}`, pv);
    expect(planning.series?.map(({ columns }) => [...columns[0].values])).toEqual([loadsOf(summer), loadsOf(summer)]);
    expect([start, warned]).toEqual([`2019-07-01 ${clock}`, '']);
    expect(changes).toMatch(/shifted by 1 hour, from UTC.* \(timeZone\)/);
  });

  it('of other rules are asked for, and then read', () => {
    expect(() => read(plain(year, sydney))).toThrow(/02:00 comes twice.*`timeZone`/);
    expect(read(plain(year, sydney), 'timeZone: Australia/Sydney').values).toEqual(loadsOf(year));
    expect(() => read(plain(year), 'timeZone: Europe/Berlin')).toThrow(/skip 2019-03-31 02:00.*UTC\+1/);
    expect(() => read(plain(days), 'timeZone: Berlin')).toThrow(/cannot be "Berlin".*Europe\/Berlin/);
  });

  it('are found in a year of American local time, and not made up from a gap in UTC', () => {
    expect(read(plain(eastern(year), newYork)).values).toEqual(loadsOf(eastern(year)));
    const utc = plain(from('2019-03-30T00:00', 48)).replace('time', 'Time (UTC)');
    expect(() => read(utc.replace(/.*03-31 02:00.*\r\n/, ''), '', slice(40))).toThrow(/an hour is missing/);
  });

  it('do not move hours that end at their stamp without being asked', () => {
    expect(read(download.eiaGridMonitor(eastern(days)), 'columns: {A: Demand}')).toMatchObject({
      start: '2019-01-14 01:00',
      warned: expect.stringMatching(/`stamps: end`/),
    });
  });
});

describe('layouts', () => {
  it('may have rows in any order, whichever way the dates are written', () => {
    const [header, ...rows] = plain({ ...year, hours: 96 })
      .replaceAll(/2019-(..)-(..)/g, '$2/$1/2019')
      .trim()
      .split('\r\n');
    const shuffled = rows.map((_, k) => rows[(k * 37) % 96]);
    expect(read([header, ...shuffled].join('\n')).values).toEqual(loadsOf({ ...year, hours: 96 }));
  });

  it.each([
    'Panels of 12" and "more',
    '"Draft, never closed',
    '# a, b\n# "x": "y", "z": [1, 2, 3]',
    '{"a": "b", "c": "d", "e": "f"}',
    'Exported by,someone,today',
    '# remark\n'.repeat(120),
  ])('may have anything above the header (%#)', (titles) => {
    for (const [text, keys] of [
      [plain(days), ''],
      [download.entsoeLoad(days), entsoe],
    ])
      expect(read(`${titles}\n${text}`, keys).values).toEqual(loadsOf(days));
  });

  it('may have notes below the header and at the end, but not among the hours', () => {
    const [header, ...rows] = plain(days).trim().split('\r\n');
    const lines = [header, ',Power (MW)', ...rows, '', 'A: system power', 'Made up (c) nobody, 2001-2024'];
    expect(read(lines.join('\n')).values).toEqual(loadsOf(days));
    expect(() => read(lines.toSpliced(9, 0, 'a note').join('\n'))).toThrow(/row 10.*"a note" is not a date/);
  });

  it('that are long name the keys that read them', () => {
    expect(() => read(download.pjmDataMiner(days), 'columns: {A: mw}')).toThrow(
      /row 3.*comes twice.*`where: \{"load_area": "XX"\}`.*`regionColumn: "load_area"`$/,
    );
    expect(() => read(download.pjmDataMiner(days), 'where: {load_area: XY}')).toThrow(/no row has "XY". Did you mean/);
    const { series } = read(download.pjmDataMiner(days), 'regionColumn: load_area, columns: {A: YY, B: XX}').case;
    expect(series?.[0].columns.map(({ values }) => values[0] - loadAt(days.start))).toEqual([1, 0]);
  });

  it('may need their decimal mark', () => {
    const text = 'A;B\n1.234;1\n2.345;1';
    expect(() => readValues(text, '')).toThrow(/could be 1.234 or 1234.*`decimalMark`/);
    expect(readValues(text, 'decimalMark: comma')).toEqual([1234, 2345]);
  });
});

function readValues(text: string, keys: string) {
  const yaml = `periods: [2030]\nregions: [A]\nseries: {load: {file: load.csv, ${keys}}}`;
  return [...readCase(folderWith({ 'case.yaml': yaml, 'load.csv': text })).case.series![0].columns[0].values];
}

it('scales a series by a factor, to a yearly total or to a peak', () => {
  const text = 'A (kW)\n1000\n3000';
  expect(['scale: 0.001', 'annual: 87600', 'peak: 0.9'].map((keys) => readValues(text, keys))).toEqual([
    [1, 3],
    [5, 15],
    [0.3, 0.9],
  ]);
  const inKw = plain(days).replace('A', 'A [kW]');
  expect(read(inKw).warned).toMatch(/is in kW.*`scale`/);
  expect(read(inKw, 'scale: 0.001')).toMatchObject({
    warned: expect.not.stringContaining('is in kW'),
    changes: expect.stringMatching(/0.001 \(scale\)/),
  });
  expect(() => readValues(text, 'scale: 2, peak: 1')).toThrow(/Keep one/);
});
