import { WEATHER_SERIES } from '@centrecut/scenarios';
import { z } from 'zod';
import { flag, name, number, optional, required, whole } from './kinds.ts';

/** The keys that say how to read a `file`. */
export const fileKeys = {
  columns: optional(
    z.record(z.string(), name),
    "By region: the file's heading for it. Default: the columns that are headed by a region or a `profileColumn`.",
  ),
  where: optional(z.record(z.string(), name), 'By heading: only the rows that have this text there are read.'),
  regionColumn: optional(
    name,
    'For a table with a row for each hour and place: the heading of the places. `columns` then refers to their names.',
  ),
  valueColumn: optional(name, 'With `regionColumn`: the heading of the numbers. Default: the only such column.'),
  timeColumn: optional(name, 'The heading of the times. Default: the first column of times that runs without a flaw.'),
  dateOrder: optional(
    z.enum(['day-first', 'month-first']),
    'Of dates like 01/02/2024. Default: the order that makes the hours follow each other.',
  ),
  decimalMark: optional(
    z.enum(['point', 'comma']),
    "Of numbers like 1.234 and 1,234. Default: as the file's other numbers, or else its dates, are written.",
  ),
  timeZone: optional(
    name,
    'The zone of times that have no offset: `Europe/Berlin`, with its summer time, or `UTC`, or `UTC+1` all year.',
  ),
  stamps: optional(
    z.enum(['start', 'end']),
    'Which end of its step a time marks. Default `start`, unless steps shorter than an hour plainly have their `end`.',
  ),
  resample: optional(
    z.enum(['mean', 'sum']),
    'How shorter steps become hours. Default, with a warning: `sum` under a heading in MWh, and otherwise `mean`.',
  ),
  fillGaps: optional(whole, 'Blanks and missing rows of up to this many hours on end are interpolated. Default 0.'),
  allowGaps: optional(flag, 'The times may jump, and the rows keep their order. Default false.'),
};

export const seriesSource = z.strictObject({
  name: required(name, 'What `profile` and `inflow` call it.'),
  file: optional(name, 'A table with a row for each hour or shorter step: `load.csv` or `book.xlsx#Sheet`.'),
  ...fileKeys,
  scale: optional(number, 'A factor on every number, such as 0.001 for kW.'),
  annual: optional(number, 'In place of `scale`: each column is scaled to add up to this in a mean year.'),
  peak: optional(number, 'In place of `scale`: each column is scaled so that this is its highest number.'),
  weather: optional(
    z.enum(WEATHER_SERIES),
    'In place of a file: a generated series, with a column for each region that has coordinates.',
  ),
  values: optional(z.record(z.string(), z.array(number)), 'In place of a file, by region: a number for each hour.'),
});

export const weather = z.strictObject({
  years: optional(whole, 'How many years to generate. Default 3.'),
  firstYear: optional(whole, 'Default 2015.'),
  seed: optional(whole, 'Default 1.'),
});
