export type DateOrder = 'day-first' | 'month-first';

export const hourMs = 3_600_000;

/** A date and time as written. In 01/02/2024 the day is not known yet. */
export interface Stamp {
  year: number;
  /** Month and day, or the two numbers before the year in their order. */
  first: number;
  second: number;
  orderKnown: boolean;
  msOfDay: number;
  /** Hours ahead of UTC, where the text says. */
  offset?: number;
}

const months = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
const yearFirst = /^(\d{4})([-/.])(\d\d?)\2(\d\d?)(?!\d)/;
const yearLast = /^(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)(?!\d)/;
const dayMonthName = /^(\d\d?)\.?[- ]([a-z]{3})[a-z]*\.?[- ](\d{4}|\d\d)(?!\d)/i;
const monthNameDay = /^([a-z]{3})[a-z]*\.? (\d\d?),? (\d{4})/i;
const compact = /^(\d{4})(\d\d)(\d\d)(?=[T :]\d)/;
const clock =
  /^(?:,?[T:\s]+(\d\d?)(?:[:.]?(\d\d)(?::?(\d\d(?:[.,]\d+)?))?)?(?:H| ?(?:([ap])\.?m\.?)?))? ?(Z|UTC|GMT|[CEW]ES?T|MES?Z|BST|[ECMP][SD]T|[+-]\d\d(?::?\d\d)?)?(?: DST| ?\([^()]*\))?$/i;
const intervalMark = / (?:[-–]|to|bis) |(?<=:\d\dZ?)\/(?=\d{4}-)/;
const zones: Record<string, number> = {
  Z: 0,
  UTC: 0,
  GMT: 0,
  WET: 0,
  WEST: 1,
  BST: 1,
  CET: 1,
  CEST: 2,
  EET: 2,
  EEST: 3,
  MEZ: 1,
  MESZ: 2,
  EST: -5,
  EDT: -4,
  CST: -6,
  CDT: -5,
  MST: -7,
  MDT: -6,
  PST: -8,
  PDT: -7,
};

type DatePart = Pick<Stamp, 'year' | 'first' | 'second' | 'orderKnown'> & { length: number };
type ClockPart = Pick<Stamp, 'msOfDay' | 'offset'>;

/** For a whole column, in which dates come in runs and times of day come round again. */
export function stampReader(): (text: string) => Stamp | undefined {
  const clocks = new Map<string, ClockPart | undefined>();
  let date: DatePart | undefined;
  /** The last date with the two signs after it, which is as far as its pattern looks. */
  let head = '';
  return (whole) => {
    // Grid operators publish intervals: "01.01.2015 00:00 - 01.01.2015 01:00".
    const dash = whole.search(intervalMark);
    const text = whole.slice(0, dash < 0 ? 80 : Math.min(dash, 80));
    if (!date || head.length < date.length + 2 || !text.startsWith(head)) {
      date = parseDate(text);
      if (!date) return undefined;
      head = text.slice(0, date.length + 2);
    }
    const rest = text.slice(date.length);
    let time = clocks.get(rest);
    if (!time) clocks.set(rest, (time = parseClock(rest)));
    const { year, first, second, orderKnown } = date;
    return time && { year, first, second, orderKnown, msOfDay: time.msOfDay, offset: time.offset };
  };
}

export function parseStamp(text: string): Stamp | undefined {
  return stampReader()(text);
}

function parseClock(text: string): ClockPart | undefined {
  const time = clock.exec(text);
  if (!time) return undefined;
  const [, hours = '0', minutes = '0', seconds = '0', half, zone] = time;
  const hour = half ? (Number(hours) % 12) + (half.toLowerCase() === 'p' ? 12 : 0) : Number(hours);
  // Spreadsheets that add up 1/24 drift to 00:59:59.995.
  const msOfDay = Math.round(hour * 60 + Number(minutes) + Number(seconds.replace(',', '.')) / 60) * 60_000;
  if (Number(minutes) > 59 || msOfDay > 24 * hourMs) return undefined;
  return { msOfDay, offset: zone === undefined ? undefined : offsetOf(zone) };
}

function parseDate(text: string): DatePart | undefined {
  const date = (match: RegExpExecArray, year: string, first: string | number, second: string, orderKnown = true) => ({
    year: Number(year) + (year.length > 2 ? 0 : Number(year) < 70 ? 2000 : 1900),
    first: Number(first),
    second: Number(second),
    orderKnown,
    length: match[0].length,
  });
  const month = (name: string): number => months.indexOf(name.toLowerCase()) + 1;
  let m: RegExpExecArray | null;
  if ((m = yearFirst.exec(text))) return date(m, m[1], m[3], m[4]);
  // Nobody writes the month first with points.
  if ((m = yearLast.exec(text))) return m[2] === '.' ? date(m, m[4], m[3], m[1]) : date(m, m[4], m[1], m[3], false);
  if ((m = dayMonthName.exec(text))) return date(m, m[3], month(m[2]), m[1]);
  if ((m = monthNameDay.exec(text))) return date(m, m[3], month(m[1]), m[2]);
  if ((m = compact.exec(text))) return date(m, m[1], m[2], m[3]);
  return undefined;
}

function offsetOf(zone: string): number {
  const named = zones[zone.toUpperCase()];
  if (named !== undefined) return named;
  const minutes = zone.length > 3 ? Number(zone.slice(-2)) : 0;
  return (zone.startsWith('-') ? -1 : 1) * (Number(zone.slice(1, 3)) + minutes / 60);
}

/** The clock's reading in milliseconds, as if it were UTC. NaN for a date that does not exist. */
export function clockTime({ year, first, second, orderKnown, msOfDay }: Stamp, order: DateOrder): number {
  const [month, day] = orderKnown || order === 'month-first' ? [first, second] : [second, first];
  const midnight = Date.UTC(year, month - 1, day);
  const exists = month >= 1 && month <= 12 && day >= 1 && midnight < Date.UTC(year, month, 1);
  return exists ? midnight + msOfDay : NaN;
}

/** A time that has lost its format, as text: a spreadsheet's days since 1900, or Unix seconds. */
export function fromSerial(serial: number): string | undefined {
  if (serial > 1e4 && serial < 1e5) return formatTime(Date.UTC(1899, 11, 30) + Math.round(serial * 1440) * 60_000);
  return serial > 1e8 && serial < 1e10 ? `${formatTime(serial * 1000)}Z` : undefined;
}

/** One date and time on its own, as `clockTime` gives it. NaN unless it can be read in just one way. */
export function parseTime(text: string): number {
  const stamp = parseStamp(text);
  if (!stamp) return NaN;
  const readings = new Set([clockTime(stamp, 'day-first'), clockTime(stamp, 'month-first')]);
  readings.delete(NaN);
  return readings.size === 1 ? [...readings][0] : NaN;
}

/** `2015-03-29 02:00` */
export function formatTime(ms: number): string {
  return new Date(ms).toISOString().slice(0, 16).replace('T', ' ');
}
