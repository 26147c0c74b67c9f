import { WEATHER_SERIES } from '@centrecut/scenarios';
import { z } from 'zod';
import { flag, name, number, optional, required, whole } from './kinds.ts';

export const seriesSource = z.strictObject({
  name: required(name, 'What `profile` and `inflow` call it.'),
  file: optional(name, 'A table with a row for each hour: `load.csv` or `book.xlsx#Sheet`.'),
  columns: optional(
    z.record(z.string(), name),
    "By region: the file's heading for it. Default: the columns that are headed by a region or a `profileColumn`.",
  ),
  dateOrder: optional(
    z.enum(['day-first', 'month-first']),
    'Of dates like 01/02/2024. Default: the order that makes the hours follow each other.',
  ),
  allowGaps: optional(flag, 'The times may jump. Default false.'),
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
