import type { Row } from './grid.ts';
import { hourMs } from './timestamps.ts';

/** A table's rows, each with its time. */
export interface Timeline {
  rows: Row[];
  times: Float64Array;
}

export interface Fault {
  row: Row;
  message: string;
}

export function picked({ rows, times }: Timeline, indexes: number[]): Timeline {
  return { rows: indexes.map((index) => rows[index]), times: Float64Array.from(indexes, (index) => times[index]) };
}

export function reversed({ rows, times }: Timeline): Timeline {
  return { rows: rows.toReversed(), times: times.toReversed() };
}

/** Rows of one time keep their order, which tells the two hours of an autumn night apart. */
export function sorted(line: Timeline): Timeline {
  const { times } = line;
  if (times.every((time, index) => index === 0 || time >= times[index - 1])) return line;
  return picked(
    line,
    [...times.keys()].sort((a, b) => times[a] - times[b]),
  );
}

export function countSteps(times: Float64Array, holds: (step: number) => boolean): number {
  let count = 0;
  for (let index = 1; index < times.length; index++) if (holds(times[index] - times[index - 1])) count++;
  return count;
}

/** The commonest step from one row to the next, and at most an hour. */
export function usualStep(times: Float64Array): number {
  const counts = new Map<number, number>();
  let [usual, most] = [hourMs, 0];
  for (let index = 1; index < times.length; index++) {
    const step = Math.min(hourMs, times[index] - times[index - 1]);
    if (step <= 0) continue;
    const count = (counts.get(step) ?? 0) + 1;
    counts.set(step, count);
    if (count > most) [usual, most] = [step, count];
  }
  return usual;
}
