import type { CostSplit, EvpiStudy, Interval, RhvssStudy, ScenarioCost, Sign, VssStudy } from '@centrecut/analysis';
import { columns, formatNumber, formatPercent } from '../terminal/terminal.ts';
import { Money } from './money-column.ts';

const MOST_SCENARIOS = 16;

type Figure = [name: string, meaning: string, value: number | null, interval: Interval, missing?: string];

function figures(money: Money, rows: Figure[]): string {
  const cells = rows.map(([name, meaning, value, interval, missing = '-']) => [
    name,
    meaning,
    value === null ? missing : money.text(value),
    money.interval(interval),
  ]);
  return columns([['', '', money.unit || 'Value', 'Proven'], ...cells], { indent: '  ', right: [2] });
}

function ifInfinite(sign: Sign, word: string): string | undefined {
  return sign === 'infinite' ? word : undefined;
}

function percentages(name: string, shares: Record<string, number | null>): string[] {
  const parts = Object.entries(shares).flatMap(([of, percent]) =>
    percent === null ? [] : `${formatPercent(percent / 100)} of ${of}`,
  );
  return parts.length > 0 ? [`${name} is ${parts.join(' and ')}.`] : [];
}

function scenarioTable(money: Money, scenarios: ScenarioCost[], totals: [string, CostSplit][] = []): string[] {
  if (scenarios.length === 0) return [];
  const split = scenarios.some(({ investment }) => investment !== null);
  const costs = ({ objective, investment, operation }: CostSplit): string[] =>
    (split ? [objective, investment, operation] : [objective]).map((value) => money.text(value));
  const more = scenarios.length - MOST_SCENARIOS;
  const rows = [
    ['Scenario', 'Probability', 'Objective', ...(split ? ['Investment', 'Operation'] : [])],
    ...scenarios.slice(0, MOST_SCENARIOS).map((row) => [row.name, formatNumber(row.probability, 4), ...costs(row)]),
    ...totals.map(([name, total]) => [name, '', ...costs(total)]),
  ];
  const rest = more > 0 ? `\n  scenarios.csv has ${formatNumber(more)} more.` : '';
  return [columns(rows, { indent: '  ', right: [1, 2, 3, 4] }) + rest];
}

export function vssTables(study: VssStudy): string[] {
  const { ev, eev, sp, vss, intervals, sign } = study;
  return [
    figures(new Money([ev, eev, sp], study.currency), [
      ['EV', 'the optimum for mean values', ev, intervals.ev],
      ['EEV', 'that plan, under uncertainty', eev, intervals.eev, ifInfinite(sign, 'infeasible')],
      ['SP', 'the stochastic optimum', sp, intervals.sp],
      ['VSS', study.sense === 'minimise' ? 'EEV - SP' : 'SP - EEV', vss, intervals.vss, ifInfinite(sign, 'infinite')],
    ]),
    ...percentages('VSS', { EEV: study.vssPercentOfEev, SP: study.vssPercentOfSp }),
  ];
}

export function rhvssTables(study: RhvssStudy): string[] {
  const { erhev, sp, rhvss, intervals, sign } = study;
  const money = new Money([erhev, sp], study.currency);
  return [
    ...scenarioTable(money, study.scenarios, [
      ['ERHEV', study.rollingHorizon],
      ['Stochastic', study.stochastic],
    ]),
    figures(money, [
      ['ERHEV', 'planning anew at each branching', erhev, intervals.erhev, ifInfinite(sign, 'infeasible')],
      ['SP', 'the stochastic optimum', sp, intervals.sp],
      ['RHVSS', 'ERHEV - SP', rhvss, intervals.rhvss, ifInfinite(sign, 'infinite')],
    ]),
    ...percentages('RHVSS', { ERHEV: study.rhvssPercentOfErhev, SP: study.rhvssPercentOfSp }),
  ];
}

export function evpiTables(study: EvpiStudy): string[] {
  const { ws, sp, evpi, intervals, sign } = study;
  const money = new Money([ws, sp], study.currency);
  return [
    ...scenarioTable(money, study.scenarios),
    figures(money, [
      ['WS', 'the mean optimum with foresight', ws, intervals.ws, ifInfinite(sign, 'unbounded')],
      ['SP', 'the stochastic optimum', sp, intervals.sp],
      ['EVPI', study.sense === 'minimise' ? 'SP - WS' : 'WS - SP', evpi, intervals.evpi, ifInfinite(sign, 'infinite')],
    ]),
    ...percentages('EVPI', { SP: study.evpiPercentOfSp }),
  ];
}
