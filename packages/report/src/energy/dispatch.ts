import type { DispatchSample, Summary } from '@centrecut/energy';
import { add, type Amounts } from '../amounts.ts';
import type { Figure, Series } from '../chart.ts';
import { sum } from '../numbers.ts';
import { BLUE, INK } from '../palette.ts';
import { stackFigure, type Stacks } from '../stacks.ts';
import { ENERGY, POWER } from '../units.ts';
import { clockTime, nodeWords, spokenApart } from '../words.ts';
import type { Plan } from './plan.ts';
import { EMPTY_STORES } from './storage-year.ts';

const SELECTORS = ['Carrier', 'Period'];
const HOURS_PER_WEEK = 168;

/** One node's seasons of one carrier, laid end to end. */
interface Stretch extends Pick<Stacks, 'choice' | 'categories' | 'bands' | 'clock'> {
  samples: DispatchSample[];
}

type Frame = Pick<Stacks, 'categories' | 'bands' | 'clock'>;

/** Dates and times where the case has them, and otherwise the hours' numbers. */
function timeAxis(seasons: { season: string; hours: number[]; times?: number[] }[]): Frame {
  const clock = seasons.every(({ times }) => times);
  const names = spokenApart(seasons.map(({ season }) => season));
  return {
    clock,
    categories: seasons.flatMap(({ hours, times = [] }) => (clock ? times.map(clockTime) : hours.map(String))),
    bands: { axis: 'Season', labels: seasons.flatMap(({ hours }, k) => hours.map(() => names[k])) },
  };
}

function axisOf(samples: DispatchSample[], hourly: boolean): Frame {
  if (!hourly) return { categories: spokenApart(samples.map(({ season }) => season)) };
  const weeks = samples.map(({ season, prices, times, hours = prices.map((_, k) => k + 1) }) => {
    const week = `week ${Math.ceil(hours[0] / HOURS_PER_WEEK)}`;
    const own = samples.filter((other) => other.season === season).length;
    return { season: own === 1 ? season : own === samples.length ? week : `${season}, ${week}`, times, hours };
  });
  return timeAxis(weeks);
}

function axisName({ dispatch, assumptions }: Summary): string {
  if (!dispatch[0].times) return 'Hour';
  return `Date and time in the series${assumptions?.clock ? ` (${assumptions.clock})` : ''}`;
}

/** The latest node first. */
function stretchesOf({ summary: { dispatch, carriers } }: Plan, hourly: boolean): Stretch[] {
  const nodes = [...new Set(dispatch.map(({ node }) => node))].reverse();
  return carriers.flatMap((carrier) =>
    nodes.flatMap((node) => {
      const samples = dispatch.filter((sample) => sample.node === node && sample.carrier === carrier);
      return samples.length > 0 ? { choice: [carrier, nodeWords(node)], ...axisOf(samples, hourly), samples } : [];
    }),
  );
}

function stacksOf({ technologyOf }: Plan, { samples, ...frame }: Stretch): Stacks {
  const columns = samples.flatMap(({ series }) => {
    const own = series[0].values.map((): Amounts => new Map());
    for (const line of series.filter(({ flow }) => flow !== 'demand')) {
      const name = technologyOf(line);
      line.values.forEach((value, step) => add(own[step], name, value));
    }
    return own;
  });
  const values = samples.flatMap(({ series }) => {
    const demands = series.filter(({ flow }) => flow === 'demand');
    return series[0].values.map((_, step) => sum(demands.map((line) => -line.values[step])));
  });
  return { ...frame, columns, lines: [{ name: 'Demand', colour: INK, mark: 'line', values }] };
}

function priceFigures({ summary, palette }: Plan, stretches: Stretch[]): Figure[] {
  const views = stretches.map(({ samples, ...frame }) => {
    const values = samples.flatMap(({ prices }) => prices);
    return { ...frame, columns: [], lines: [{ name: 'Price', colour: BLUE, mark: 'line', values } satisfies Series] };
  });
  const note = 'What one more MWh would cost in the same hours: the mean over the regions.';
  const style = { axis: axisName(summary), quantity: 'Price', ladder: [`${summary.currency}/MWh`], palette };
  return stackFigure({ id: 'prices', title: 'Hourly prices', note }, style, SELECTORS, views);
}

function levelFigures({ summary, palette, technologyOf }: Plan, stretches: Stretch[]): Figure[] {
  const views = stretches.flatMap(({ choice, samples }): Stacks[] => {
    const seasons = samples.flatMap(({ season, storage }) => (storage ? { season, ...storage } : []));
    const columns = seasons.flatMap(({ hours, levels }) =>
      hours.map((_, step) => new Map(levels.map((store) => [technologyOf(store), store.values[step]]))),
    );
    const used = columns.some((column) => sum(column.values()) > EMPTY_STORES);
    return used ? [{ choice, ...timeAxis(seasons), columns }] : [];
  });
  const caption = {
    id: 'levels',
    title: 'Storage levels',
    note: 'All regions together. Click a large store in the legend to hide it, and see the small ones.',
  };
  const style = { axis: axisName(summary), quantity: 'Stored', ladder: ENERGY, palette, mark: 'area' as const };
  return stackFigure(caption, style, SELECTORS, views);
}

function excerptNote({ dispatch, assumptions }: Summary): string[] {
  const seasons = assumptions?.shortTerm?.seasons ?? [];
  const shown = new Set(dispatch.map(({ season }) => season)).size;
  const stepHours = assumptions?.stepHours ?? 1;
  const isCut = seasons.some(({ hours }) => hours > HOURS_PER_WEEK);
  return [
    ...(shown < seasons.length ? [`Shown: ${shown} of the ${seasons.length} stretches that stand for the year.`] : []),
    ...(isCut ? ['Only some weeks are drawn.'] : []),
    ...(stepHours > 1 ? [`A step is the mean of ${stepHours} hours, except in peak seasons.`] : []),
  ];
}

/** Hour by hour where the solve returned its hours, and otherwise each season's mean. */
export function dispatchFigures(plan: Plan): Figure[] {
  const { dispatch } = plan.summary;
  if (dispatch.length === 0) return [];
  const hourly = dispatch[0].prices.length > 0;
  const stretches = stretchesOf(plan, hourly);
  const note = [
    `All regions together, in short-term scenario ${dispatch[0].scenario}.`,
    'Below zero: charging, conversion and losses.',
    ...(hourly ? excerptNote(plan.summary) : ['Solve with --hourly to see the hours.']),
  ].join(' ');
  const figures = stackFigure(
    { id: 'dispatch', title: hourly ? 'Hourly dispatch' : 'Mean dispatch by season', note },
    {
      axis: hourly ? axisName(plan.summary) : 'Season',
      mark: hourly ? 'area' : 'bar',
      quantity: 'Power',
      ladder: POWER,
      palette: plan.palette,
    },
    SELECTORS,
    stretches.map((stretch) => stacksOf(plan, stretch)),
  );
  return hourly ? [...figures, ...priceFigures(plan, stretches), ...levelFigures(plan, stretches)] : figures;
}
