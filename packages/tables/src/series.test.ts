import { writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { scratchFolder } from '../../../test/support/scratch.ts';
import { readSeries, type SeriesOptions } from './series.ts';
import { formatTime, hourMs } from './timestamps.ts';

function read(lines: string[], options?: SeriesOptions) {
  const file = `${scratchFolder()}/load.csv`;
  writeFileSync(file, lines.join('\n'));
  const { times, columns } = readSeries(file, options);
  return { times: times && [...times], load: [...(columns.get('NO') ?? [])], headings: [...columns.keys()] };
}

const hoursFrom = (start: string, count: number) =>
  Array.from({ length: count }, (_, k) => Date.parse(`${start}Z`) + k * hourMs);
const linesOf = (times: number[], write = formatTime) => ['time,NO', ...times.map((time, k) => `${write(time)},${k}`)];
const clean = (times: number[]) => ({ times, load: times.map((_, k) => k), headings: ['NO'] });
const written = (pattern: string) => (time: number) =>
  formatTime(time).replace(/(\d\d)(\d\d)-(..)-(..) (..):(..)/, pattern);

const oslo = new Intl.DateTimeFormat('sv', { timeZone: 'Europe/Oslo', dateStyle: 'short', timeStyle: 'short' });
/** What clocks in Oslo show at this hour of their standard time. */
const local = (time: number) => oslo.format(time - hourMs);

describe('readSeries', () => {
  const days = hoursFrom('2016-01-02T00:00', 50);
  it.each([
    '$1$2-$3-$4T$5:$6:00.000Z',
    '$4/$3/$1$2 $5:$6',
    '$3/$4/$1$2 $5:$6',
    '$4.$3.$1$2 $5:$6:00',
    '$4-$3-$2 $5:$6',
    '$1$2/$3/$4 $5.$6',
    '$4 Jan $1$2 $5:$6',
    '$1$2$3$4T$5$6',
    '$1$2$3$4:$5$6',
    '$4.$3.$1$2 $5:$6 - $4.$3.$1$2 $5:59',
  ])('reads times written as %s', (pattern) => expect(read(linesOf(days, written(pattern)))).toEqual(clean(days)));

  it('reads a twelve-hour clock, and a date and a time in two columns', () => {
    const american = (time: number) => `"${new Date(time).toLocaleString('en-US', { timeZone: 'UTC' })}"`;
    expect(read(linesOf(days, american))).toEqual(clean(days));
    expect(read(['Dato,Kl,NO', ...linesOf(days, written('$4.$3.$1$2,$5:$6')).slice(1)])).toEqual(clean(days));
  });

  it('reads times that have lost their format', () => {
    expect(read(linesOf(days, (time) => (time / hourMs / 24 + 25_569).toFixed(5)))).toEqual(clean(days));
    expect(read(linesOf(days, (time) => String(time / 1000)))).toEqual(clean(days));
  });

  it('reads a date beside an hour counted from 0 or from 1', () => {
    for (const first of [0, 1]) {
      const write = (time: number) => `${formatTime(time).slice(0, 10)},${new Date(time).getUTCHours() + first}`;
      expect(read(['date,hour,NO', ...linesOf(days, write).slice(1)])).toEqual(clean(days));
    }
  });

  it('finds the header under titles, with or without a heading for the time', () => {
    for (const header of ['Tid,NO', ',NO']) {
      expect(read(['Load in Norway', 'Exported,2024-05-01', '', header, ',MW', ...linesOf(days).slice(1)])).toEqual(
        clean(days),
      );
    }
  });

  it('reads the newest hour first, and rows without times', () => {
    expect(read(['time,NO', ...linesOf(days).slice(1).reverse()])).toEqual(clean(days));
    expect(read(['NO', '1,5', '2']).load).toEqual([1.5, 2]);
    expect(read(['Load', '', 'NO', '1.5', '2']).load).toEqual([1.5, 2]);
    expect(read(['time,NO', '1,5', '2,6'])).toEqual({ times: undefined, load: [5, 6], headings: ['NO'] });
  });

  it('asks for the order of a date that nothing decides', () => {
    const day = linesOf(days.slice(0, 24), written('$4/$3/$1$2 $5:$6'));
    expect(() => read(day)).toThrow(/row 2, time: the dates could have the day or the month first/);
    expect(read(day, { dateOrder: 'day-first' })).toEqual(clean(days.slice(0, 24)));
  });

  it.each([
    ['a year', '2016-01-01T00:00', 8784],
    ['a year from July', '2015-07-01T00:00', 8784],
    ['a spring', '2016-03-01T00:00', 2000],
  ])('undoes summer time in %s', (_, start, count) => {
    const times = hoursFrom(start, count);
    const zoned = (time: number) => `${local(time)}+0${local(time) === formatTime(time) ? 1 : 2}:00`;
    expect(read(linesOf(times, local))).toEqual(clean(times));
    expect(read(linesOf(times, zoned))).toEqual(clean(times));
  });

  it('refuses summer time that begins and never ends', () => {
    const once = [...new Set(hoursFrom('2016-01-01T00:00', 8784).map(local))];
    expect(() => read(['time,NO', ...once.map((time) => `${time},1`)])).toThrow(
      /skips an hour here, but repeats none in October/,
    );
  });

  it('takes a leap year with or without 29 February', () => {
    const times = hoursFrom('2016-02-28T00:00', 72);
    const without = times.toSpliced(24, 24);
    expect(read(linesOf(times))).toEqual(clean(times));
    expect(read(linesOf(without))).toEqual(clean(without));
    expect(() => read(['time,NO', '2015-02-29 00:00,1'])).toThrow(/row 2, time: there is no such date/);
  });

  it.each([
    [linesOf(days).toSpliced(5, 1), /row 6, time: an hour is missing between 2016-01-02 03:00 and 2016-01-02 05:00/],
    [linesOf(days.toSpliced(5, 0, days[4])), /row 7, time: 2016-01-02 04:00 comes twice/],
    [linesOf(days.map((_, k) => days[0] + (k * hourMs) / 4)), /row 3, time: is 15 minutes after/],
    [linesOf(days).with(3, '2016-01-02 02:00,NaN'), /row 4, NO: "NaN" is not a number/],
    [linesOf(days).with(3, '2016-01-02 02:00,'), /row 4, NO: is empty/],
    [[...linesOf(days), 'Total,1225'], /row 52, time: "Total" is not a date/],
    [['time,NO'], /has no rows below its header/],
    [linesOf(days).slice(1), /has no header/],
  ])('refuses by row what is wrong (%#)', (lines, message) => expect(() => read(lines)).toThrow(message));

  it('keeps the order of the rows where gaps are allowed', () => {
    const jumbled = [...days.slice(24), ...days.slice(0, 10)];
    expect(read(linesOf(jumbled), { allowGaps: true })).toEqual(clean(jumbled));
  });
});
