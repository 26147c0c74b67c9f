import type { BuildRow, ChangeRow, CostPart } from '@centrecut/energy';
import type { Table } from '../content.ts';
import { counted, formatPercent, largest, sum } from '../numbers.ts';
import { ENERGY, inUnits, money, POWER } from '../units.ts';
import { placeOf, type Plan } from './plan.ts';

const MOST_PLACES = 4;
/** A plan within a gap can hold traces. A build under this share of its carrier's largest is only counted. */
const TRACE = 1e-4;
/** A cost that differs less than this from its part of the total needs no second column. */
const SAME_COST = 5e-3;

interface Costs {
  /** At the case's own prices. */
  once: number;
  yearly: number;
  /** What the objective counts: with financing, and less the value left at the horizon. */
  counted: number;
}

interface Decision extends Costs {
  technology: string;
  what: string;
  action: string;
  size: string;
  from: number;
  where: string;
  isTrace: boolean;
}

function sizeOf({ unit }: BuildRow, amount: number): string {
  return inUnits(unit === 'MW' ? POWER : ENERGY, amount, 3);
}

function amountOf(rows: BuildRow[]): number {
  return sum(rows.map(({ amount }) => amount));
}

/** The rows have one unit, and the largest is first. */
function placesOf(rows: BuildRow[]): string {
  const sites = rows.filter(({ amount }) => amount >= TRACE * rows[0].amount);
  if (sites.length === 1) return placeOf(sites[0]);
  const shown = sites
    .slice(0, MOST_PLACES)
    .map((row) => `${placeOf(row)} (${sizeOf(row, row.amount).replace(' ', '\u00a0')})`);
  return shown.join(', ') + (sites.length > MOST_PLACES ? ` and ${sites.length - MOST_PLACES} more` : '');
}

/** The root's builds by technology, with a store's energy and power as one. Links go by network. */
function firstBuilds({ summary: { builds, costs, nodes }, technologyOf }: Plan): Decision[] {
  const atRoot = ({ node }: { node: string }): boolean => node === nodes[0].name;
  const all = builds.filter(atRoot).sort((a, b) => b.amount - a.amount);
  const paid = costs.filter(atRoot);
  const isTrace = (rows: BuildRow[]): boolean => {
    const rivals = all.filter(({ carrier, unit }) => carrier === rows[0].carrier && unit === rows[0].unit);
    return amountOf(rows) < TRACE * largest(rivals.map(({ amount }) => amount));
  };
  return [...new Set(all.map(technologyOf))].map((technology) => {
    const rows = all.filter((row) => technologyOf(row) === technology);
    const byUnit = ['MWh', 'MW'].map((unit) => rows.filter((row) => row.unit === unit)).filter(({ length }) => length);
    const booked = (part: CostPart): number =>
      sum(paid.map((row) => (row.part === part && technologyOf(row) === technology ? row.cost : 0)));
    // Version 1 of a summary may have no prices by build. Its cases then had capital costs only.
    const quoted = rows[0].capitalCost !== undefined;
    return {
      technology,
      what: technology,
      action: 'Build',
      size: byUnit.map((own) => sizeOf(own[0], amountOf(own))).join(',\n'),
      once: quoted ? sum(rows.map(({ capitalCost = 0 }) => capitalCost)) : booked('investment'),
      yearly: sum(rows.map(({ annuity = 0 }) => annuity)),
      counted: booked('investment') + booked('salvage'),
      from: rows[0].effective,
      where: placesOf(byUnit[0]),
      isTrace: byUnit.every(isTrace),
    };
  });
}

function firstChanges({ summary: { first, costs }, technologyOf }: Plan): Decision[] {
  const changed = (rows: ChangeRow[], action: string, part: CostPart): Decision[] =>
    rows.map((row) => {
      const { name, node, effective } = row;
      const own = costs.filter((one) => one.node === node && one.name === name && one.part === part);
      const cost = row.cost ?? sum(own.map((one) => one.cost));
      const line = { technology: technologyOf(row), what: name, action, size: '', from: effective };
      return { ...line, once: cost, yearly: 0, counted: cost, where: placeOf(row), isTrace: false };
    });
  return [
    ...changed(first.retrofits, 'Retrofit', 'retrofit'),
    ...changed(first.abandonments, 'Abandon', 'abandonment'),
  ];
}

function noteOf(decisions: Decision[], total: Costs, { firm, twoCosts }: { firm: boolean; twoCosts: boolean }): string {
  const traces = decisions.filter(({ isTrace }) => isTrace).length;
  const sentences = [
    !firm && 'Do not decide on this: the plan is not proven to be near the optimum, which may build quite differently.',
    decisions.length === 0 && `Nothing ${firm ? 'needs to be' : 'is'} built, retrofitted or abandoned yet.`,
    decisions.length > 0 && firm && 'Only these decisions must be taken now.',
    total.once !== 0 && `The cost is what is paid when deciding${total.yearly > 0 ? ', or an annuity' : ''}.`,
    twoCosts &&
      'The plan’s total cost counts only the share of it that falls before the horizon, with any cost of capital.',
    traces > 0 && `Not listed: ${counted(traces, 'build')} under ${formatPercent(TRACE)} of the largest.`,
  ];
  return sentences.filter(Boolean).join(' ');
}

/** `firm`: the plan is proven close enough to the optimum to act on. */
export function firstDecisions(plan: Plan, firm: boolean): Table {
  const { first, currency } = plan.summary;
  const decisions = [...firstBuilds(plan).sort((a, b) => b.counted - a.counted), ...firstChanges(plan)];
  const lines = decisions.filter(({ isTrace }) => !isTrace);
  const totalOf = (key: keyof Costs): number => sum(decisions.map((decision) => decision[key]));
  const total = { once: totalOf('once'), yearly: totalOf('yearly'), counted: totalOf('counted') };
  const twoCosts = lines.some((line) => Math.abs(line.counted - (line.once || line.yearly)) > SAME_COST * line.counted);
  const amount = (cost: number): string => inUnits(money(currency), cost, 3);
  const costCells = (costs: Costs): string[] => {
    const yearly = costs.yearly === 0 ? [] : [`${amount(costs.yearly)} a year`];
    const once = costs.once === 0 && yearly.length > 0 ? [] : [amount(costs.once)];
    return [[...once, ...yearly].join(' +\n'), ...(twoCosts ? [amount(costs.counted)] : [])];
  };
  return {
    title: `What ${firm ? 'to build' : 'this plan builds'} in ${first.year}`,
    note: noteOf(decisions, total, { firm, twoCosts }),
    headings: ['What', 'Decision', 'Capacity', 'Cost', ...(twoCosts ? ['In the total cost'] : []), 'From', 'Where'],
    numeric: twoCosts ? [2, 3, 4, 5] : [2, 3, 4],
    rows: [
      ...lines.map((line) => [line.what, line.action, line.size, ...costCells(line), String(line.from), line.where]),
      ...(lines.length > 1 ? [['Total', '', '', ...costCells(total), '', '']] : []),
    ],
    total: lines.length,
    colours: lines.map(({ technology }) => plan.palette.colour(technology)),
  };
}
