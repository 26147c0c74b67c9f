import type { Case } from '../case/case.ts';
import { horizonOf } from '../case/defaults.ts';
import { type Checker, shown } from './checker.ts';
import { type Sized, sizedIn } from './sized.ts';

/** No plant lasts longer, so a year further from the periods is a slip. */
const FAR = 150;
/** Periods round every date. It is worth a word where that is by more than this, or by more than half the period. */
const TOLERATED_YEARS = 5;
const YEAR_KEYS = new Set(['retires', 'commissioned', 'earliest', 'closeBy']);
const NO_YEARS = new Set(['series', 'time', 'shortTerm', 'trees', 'periods']);

/** Each date of the case, and each year of its trajectories, by key path. */
function* yearsIn(part: unknown, path: string[]): Generator<[path: string[], year: number]> {
  if (typeof part !== 'object' || part === null) return;
  const isList = Array.isArray(part);
  const entries: [string, unknown][] = Object.entries(part);
  const isTrajectory = !isList && entries.every(([key, inner]) => /^\d+$/.test(key) && typeof inner === 'number');
  for (const [key, inner] of entries) {
    if (isTrajectory) yield [path, Number(key)];
    else if (typeof inner === 'number' && YEAR_KEYS.has(key)) yield [[...path, key], inner];
    else if (path.length > 0 || !NO_YEARS.has(key))
      yield* yearsIn(inner, [...path, isList ? labelOf(inner, key, path) : key]);
  }
}

function labelOf(entry: unknown, index: string, path: string[]): string {
  const { name, region } = (entry ?? {}) as { name?: string; region?: string };
  if (path.at(-1) === 'sites') return region ?? index;
  return /^(units|demands|.*Limits|energyShares|reserveMargins)$/.test(path[0]) ? index : (name ?? index);
}

/** The period that has `year` inside it, and not at its start. */
function periodAround(planning: Case, year: number): { start: number; end: number } | undefined {
  const { periods } = planning;
  const at = periods.findLastIndex((start) => start <= year);
  const end = periods[at + 1] ?? horizonOf(planning);
  return at >= 0 && year > periods[at] && year < end ? { start: periods[at], end } : undefined;
}

/** The period around `year`, if moving the year to this end of it changes much. */
function roughly(planning: Case, year: number, to: 'start' | 'end'): { start: number; end: number } | undefined {
  const period = periodAround(planning, year);
  const tolerated = period && Math.min(TOLERATED_YEARS, (period.end - period.start) / 2);
  return period && tolerated !== undefined && Math.abs(period[to] - year) > tolerated ? period : undefined;
}

function warnOfBuilds(checker: Checker, sized: Sized): void {
  const { planning } = checker;
  const { periods } = planning;
  const { existing, retires, lifetime = Infinity, capitalCost, annuity } = sized.terms;
  if (existing !== undefined && retires !== undefined && retires <= periods[0] && retires >= periods[0] - FAR)
    checker.warn(
      sized.pathOf('retires'),
      `It retires in ${retires}, so it serves no period: the first is ${periods[0]}.`,
    );
  if (lifetime > 1900 && lifetime < 2200)
    checker.warn(sized.pathOf('lifetime'), `It is ${lifetime} years: if that is the last year, give it as retires.`);
  if ((capitalCost ?? annuity) === undefined && !('capitalCostPerKm' in sized.terms)) return;
  const leadTime = sized.terms.leadTime ?? planning.leadTime ?? 0;
  const waits = roughly(planning, periods[0] + leadTime, 'end');
  if (waits && waits.end <= periods[periods.length - 1]) {
    const path = sized.terms.leadTime === undefined ? 'leadTime' : sized.pathOf('leadTime');
    const ready = shown(periods[0] + leadTime);
    checker.warn(
      path,
      `A build of ${periods[0]} is ready in ${ready}, but serves only from ${waits.end}: add a period that starts in ${ready}.`,
    );
  }
  for (const start of periods.filter((year) => year >= periods[0] + leadTime)) {
    const lost = roughly(planning, start + lifetime, 'start');
    if (!lost || lost.start === start) continue;
    const end = shown(start + lifetime);
    const rounding = `A build that starts in ${start} lasts until ${end}, but serves only whole periods, until ${lost.start}`;
    return checker.warn(
      sized.pathOf('lifetime'),
      `${rounding}: add a period that starts in ${end}, or round the lifetime.`,
    );
  }
}

/** Years that are mistyped, or that the periods round by much. */
export function warnOfYears(checker: Checker): void {
  const { planning } = checker;
  const [first, horizon] = [planning.periods[0], horizonOf(planning)];
  let roundedUnits = 0;
  for (const [path, year] of yearsIn(planning, [])) {
    const key = path[path.length - 1];
    // 9999 is a common way to say never.
    if (year < first - FAR || (year > horizon + FAR && year !== 9999)) {
      const fix = 'write the calendar year in full, not an age or a count';
      checker.warn(path.join('.'), `The year ${year} is far from the periods, ${first} to ${horizon}: ${fix}.`);
      continue;
    }
    const period = YEAR_KEYS.has(key) ? roughly(planning, year, 'end') : undefined;
    // A list of units has every year in it, and one example says enough.
    if (!period || (path[0] === 'units' && roundedUnits++ > 0)) continue;
    const effect =
      key === 'retires' || key === 'closeBy'
        ? `it runs on to the end of ${period.end - 1}`
        : `it counts only from ${period.end}`;
    checker.warn(
      path.join('.'),
      `${year} lies within the period from ${period.start}, so ${effect}: add a period that starts in ${year}.`,
    );
  }
  for (const sized of sizedIn(planning)) warnOfBuilds(checker, sized);
}
