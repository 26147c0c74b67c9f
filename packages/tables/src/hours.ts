import { InputError, type Problem } from '@centrecut/program';
import { fileLimits } from './limits.ts';
import type { SeriesTable } from './series.ts';
import { checkHourly, isBlank, missingBetween, skipsLeapDay, SUMMER_TIME_FIX } from './steps.ts';
import { isSundayNight } from './summer-time.ts';
import { quoted } from './text.ts';
import { formatTime, hourMs } from './timestamps.ts';

export interface HourlyValues {
  /** NaN for an hour that has no number, or lacks one of its steps. */
  values: Float64Array;
  /** By hour, for those that have only some of their steps: what these suggest. */
  partial: Map<number, number>;
}

/** A series' rows, gathered by the hour. An hour may have several, or none. */
export class Hours {
  readonly times?: Float64Array;
  /** The shortest step in milliseconds, and at most an hour. */
  readonly step: number = hourMs;
  /** Hour h has the rows from `starts[h]` up to `starts[h + 1]`. */
  private readonly starts: number[] = [];
  /** How many rows each hour should have, where steps are shorter. */
  private readonly expected?: number[];

  constructor(
    private readonly series: SeriesTable,
    { allowGaps = false, fillGaps = 0 } = {},
  ) {
    const { axis, rows, table } = series;
    if (axis) {
      const { times } = axis;
      for (let row = 1; row < times.length; row++)
        if (times[row] > times[row - 1]) this.step = Math.min(this.step, times[row] - times[row - 1]);
      const [odd] = this.step === hourMs ? checkHourly(axis, true) : [];
      if (odd) throw new InputError(odd.message, table.place(odd.row, axis.column.index));
      this.times = this.gather(times, allowGaps, fillGaps);
    } else this.starts = [...rows.keys()];
    this.starts.push(rows.length);
    this.checkLimit(this.count);
    if (axis && this.step < hourMs) this.expected = this.expectedRows(axis.times);
  }

  get count(): number {
    return this.starts.length - 1;
  }

  /** Cells that are neither numbers nor blanks go to the table's problems. */
  read(column: number, resample: 'mean' | 'sum' = 'mean'): HourlyValues {
    const { starts, series } = this;
    const values = new Float64Array(this.count);
    const partial = new Map<number, number>();
    for (let hour = 0; hour < values.length; hour++) {
      let [sum, found] = [0, 0];
      for (let row = starts[hour]; row < starts[hour + 1]; row++) {
        const cell = series.rows[row].cells[column] ?? '';
        if (typeof cell === 'string' && isBlank(cell)) continue;
        const value = typeof cell === 'number' ? cell : series.table.number(series.rows[row], column);
        sum = found++ === 0 ? value : sum + value;
      }
      const expected = this.expected?.[hour] ?? 1;
      const value = resample === 'sum' ? sum * (expected / found) : sum / found;
      values[hour] = found === expected ? value : NaN;
      if (found > 0 && found !== expected) partial.set(hour, value);
    }
    return { values, partial };
  }

  /** Where and why an hour has no number. */
  whyBlank(hour: number, column: number): Problem {
    const { starts, series, times } = this;
    const { table, rows } = series;
    const own = rows.slice(starts[hour], starts[hour + 1]);
    const blank = own.find((row) => isBlank(table.text(row, column)));
    if (blank || !times) {
      const text = table.text(blank ?? own[0], column);
      return { ...table.place(blank, column), message: text === '' ? 'is empty' : `${quoted(text)} is not a number` };
    }
    const place = table.place(rows[starts[hour]], series.axis?.column.index);
    if (own.length > 0) {
      const steps = `${own.length} of its ${this.expected?.[hour]} steps`;
      return { ...place, message: `the hour from ${formatTime(times[hour])} has only ${steps}` };
    }
    let [last, next] = [hour, hour];
    while (starts[last] === starts[last + 1]) last--;
    while (starts[next] === starts[next + 1]) next++;
    const night = next - last <= 3 && isSundayNight(times[hour]) && !series.axis?.zone ? `. ${SUMMER_TIME_FIX}` : '';
    return { ...place, message: missingBetween(times[last], times[next]) + night };
  }

  private gather(times: Float64Array, allowGaps: boolean, fillGaps: number): Float64Array {
    const { table, rows, axis } = this.series;
    const hours: number[] = [];
    let unfilled = 0;
    times.forEach((time, row) => {
      const hour = this.step < hourMs ? Math.floor(time / hourMs) * hourMs : time;
      const last = hours.at(-1) ?? hour - hourMs;
      if (hour === last) return;
      const missing = allowGaps || hour - last === hourMs || skipsLeapDay(last, hour) ? 0 : (hour - last) / hourMs - 1;
      if (missing > fillGaps) unfilled += missing;
      // More holes than hours: a mistyped year, or no hourly record.
      if (unfilled > times.length) {
        const fix = `Correct the time, give \`fillGaps: ${missing}\` to interpolate, or \`allowGaps: true\` if the times may jump`;
        throw new InputError(`${missingBetween(last, hour)}. ${fix}`, table.place(rows[row], axis?.column.index));
      }
      this.checkLimit(hours.length + missing);
      for (let before = missing; before >= 0; before--) {
        hours.push(hour - before * hourMs);
        this.starts.push(row);
      }
    });
    return Float64Array.from(hours);
  }

  /** Publishers go over from hours to quarter hours within a file, so each hour is held against its neighbours. */
  private expectedRows(times: Float64Array): number[] {
    const { starts } = this;
    const size = (hour: number): number => starts[hour + 1] - starts[hour] || 0;
    return Array.from({ length: this.count }, (_, hour) => {
      const [own, before, after] = [size(hour), size(hour - 1), size(hour + 1)];
      let isEven = times[starts[hour]] % hourMs < hourMs / own;
      for (let row = starts[hour] + 1; row < starts[hour + 1]; row++)
        isEven &&= times[row] - times[row - 1] === hourMs / own;
      const most = Math.max(before, after) || Math.round(hourMs / this.step);
      return isEven && (own === before || own === after || own >= most) ? own : Math.max(own + 1, most);
    });
  }

  private checkLimit(hours: number): void {
    if (hours > fileLimits.hours)
      throw new InputError(`has ${hours} hours, and the limit is ${fileLimits.hours}`, this.series.table.place());
  }
}
