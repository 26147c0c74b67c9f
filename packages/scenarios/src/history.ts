export const HOURS_PER_YEAR = 8760;
export const HOUR_MS = 3_600_000;

/** The hourly record that scenarios are cut from. Every series of a case shares its rows. */
export interface History {
  /** Each row's clock time, in milliseconds as `Date.UTC` gives them. */
  times: ArrayLike<number>;
  /** One load series for each area. They decide the peak seasons and the moments. */
  loads: readonly ArrayLike<number>[];
}

/** Consecutive rows, from `start` up to, but without, `end`. */
export interface Stretch {
  start: number;
  end: number;
}

export interface Season {
  name: string;
  /** 1 is January. */
  months: readonly number[];
}

export const QUARTERS: readonly Season[] = [
  { name: 'winter', months: [1, 2, 3] },
  { name: 'spring', months: [4, 5, 6] },
  { name: 'summer', months: [7, 8, 9] },
  { name: 'fall', months: [10, 11, 12] },
];

/** Summer time skips or repeats an hour, and many records leave out 29 February. Anything else is a gap. */
function follows(before: number, after: number): boolean {
  const hours = (after - before) / HOUR_MS;
  if (hours >= 0 && hours <= 2) return true;
  const skipped = new Date(before + HOUR_MS);
  return hours === 25 && skipped.getUTCMonth() === 1 && skipped.getUTCDate() === 29;
}

/** Which rows belong to which year and month. */
export class Calendar {
  private readonly byYear = new Map<number, (Stretch & { month: number })[]>();

  constructor(private readonly times: ArrayLike<number>) {
    let open: (Stretch & { month: number }) | undefined;
    for (let row = 0; row < times.length; row++) {
      const date = new Date(times[row]);
      const month = date.getUTCMonth() + 1;
      if (open?.month === month && follows(times[row - 1], times[row])) {
        open.end++;
        continue;
      }
      open = { start: row, end: row + 1, month };
      const known = this.byYear.get(date.getUTCFullYear());
      if (known) known.push(open);
      else this.byYear.set(date.getUTCFullYear(), [open]);
    }
  }

  get years(): number[] {
    return [...this.byYear.keys()].sort((a, b) => a - b);
  }

  /** The year's rows, or those of some of its months, in stretches without a gap. */
  stretches(year: number, months?: readonly number[]): Stretch[] {
    const joined: Stretch[] = [];
    for (const { start, end, month } of this.byYear.get(year) ?? []) {
      if (months && !months.includes(month)) continue;
      const last = joined.at(-1);
      if (last?.end === start && follows(this.times[start - 1], this.times[start])) last.end = end;
      else joined.push({ start, end });
    }
    return joined;
  }
}

export function hoursIn(stretches: readonly Stretch[]): number {
  return stretches.reduce((total, { start, end }) => total + end - start, 0);
}
