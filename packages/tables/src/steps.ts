import type { Row } from './grid.ts';
import { looksNumeric } from './numbers.ts';
import { isSundayNight } from './summer-time.ts';
import type { Table } from './table.ts';
import { quoted } from './text.ts';
import type { Fault, Timeline } from './timeline.ts';
import { formatTime, hourMs, parseStamp } from './timestamps.ts';

export const SUMMER_TIME_FIX = 'If the clocks changed that night, give `timeZone`, such as Australia/Sydney';

export function checkRepeats({ rows, times }: Timeline, table: Table): Fault[] {
  const faults: Fault[] = [];
  let kinds: string | undefined;
  for (let index = 1; index < times.length; index++) {
    if (times[index] !== times[index - 1]) continue;
    if (faults.length === 0) kinds = kindsOf(rows[index - 1], rows[index], table);
    const fix = kinds ?? `Remove this row or row ${rows[index - 1].number}`;
    const night = !kinds && isSundayNight(times[index]) ? `. ${SUMMER_TIME_FIX}` : '';
    faults.push({ row: rows[index], message: `${formatTime(times[index])} comes twice. ${fix}${night}` });
    if (kinds) break;
  }
  return faults;
}

/** The fix for a long table, which has a row for each hour and place. */
function kindsOf(one: Row, other: Row, table: Table): string | undefined {
  const column = table.headings.findLastIndex((_, at) => {
    const [a, b] = [table.text(one, at), table.text(other, at)];
    return a !== b && [a, b].every((text) => !looksNumeric(text) && !isBlank(text) && !parseStamp(text));
  });
  if (column < 0) return undefined;
  const [heading, name] = [quoted(table.headings[column]), quoted(table.text(one, column))];
  return `Choose rows with \`where: {${heading}: ${name}}\`, or read one column for each name with \`regionColumn: ${heading}\``;
}

/** What publishers write where they have no number. */
export function isBlank(text: string): boolean {
  return /^(|[-–—]{1,3}|\.{1,3}|\?|n\/e|#?n\/?a|n\.a\.?|#nv|nan|null|none|missing|<na>)$/i.test(text);
}

/** A whole 29 February may be left out, as many datasets do. */
export function skipsLeapDay(last: number, next: number): boolean {
  const date = new Date(last + 12 * hourMs);
  return next - last === 25 * hourMs && date.getUTCMonth() === 1 && date.getUTCDate() === 29;
}

export function missingBetween(last: number, next: number): string {
  const hours = (next - last) / hourMs - 1;
  return `${hours === 1 ? 'an hour is' : `${hours} hours are`} missing between ${formatTime(last)} and ${formatTime(next)}`;
}

/** Each time must be an hour after the last. */
export function checkHourly({ rows, times }: Timeline, allowGaps = false): Fault[] {
  const faults: Fault[] = [];
  for (let index = 1; index < times.length; index++) {
    const [last, time, row] = [times[index - 1], times[index], rows[index]];
    const hours = (time - last) / hourMs;
    if (!Number.isInteger(hours)) {
      const message = `is ${Math.round(hours * 60)} minutes after the row above. A series needs one row an hour`;
      return [...faults, { row, message }];
    }
    if (hours !== 1 && !allowGaps && !skipsLeapDay(last, time))
      faults.push({ row, message: `${missingBetween(last, time)}. Fill the gap` });
  }
  return faults;
}
