import type { PeerRun } from './peers/contest.ts';

export interface Timing extends PeerRun {
  columns: number;
}

const [WIDTH, HEIGHT] = [760, 400];
const PLOT = { left: 60, right: 540, top: 44, bottom: 346 };
/** Okabe and Ito's colours, which the colour-blind can tell apart. */
const COLOURS = ['#000000', '#d55e00', '#cc79a7', '#0072b2', '#56b4e9', '#009e73'];

interface Axis {
  at: (value: number) => number;
  ticks: number[];
}

function logAxis(values: number[], from: number, to: number): Axis {
  const [low, high] = [Math.min(...values) / 1.4, Math.max(...values) * 1.4];
  const ticks = Array.from({ length: 40 }, (_, k) => [1, 2, 5][k % 3] * 10 ** (Math.floor(k / 3) - 2));
  return {
    at: (value) => Math.round(from + ((to - from) * Math.log(value / low)) / Math.log(high / low)),
    ticks: ticks.filter((tick) => tick >= low && tick <= high),
  };
}

function text(x: number, y: number, words: string, anchor = 'start'): string {
  return `<text x="${x}" y="${y}" text-anchor="${anchor}">${words}</text>`;
}

function line(x1: number, y1: number, x2: number, y2: number, stroke: string, more = ''): string {
  return `<line x1="${x1}" y1="${y1}" x2="${x2}" y2="${y2}" stroke="${stroke}"${more}/>`;
}

function mark(x: number, y: number, colour: string, finished: boolean): string {
  return finished
    ? `<circle cx="${x}" cy="${y}" r="4" fill="${colour}"/>`
    : `<path d="M${x - 5} ${y + 4}h10l-5 -9z" fill="#fff" stroke="${colour}" stroke-width="1.5"/>`;
}

/** Time against size, as SVG. A peer that failed has no time, and so no mark. */
export function speedChart(all: readonly Timing[]): string {
  const timings = all.filter(({ ending }) => ending !== 'failed');
  const { left, right, top, bottom } = PLOT;
  const x = logAxis(
    timings.map(({ columns }) => columns),
    left,
    right,
  );
  const y = logAxis(
    timings.map(({ seconds }) => seconds),
    bottom,
    top,
  );
  const names = [...new Set(all.map(({ name }) => name))];
  const grid = [
    ...x.ticks.map((tick) => line(x.at(tick), top, x.at(tick), bottom, '#e4e4e4')),
    ...x.ticks.map((tick) => text(x.at(tick), bottom + 18, tick.toLocaleString('en'), 'middle')),
    ...y.ticks.map((tick) => line(left, y.at(tick), right, y.at(tick), '#e4e4e4')),
    ...y.ticks.map((tick) => text(left - 8, y.at(tick) + 4, `${tick} s`, 'end')),
  ];
  const legend = (k: number, colour: string, finished: boolean, words: string): string =>
    mark(right + 24, top + 8 + 24 * k, colour, finished) + text(right + 36, top + 12 + 24 * k, words);
  const series = names.flatMap((name, k) => {
    const colour = COLOURS[k % COLOURS.length];
    // Peers that were stopped together would hide each other.
    const points = timings
      .filter((timing) => timing.name === name)
      .map(({ columns, seconds, ending }) => {
        const finished = ending === 'finished';
        return { x: x.at(columns) + (finished ? 0 : 10 * (k - names.length / 2)), y: y.at(seconds), finished };
      });
    const style = (finished: boolean): string =>
      ` stroke-width="${k === 0 ? 3 : 1.5}"${finished ? '' : ' stroke-dasharray="3 4"'}`;
    return [
      ...points.slice(1).map((to, n) => line(points[n].x, points[n].y, to.x, to.y, colour, style(to.finished))),
      ...points.map((point) => mark(point.x, point.y, colour, point.finished)),
      legend(k, colour, true, points.length > 0 ? name : `${name}: failed`),
    ];
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${HEIGHT}" width="${WIDTH}" font-family="sans-serif" font-size="13">`,
    `<rect width="${WIDTH}" height="${HEIGHT}" fill="#fff"/>`,
    text(left, 24, 'Time to a gap of 0.1% on two cores, on examples/europe with integers relaxed'),
    text((left + right) / 2, bottom + 42, 'Variables', 'middle'),
    ...grid,
    ...series,
    legend(names.length + 0.5, '#777', false, 'Stopped, unfinished'),
    '</svg>\n',
  ].join('\n');
}
