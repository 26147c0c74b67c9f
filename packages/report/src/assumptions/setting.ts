import type { Assumptions } from '@centrecut/energy';
import type { Table } from '../content.ts';
import { counted, formatNumber, formatPercent, sum } from '../numbers.ts';
import { clockTime, inProse, spokenApart } from '../words.ts';

const SALVAGE: Record<Assumptions['salvage'], string> = {
  annuity: 'Plant that outlives the horizon pays only the annuities that fall before it.',
  linear: 'Plant that outlives the horizon is credited with its cost in proportion to the life left.',
  none: 'Plant that outlives the horizon is worth nothing there.',
};

const METHODS: Record<string, string | undefined> = {
  random: 'drawn at random from the series',
  'moment-matching': 'drawn from the series so as to match their moments',
  clustering: 'whose seasons are representative days or weeks of the series, chosen by clustering',
  slices: 'cut from the series at given hours',
  'full-year': 'with every hour of a year of the series',
};

function longTermText({ longTerm: { scenarios, parameters } }: Assumptions): string {
  if (scenarios === 1) return 'One future, known from the start.';
  const about = parameters.length > 0 ? `, which differ in ${inProse(spokenApart(parameters))}` : '';
  return `${counted(scenarios, 'scenario')}${about}.`;
}

function shortTermText({ shortTerm, series, stepHours = 1 }: Assumptions): string {
  if (!shortTerm) return 'No period operates.';
  if (series.length === 0) return 'There are no hourly series: one hour stands for the year.';
  const { scenarios, method, seasons } = shortTerm;
  const lengths = [...new Set(seasons.map(({ hours }) => hours))].map((length) => {
    const count = seasons.filter(({ hours }) => hours === length).length;
    return `${counted(count, 'season')} of ${counted(length, 'hour')}`;
  });
  const [hours, year] = [sum(seasons.map((one) => one.hours)), sum(seasons.map((one) => one.hours * one.weight))];
  const weighted = hours < 0.99 * year ? `, weighted to stand for ${formatNumber(Math.round(year))} hours a year` : '';
  return [
    `${counted(scenarios, 'scenario')}, ${METHODS[method] ?? method}.`,
    `${scenarios > 1 ? 'Each' : 'It'} has ${inProse(lengths)}${weighted}.`,
    ...(stepHours > 1
      ? [`Operation is averaged over steps of ${counted(stepHours, 'hour')}, except in peak seasons.`]
      : []),
  ].join(' ');
}

export function settingTable(assumptions: Assumptions, currency: string): Table {
  const { periods, horizon, discountRate, leadTime, salvage, risk } = assumptions;
  const discounting =
    discountRate === 0 ? 'not discounted' : `discounted to ${periods[0]} at ${formatPercent(discountRate)} a year`;
  const rows = [
    [
      'Periods',
      horizon - periods[0] === 1
        ? `One: the year ${periods[0]}.`
        : `${periods.length > 1 ? 'They start' : 'One, which starts'} in ${inProse(periods.map(String))}, and the plan ends in ${horizon}.`,
    ],
    ['Money', `${currency}, ${discounting}. ${SALVAGE[salvage]}`],
    ['Long-term futures', longTermText(assumptions)],
    ['Weather and load', shortTermText(assumptions)],
  ];
  const { shortTerm, linkedStores = [], meshedLinks = 0, values } = assumptions;
  if (shortTerm && shortTerm.seasons.length > 1 && values.some(({ name }) => name.endsWith(', energy'))) {
    const carry = linkedStores.length > 0 ? `Of the stores, only ${inProse(linkedStores)} can` : 'No store can';
    rows.push(['Storage', `${carry} carry energy from one season to the next.`]);
  }
  if (meshedLinks > 0) rows.push(['Network', `Flows obey Kirchhoff’s voltage law on ${counted(meshedLinks, 'line')}.`]);
  if (leadTime > 0)
    rows.push(['Lead time', `${counted(leadTime, 'year')} from a decision to its effect, unless given below.`]);
  if (risk) {
    const tail = `the mean of the dearest ${formatPercent(1 - risk.cvar)} of outcomes (CVaR)`;
    rows.push([
      'Risk',
      `Operating cost counts as ${formatPercent(1 - risk.weight)} its mean and ${formatPercent(risk.weight)} ${tail}.`,
    ]);
  }
  return { title: 'Time, money and uncertainty', headings: [], numeric: [], rows };
}

export function seriesTables({ series, seriesTimes, clock }: Assumptions): Table[] {
  if (series.length === 0) return [];
  const changed = series.some(({ changes = [] }) => changes.length > 0);
  const rows = series.map(({ name, columns, file, synthetic, changes = [] }) => [
    name,
    formatNumber(columns),
    synthetic ? 'Synthetic: generated, not measured' : (file ?? 'Given with the case'),
    ...(changed ? [changes.join(' ')] : []),
  ]);
  const headings = ['Series', 'Columns', 'Source', ...(changed ? ['Changes'] : [])];
  const note = seriesTimes && `From ${seriesTimes.map(clockTime).join(' to ')}${clock ? `, ${clock}` : ''}.`;
  return [{ title: 'Hourly series', note, headings, numeric: [1], rows }];
}

export function syntheticCautions({ series }: Assumptions): string[] {
  const names = series.filter(({ synthetic }) => synthetic).map(({ name }) => name);
  if (names.length === 0) return [];
  const which =
    names.length === series.length
      ? 'All hourly series are'
      : `The series ${inProse(names)} ${names.length > 1 ? 'are' : 'is'}`;
  return [`${which} synthetic: generated by Centrecut, not measured.`];
}
