import { InputError } from '@centrecut/program';
import { extremeWindows, relativeTotal, type ClusteredSeries } from './extremes.ts';
import { HOURS_PER_YEAR } from './history.ts';
import type { Slice } from './key.ts';
import { sum } from './probabilities.ts';
import { squaredDistance, wardClusters } from './ward.ts';

export type { ClusteredSeries };

export interface ClusteringOptions {
  unit: 'day' | 'week';
  /** How many, besides the extremes. */
  count: number;
  extremes: boolean;
}

const HOURS = { day: 24, week: 168 };
/** Clustering takes the cube of this in time. */
const MAX_WINDOWS = 400;
/** How much more an error in a column's yearly mean counts than the same error in each of its hours. */
const MEAN_WEIGHT = 100;

/** A day or a week: its hours, and its means, of every column. Each series has the same variance in all. */
interface Window {
  hours: Float64Array;
  means: Float64Array;
}

function windowsOf(series: ClusteredSeries[], starts: number[], hours: number): Window[] {
  const columns = series.flatMap((one) =>
    one.columns.map(({ values }) => {
      const used = values.subarray(starts[0], starts[starts.length - 1] + hours);
      const mean = used.reduce((total, value) => total + value, 0) / used.length;
      const variance = used.reduce((total, value) => total + (value - mean) ** 2, 0) / used.length;
      return { values, scale: variance > 1e-20 * mean ** 2 ? 1 / Math.sqrt(variance * one.columns.length) : 0 };
    }),
  );
  return starts.map((start) => {
    const window = { hours: new Float64Array(columns.length * hours), means: new Float64Array(columns.length) };
    columns.forEach(({ values, scale }, c) => {
      for (let hour = 0; hour < hours; hour++) {
        window.hours[c * hours + hour] = (scale * values[start + hour]) / Math.sqrt(hours);
        window.means[c] += (scale * values[start + hour]) / hours;
      }
    });
    return window;
  });
}

function meanOf(points: Float64Array[]): Float64Array {
  return points[0].map((_, k) => sum(points.map((point) => point[k])) / points.length);
}

/**
 * One member for each cluster. The one nearest its centre is mild, and such members together can miss the year's wind by
 * a tenth. So members are swapped, one at a time, while that lowers their distance plus the error in the yearly means.
 */
function representatives(windows: Window[], clusters: number[][]): number[] {
  const size = clusters.flat().length;
  const options = clusters.map((members) => {
    const [centre, means] = (['hours', 'means'] as const).map((key) => meanOf(members.map((k) => windows[k][key])));
    const share = members.length / size;
    return members.map((window) => ({
      window,
      distance: share * squaredDistance(windows[window].hours, centre),
      bias: windows[window].means.map((mean, c) => share * (mean - means[c])),
    }));
  });
  const chosen = options.map((members) =>
    members.reduce((best, next) => (next.distance < best.distance ? next : best)),
  );
  for (let swapped = true; swapped;) {
    swapped = false;
    for (const [k, members] of options.entries()) {
      const wanted = chosen[k].bias.map((_, c) => -sum(chosen.map(({ bias }, other) => (other === k ? 0 : bias[c]))));
      const error = ({ distance, bias }: (typeof members)[number]): number =>
        distance + MEAN_WEIGHT * squaredDistance(bias, wanted);
      for (const member of members) {
        if (!(error(member) < error(chosen[k]) - 1e-12)) continue;
        chosen[k] = member;
        swapped = true;
      }
    }
  }
  return chosen.map(({ window }) => window);
}

/** Whole days or weeks. What is left over at the year's end is skipped, unless it holds a demand's peak. */
function startsOf(length: number, hours: number, demands: Float64Array[]): number[] {
  const starts = Array.from({ length: Math.floor(length / hours) }, (_, k) => k * hours);
  const peakOf = (total: Float64Array): number => total.indexOf(total.reduce((most, value) => Math.max(most, value)));
  if (demands.some((total) => peakOf(total) >= starts.length * hours)) starts[starts.length - 1] = length - hours;
  return starts;
}

/** Representative days or weeks of one year's rows. Each is a real one, and has the places of those that it stands for. */
export function clusterYear(
  series: ClusteredSeries[],
  year: Pick<Slice, 'start' | 'hours'>,
  { unit, count, extremes }: ClusteringOptions,
): Slice[] {
  const hours = HOURS[unit];
  const total = Math.floor(year.hours / hours);
  if (series.length === 0) throw new InputError('Clustering needs hourly series: give a demand or a plant a profile.');
  if (total > MAX_WINDOWS) {
    throw new InputError(
      `The series hold ${total} ${unit}s and no times: add a time column, so that each year is clustered by itself.`,
    );
  }
  if (!Number.isInteger(count) || count < 1 || count > total) {
    const fix = total === 0 ? 'use longer series' : `give a whole number from 1 to ${total}`;
    throw new InputError(`${count} ${unit}s cannot stand for the ${total} that the series hold: ${fix}.`);
  }
  const totals = extremes ? series.map((one) => ({ ...one, total: relativeTotal(one, year.start, year.hours) })) : [];
  const starts = startsOf(
    year.hours,
    hours,
    totals.flatMap((one) => (one.role === 'demand' ? [one.total] : [])),
  );
  const kept = extremeWindows(totals, starts, hours);
  const windows = windowsOf(
    series,
    starts.map((start) => year.start + start),
    hours,
  );
  const extreme = new Set(kept.values());
  const ordinary = [...starts.keys()].filter((window) => !extreme.has(window));
  const clusters = wardClusters(
    ordinary.map((window) => windows[window].hours),
    count,
  ).map((members) => members.map((k) => ordinary[k]));

  const slice = (season: string, window: number, members: number[]): Slice => ({
    season,
    start: year.start + starts[window],
    hours,
    weight: (members.length * HOURS_PER_YEAR) / (total * hours),
    order: members.map((member) => member + 1).sort((a, b) => a - b),
    // The weight also stretches a leap year, or 52 weeks, to 8760 hours. That is no part of the chronology.
    runs: members.length,
  });
  const typical = representatives(windows, clusters)
    .map((window, k) => ({ window, members: clusters[k] }))
    .sort((a, b) => a.window - b.window);
  return [
    ...typical.map(({ window, members }, k) => slice(`${unit}${k + 1}`, window, members)),
    ...[...kept].map(([name, window]) => slice(name, window, [window])),
  ];
}
