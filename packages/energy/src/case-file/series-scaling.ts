import { InputError } from '@centrecut/program';
import { HOURS_PER_YEAR } from '@centrecut/scenarios';
import { quoted } from '@centrecut/tables';
import { shown } from '../check/checker.ts';
import type { LoadedSeries, Source } from './loaded-series.ts';
import { meanOf } from './series-gaps.ts';

export const SCALING_KEYS = ['scale', 'annual', 'peak'] as const;

/** Applies the source's `scale`, `annual` or `peak`. Throws an `InputError` without a place. */
export function scaleSeries(series: LoadedSeries, source: Source): void {
  const keys = SCALING_KEYS.filter((key) => source[key] !== undefined);
  if (keys.length > 1) throw new InputError(`has both \`${keys[0]}\` and \`${keys[1]}\`. Keep one`);
  const [key] = keys;
  const target = key && source[key];
  if (target === undefined) return;
  if (key === 'scale') series.changes.push(`Every number is multiplied by ${target} (scale).`);
  for (const column of series.columns) {
    const { name, values } = column;
    const size = key === 'scale' ? 1 : key === 'annual' ? HOURS_PER_YEAR * meanOf(values) : peakOf(values);
    if (!(size > 0)) {
      const why = key === 'peak' ? 'is never above 0' : 'adds up to 0 or less';
      throw new InputError(`the column ${quoted(name)} ${why}, so it cannot be scaled. Leave out \`${key}\``);
    }
    column.values = values.map((value) => (value / size) * target);
    const what = key === 'peak' ? 'peak' : 'yearly total';
    if (key !== 'scale')
      series.changes.push(`${name} is scaled from a ${what} of ${shown(size)} to ${target} (${key}).`);
  }
}

function peakOf(values: Float64Array): number {
  return values.reduce((most, value) => (value > most ? value : most), -Infinity);
}
