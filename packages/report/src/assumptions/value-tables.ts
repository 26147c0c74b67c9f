import type { AssumedValue, Assumptions } from '@centrecut/energy';
import { SHORT_TABLE, type Table } from '../content.ts';
import { formatNumber } from '../numbers.ts';
import { scaleOfUnit, type Scale } from '../units.ts';
import { capitalised, technologyWords, withSubscripts } from '../words.ts';

/** These get a column each, with the currency for ¤. Whatever else is said of a technology goes into a table by period. */
const HEADINGS: Record<string, string> = {
  'capital cost': 'Capital cost (¤/kW)',
  annuity: 'Annuity (¤/kW/year)',
  upkeep: 'Upkeep (¤/kW/year)',
  'variable cost': 'Variable cost (¤/MWh)',
  'fuel cost': 'Fuel (¤/MWh)',
  efficiency: 'Efficiency (%)',
  lifetime: 'Lifetime (years)',
};
const COLUMNS = Object.keys(HEADINGS);

const TOPICS: [title: string, topics: AssumedValue['topic'][]][] = [
  ['Demand', ['demand']],
  ['Fuels and CO₂', ['fuel', 'co2']],
  ['Limits and targets', ['limit']],
  ['Oil and gas fields', ['field']],
  ['More on the technologies', ['technology']],
];

function rangeText({ low, high }: AssumedValue, period: number, of: Scale['of']): string {
  const from = formatNumber(of(low[period]), 3);
  const to = high[period] === low[period] ? from : formatNumber(of(high[period]), 3);
  return from === to ? from : `${from}${low[period] < 0 ? ' to ' : '–'}${to}`;
}

/** Costs are quoted by the kW and the kWh. */
function trendText(value: AssumedValue | undefined): string {
  if (!value) return '';
  const perKilo = HEADINGS[value.quantity].includes('/kW');
  const factor = value.unit === 'share' ? 100 : perKilo ? 1e-3 : 1;
  const ends = [0, value.low.length - 1].map((period) => rangeText(value, period, (number) => factor * number));
  return [...new Set(ends)].join(' → ');
}

function technologyTables({ periods }: Assumptions, values: AssumedValue[], currency: string): Table[] {
  const columns = COLUMNS.filter((quantity) => values.some((one) => one.quantity === quantity));
  const rows = [...new Set(values.map(({ name }) => name))].map((name) => [
    technologyWords(name),
    ...columns.map((quantity) => trendText(values.find((one) => one.name === name && one.quantity === quantity))),
  ]);
  const has = (mark: string): boolean => rows.some((row) => row.slice(1).some((cell) => cell.includes(mark)));
  const note = [
    ...(has('→') ? [`An arrow leads from ${periods[0]} to ${periods.at(-1)}.`] : []),
    ...(has('–') ? ['A range spans the sites.'] : []),
    `What has no capital cost${columns.includes('annuity') ? ' or annuity' : ''} cannot be built.`,
    'Variable and fuel costs are per MWh of output, without CO₂, and are means where they vary by the hour.',
    ...(values.some(({ name }) => name.endsWith(', energy'))
      ? ['A store’s energy is priced by the kWh, and its efficiency is the round trip’s.']
      : []),
  ].join(' ');
  const headings = ['Technology', ...columns.map((quantity) => HEADINGS[quantity].replace('¤', () => currency))];
  const numeric = columns.map((_, k) => k + 1);
  return rows.length > 0 ? [{ title: 'Technologies', note, headings, numeric, rows }] : [];
}

function periodTable(
  title: string,
  { periods, longTerm }: Assumptions,
  values: AssumedValue[],
  currency: string,
): Table {
  const rows = values.map((value, row) => {
    const { unit, of } = scaleOfUnit(value.unit, currency, [...value.low, ...value.high]);
    const name = value.topic === 'co2' ? withSubscripts(value.name) : technologyWords(value.name);
    return [
      value.name === values[row - 1]?.name && values.length <= SHORT_TABLE ? '' : name,
      capitalised(withSubscripts(value.quantity)),
      unit,
      ...periods.map((_, k) => rangeText(value, k, of)),
    ];
  });
  const note = longTerm.scenarios > 1 ? 'Expected values over the long-term scenarios.' : undefined;
  return {
    title,
    note,
    headings: ['', '', 'Unit', ...periods.map(String)],
    numeric: periods.map((_, k) => k + 3),
    rows,
  };
}

export function valueTables(assumptions: Assumptions, currency: string): Table[] {
  const hasColumn = ({ topic, quantity }: AssumedValue): boolean =>
    topic === 'technology' && COLUMNS.includes(quantity);
  const { values } = assumptions;
  return [
    ...technologyTables(assumptions, values.filter(hasColumn), currency),
    ...TOPICS.flatMap(([title, topics]) => {
      const own = values.filter((value) => topics.includes(value.topic) && !hasColumn(value));
      return own.length > 0 ? periodTable(title, assumptions, own, currency) : [];
    }),
  ];
}
