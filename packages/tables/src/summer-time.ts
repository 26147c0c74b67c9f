import type { Row } from './grid.ts';
import type { TimeZone } from './time-zones.ts';
import { type Fault, picked, type Timeline, usualStep } from './timeline.ts';
import { formatTime, hourMs } from './timestamps.ts';

const dayMs = 24 * hourMs;

export interface StandardTime extends Timeline {
  faults: Fault[];
  /** Whether any row was in summer time. */
  changed: boolean;
}

/** For a year, the weeks in whose Sunday night the clocks go forward and back, by their first day. */
type Rule = (year: number) => [forward: number, back: number];

export const EUROPE: Rule = (year) => [Date.UTC(year, 2, 25), Date.UTC(year, 9, 25)];
export const NORTH_AMERICA: Rule = (year) =>
  year < 2007 ? [Date.UTC(year, 3, 1), Date.UTC(year, 9, 25)] : [Date.UTC(year, 2, 8), Date.UTC(year, 10, 1)];

const yearOf = (time: number): number => new Date(time).getUTCFullYear();
const hourOf = (time: number): number => Math.floor((((time % dayMs) + dayMs) % dayMs) / hourMs);

/** Clocks change early on a Sunday. 1 January 1970 was a Thursday. */
export function isSundayNight(time: number): boolean {
  return (Math.floor(time / dayMs) - 3) % 7 === 0 && hourOf(time) <= 4;
}

/** The indexes of the rows in each night of one change, by year. */
function nights(times: Float64Array, rule: Rule, change: 0 | 1): Map<number, number[]> {
  const found = new Map<number, number[]>();
  times.forEach((time, index) => {
    if (!isSundayNight(time)) return;
    const year = yearOf(time);
    const week = rule(year)[change];
    if (time < week || time >= week + 7 * dayMs) return;
    if (!found.has(year)) found.set(year, []);
    found.get(year)?.push(index);
  });
  return found;
}

/** Some files keep empty rows for the hour that the clocks skip. They are no hour. */
function withoutSkippedHours(line: Timeline, rule: Rule, isEmpty: (row: Row) => boolean): Timeline {
  const { times, rows } = line;
  const autumns = nights(times, rule, 1);
  const dropped = new Set<number>();
  for (const [year, night] of nights(times, rule, 0)) {
    const inHour = (hour: number): number[] => night.filter((index) => hourOf(times[index]) === hour);
    const empty = [2, 1, 3].map(inHour).filter((hour) => hour.every((index) => isEmpty(rows[index])));
    if (empty.length === 0 || empty.some((hour) => hour.length === 0)) continue;
    const repeats = autumns.get(year)?.some((index) => times[index] === times[index - 1]);
    // Without the autumn to confirm it, a longer blank is taken for an outage.
    if (repeats ?? (empty.length === 1 && times[times.length - 1] < rule(year)[1] + 7 * dayMs))
      for (const index of empty[0]) dropped.add(index);
  }
  return dropped.size === 0
    ? line
    : picked(
        line,
        [...times.keys()].filter((index) => !dropped.has(index)),
      );
}

/** Sorting interleaves the quarters of an hour that comes twice. This puts the second hour after the first again. */
function unfolded(line: Timeline, rule: Rule): Timeline {
  const { times } = line;
  let order: number[] | undefined;
  for (const night of nights(times, rule, 1).values()) {
    const again = new Set(night.filter((index) => times[index] === times[index - 1]));
    const [first, last] = [[...again][0] - 1, [...again][again.size - 1]];
    if (again.size < 2 || times[last] - times[first] >= hourMs) continue;
    order ??= [...times.keys()];
    const once = order.slice(first, last).filter((index) => !again.has(index));
    for (const [at, index] of [...once, ...again].entries()) order[first + at] = index;
  }
  return order ? picked(line, order) : line;
}

/** Puts local time back on standard time, going by the hours that the rows skip and repeat on the rule's nights. */
export function undoSummerTime(written: Timeline, rule: Rule, isEmpty: (row: Row) => boolean): StandardTime {
  const { rows, times: clock } = unfolded(withoutSkippedHours(written, rule, isEmpty), rule);
  const usual = usualStep(clock);
  const stepTo = (index: number): number => clock[index] - clock[index - 1];
  // A file may go over from hours to quarter hours, so the step just before counts too.
  const jumps = (index: number, by: number): boolean =>
    stepTo(index) - by === usual ||
    (stepTo(index - 1) > 0 && stepTo(index) - by === Math.min(hourMs, stepTo(index - 1)));
  const changes = ([0, 1] as const)
    .flatMap((change) =>
      [...nights(clock, rule, change).values()]
        .flat()
        .filter((index) => jumps(index, change === 0 ? hourMs : -hourMs))
        .map((index) => ({ index, forward: change === 0 })),
    )
    .sort((a, b) => a.index - b.index);
  const times = clock.slice();
  const faults: Fault[] = [];
  changes.forEach(({ index, forward }, at) => {
    const [from, to] = forward ? [index, changes[at + 1]?.index ?? times.length] : [0, at === 0 ? index : 0];
    const [spring, autumn] = rule(yearOf(clock[index]));
    if (forward ? clock[to - 1] >= autumn + 7 * dayMs : to > 0 && clock[0] < spring) {
      const seen = forward
        ? 'skips an hour here, but repeats none in October'
        : 'repeats an hour here, but skips none in March';
      faults.push({
        row: rows[index],
        message: `the clock ${seen}. With summer time a year needs both; or give \`timeZone\`, such as Europe/Berlin`,
      });
    }
    for (let i = from; i < to; i++) times[i] -= hourMs;
  });
  return { rows, times, faults, changed: changes.length > 0 };
}

/** Puts the times of a known zone on its standard time. Of an hour that comes twice, the first row is summer's. */
export function onStandardTime(written: Timeline, zone: TimeZone, isEmpty: (row: Row) => boolean): StandardTime {
  const standard = zone.standardOffset(written.times[0]);
  const seen = new Set<number>();
  const [rows, times, faults]: [Row[], number[], Fault[]] = [[], [], []];
  let changed = false;
  written.times.forEach((clock, index) => {
    const row = written.rows[index];
    const instants = zone.instantsOf(clock);
    if (instants.length === 0) {
      const fix =
        'If the file keeps standard time, give `timeZone` as an offset, such as UTC+1; if its times end each step, give `stamps: end`';
      if (!isEmpty(row)) faults.push({ row, message: `the clocks of ${zone.name} skip ${formatTime(clock)}. ${fix}` });
      return;
    }
    const time = instants[instants.length > 1 && seen.has(clock) ? 1 : 0] + standard;
    if (instants.length > 1) seen.add(clock);
    changed ||= time !== clock;
    rows.push(row);
    times.push(time);
  });
  return { rows, times: Float64Array.from(times), faults, changed };
}
