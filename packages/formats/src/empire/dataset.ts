import type { Trajectory } from '@centrecut/energy';
import { FIRST_YEAR, type Config } from './config.ts';
import type { Sets } from './sets.ts';
import type { Findings, Lookup } from './sheets.ts';

/** What each part of the importer works from. */
export interface Dataset extends Findings {
  folder: string;
  config: Config;
  sets: Sets;
}

/** EMPIRE numbers its periods from 1. */
export function startYear({ periodYears }: Config, period: number): number {
  return FIRST_YEAR + periodYears * (period - 1);
}

export function periodsOf({ periods }: Config): number[] {
  return Array.from({ length: periods }, (_, index) => index + 1);
}

export function byPeriod(config: Config, valueIn: (period: number) => number): Trajectory {
  // Fifteen digits drop the noise of converting units, which a converted case would show.
  const values = periodsOf(config).map((period) => Number(valueIn(period).toPrecision(15)));
  if (values.every((value) => value === values[0])) return values[0];
  return Object.fromEntries(values.map((value, index) => [startYear(config, index + 1), value]));
}

/** Of a generator or storage type, which has no default. */
export function lifetimeOf({ problems }: Dataset, lifetimes: Lookup, type: string): number {
  const place = lifetimes.place(type);
  if (place.file && place.row === undefined)
    problems.push({ ...place, message: `has no row for ${type}: add its lifetime` });
  return lifetimes(type);
}

/** What EMPIRE charges for a build: its annuity and fixed O&M, for the years of its life that lie before the horizon. */
export function investmentCost(
  { wacc, discountRate, periods, periodYears }: Config,
  period: number,
  { capital, yearly, lifetime }: { capital: number; yearly: number; lifetime: number },
): number {
  const annuity = wacc === 0 ? 1 / lifetime : wacc / (1 - (1 + wacc) ** -lifetime);
  const years = Math.min(lifetime, periodYears * (periods - period + 1));
  const kept = 1 / (1 + discountRate);
  return (annuity * capital + yearly) * (discountRate === 0 ? years : (1 - kept ** years) / (1 - kept));
}
