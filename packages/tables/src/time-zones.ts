import { hourMs } from './timestamps.ts';

const dayMs = 24 * hourMs;
const fixed = /^(?:UTC|GMT|Z)?\s*(?:([+-])(\d\d?)(?::?(\d\d))?)?$/i;

/** `Europe/Berlin`, `CET`, `UTC`, or a fixed offset such as `+01:00`. Offsets are milliseconds ahead of UTC. */
export class TimeZone {
  private readonly atMidnight = new Map<number, number>();

  private constructor(
    readonly name: string,
    private readonly lookUp: (utc: number) => number,
  ) {}

  static named(name: string): TimeZone | undefined {
    const offset = fixed.exec(name);
    if (offset) {
      const hours = (offset[1] === '-' ? -1 : 1) * (Number(offset[2] ?? 0) + Number(offset[3] ?? 0) / 60);
      return Math.abs(hours) <= 14 ? new TimeZone(name, () => hours * hourMs) : undefined;
    }
    try {
      const format = new Intl.DateTimeFormat('en', { timeZone: name, timeZoneName: 'longOffset' });
      return new TimeZone(name, (utc) => {
        const [, sign, hours = 0, minutes = 0] = /GMT(?:(.)(\d\d):(\d\d))?/.exec(format.format(utc)) ?? [];
        return (sign === '+' || !sign ? 1 : -1) * (Number(hours) * 60 + Number(minutes)) * 60_000;
      });
    } catch (error) {
      if (error instanceof RangeError) return undefined;
      throw error;
    }
  }

  /** The offset without summer time, in the year of `time`. */
  standardOffset(time: number): number {
    const year = new Date(time).getUTCFullYear();
    return Math.min(this.offsetAt(Date.UTC(year, 0, 15)), this.offsetAt(Date.UTC(year, 6, 15)));
  }

  /** When its clocks show this time, in UTC: never in the hour that they skip, twice in the one that they repeat. */
  instantsOf(clock: number): number[] {
    const [before, after] = [this.offsetAt(clock - dayMs), this.offsetAt(clock + dayMs)];
    if (before === after) return [clock - before];
    return [before, after].filter((offset) => this.offsetAt(clock - offset) === offset).map((offset) => clock - offset);
  }

  /** Looking up is slow, so it is done once a day, except on the days of a change. */
  private offsetAt(utc: number): number {
    const day = Math.floor(utc / dayMs);
    const offset = this.offsetOnDay(day);
    return offset === this.offsetOnDay(day + 1) ? offset : this.lookUp(utc);
  }

  private offsetOnDay(day: number): number {
    let offset = this.atMidnight.get(day);
    if (offset === undefined) this.atMidnight.set(day, (offset = this.lookUp(day * dayMs)));
    return offset;
  }
}

/** Local time, of a place that the file does not name. */
export const LOCAL = 'local time';

const ZONE_WORDS: [RegExp, string][] = [
  [/\b(CES?T|MES?Z)\b/i, 'CET'],
  [/\bEES?T\b/i, 'EET'],
  [/\bWET\b/, 'WET'],
  [/\bBST\b/i, 'Europe/London'],
  [/\b(EPT|EDT|Eastern)\b/i, 'America/New_York'],
  [/\b(CPT|CDT|Central Time)\b/i, 'America/Chicago'],
  [/\b(MPT|MDT|Mountain)\b/i, 'America/Denver'],
  [/\b(PPT|PDT|Pacific)\b/i, 'America/Los_Angeles'],
  [/\bEST\b/, 'UTC-5'],
  [/\bPST\b/, 'UTC-8'],
  [/\b(UTC|GMT)/i, 'UTC'],
  [/\b(local|lokal|Ortszeit)/i, LOCAL],
];

/** The zone that a heading or a remark names, as `TimeZone` knows it, or `LOCAL`. */
export function zoneNamedIn(text: string): string | undefined {
  const words = text.replace(/_|(?<=[a-z])(?=[A-Z])/g, ' ');
  const named = ZONE_WORDS.find(([pattern]) => pattern.test(words))?.[1];
  const offset = named === 'UTC' ? /\b(?:UTC|GMT) ?([+-]\d\d?(?::\d\d)?)/i.exec(words)?.[1] : undefined;
  return offset && !/^.[0:]+$/.test(offset) ? `UTC${offset}` : named;
}
