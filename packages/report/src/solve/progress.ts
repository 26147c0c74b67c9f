import type { Iteration, Result } from '@centrecut/program';
import type { Figure, Series, SeriesChart } from '../chart.ts';
import { figureOf } from '../content.ts';
import { range, sum } from '../numbers.ts';
import { BLUE, GREEN, GREY, INK, ORANGE } from '../palette.ts';
import { scaleFor, type Ladder } from '../units.ts';
import { settled } from './headline.ts';

const MOST_BARS = 100;

const WAITS = [
  { part: 'blocks', name: 'Blocks', colour: BLUE },
  { part: 'master', name: 'Master', colour: ORANGE },
  { part: 'centre', name: 'Centre', colour: GREEN },
] as const;

function overIterations(history: Iteration[]): Pick<SeriesChart, 'kind' | 'axis' | 'categories'> {
  return { kind: 'series', axis: 'Iteration', categories: history.map(({ iteration }) => String(iteration)) };
}

/** The first bounds can be a thousand times the optimum, and would flatten the rest. */
function boundsInView(history: Iteration[]): number[] {
  const boundsOf = (steps: Iteration[]): number[] =>
    steps.flatMap(({ lower, upper }) => [lower, upper].filter((end) => end !== null));
  const all = boundsOf(history);
  const last = all.at(-1) ?? 0;
  const near = all.filter((bound) => Math.abs(bound - last) <= Math.abs(last) / 2);
  return new Set(near).size > 2 ? [...near, ...boundsOf(history.slice(-1))] : all;
}

function boundsFigure(history: Iteration[], ladder: Ladder): Figure[] {
  const inView = boundsInView(history);
  if (inView.length === 0) return [];
  const { unit, of } = scaleFor(ladder, inView);
  const line = (name: string, colour: string, side: 'lower' | 'upper'): Series => {
    const values = history.map((step) => step[side]).map((value) => (value === null ? null : of(value)));
    return { name, colour, mark: 'line', values };
  };
  const series = [line('Upper bound', ORANGE, 'upper'), line('Lower bound', BLUE, 'lower')];
  const note = 'The optimum lies between the two lines. Early bounds may be off the scale.';
  const chart = { quantity: 'Objective', unit, series, scale: range(inView.map(of)), digits: 7 };
  return [figureOf({ id: 'bounds', title: 'Convergence', note, half: true }, { ...overIterations(history), ...chart })];
}

function gapFigure(history: Iteration[]): Figure[] {
  const values = history.map(({ gap }) => (gap === null ? null : 100 * settled(gap)));
  if (!values.some(Boolean)) return [];
  const note = 'The distance between the bounds, as a share of the objective. Logarithmic scale.';
  const series: Series[] = [{ name: 'Gap', colour: INK, mark: 'line', values }];
  const chart: SeriesChart = { ...overIterations(history), quantity: 'Gap', unit: '%', scale: 'log', series };
  return [figureOf({ id: 'gap', title: 'Gap', note, half: true }, chart)];
}

export function convergenceFigures(history: Iteration[], ladder: Ladder): Figure[] {
  // The barrier method proves its bounds only near the end.
  const first = history.findIndex(({ lower, upper }) => lower !== null || upper !== null);
  const proven = first < 0 ? [] : history.slice(first);
  return proven.length < 2 ? [] : [...boundsFigure(proven, ladder), ...gapFigure(proven)];
}

function iterationTimes(history: Iteration[]): Figure {
  const size = Math.ceil(history.length / MOST_BARS);
  const runs = Array.from({ length: Math.ceil(history.length / size) }, (_, k) =>
    history.slice(k * size, (k + 1) * size),
  );
  const categories = runs.map((run) => [...new Set([run[0].iteration, run[run.length - 1].iteration])].join('–'));
  const series = WAITS.map(({ part, name, colour }): Series => {
    return { name, colour, mark: 'bar', values: runs.map((run) => sum(run.map((step) => step[part])) / run.length) };
  });
  const note = size > 1 ? `Each bar is the mean of ${size} iterations.` : 'What each iteration waited for.';
  return figureOf(
    { id: 'iteration-time', title: 'Time by iteration', note, half: true },
    { kind: 'series', axis: 'Iteration', categories, quantity: 'Wall time', unit: 's', series },
  );
}

export function timeFigures({ seconds, blockSolves }: Result, history: Iteration[]): Figure[] {
  if (blockSolves === 0) return [];
  const waits = WAITS.map(({ part, name, colour }) => ({ name, colour, value: seconds[part] }));
  const rest = {
    name: 'The rest',
    colour: GREY,
    value: Math.max(0, seconds.total - sum(waits.map(({ value }) => value))),
  };
  const note = 'More threads or workers shorten the wait for blocks.';
  const total = figureOf(
    { id: 'time', title: 'Where the time went', note, half: true },
    { kind: 'bars', axis: 'Part', quantity: 'Wall time', unit: 's', bars: [...waits, rest] },
  );
  return history.length < 2 ? [total] : [total, iterationTimes(history)];
}
