import type { EvpiStudy, Interval, RhvssStudy, ScenarioCost, Uncertainty, VssStudy } from '@centrecut/analysis';
import { figureOf, type Section } from '../content.ts';
import { formatNumber, formatPercent } from '../numbers.ts';
import { BLUE, fixedPalette, ORANGE } from '../palette.ts';
import { stackFigure } from '../stacks.ts';
import { scaleFor, type Ladder } from '../units.ts';
import { differenceFindings, provenFigure, shown, type Findings, type Term } from './difference.ts';
import { reasonSections } from './reason.ts';
import { branchWords } from '../words.ts';

const MOST_BARS = 64;
const MOST_ROWS = 2000;

const MEANINGS = {
  ev: 'the optimum with every uncertain number at its mean',
  eev: 'what the plan for means costs under uncertainty',
  sp: 'the optimum under uncertainty',
  erhev: 'planning for expected values, anew at each branching',
  ws: 'the mean of the optima with the future known',
  vss: 'what planning for uncertainty gains',
  rhvss: 'what planning for uncertainty gains over the rolling horizon',
  evpi: 'what knowing the future would gain',
};

const SCOPES: Record<Uncertainty, string> = {
  short: ', short-term uncertainty',
  long: ', long-term uncertainty',
  both: ', short- and long-term uncertainty',
};

const SPLIT = fixedPalette([
  ['Investment', BLUE],
  ['Operation', ORANGE],
]);

function termOf<Key extends keyof typeof MEANINGS>(
  study: Record<NoInfer<Key>, number | null> & { intervals: Record<NoInfer<Key>, Interval> },
  key: Key,
): Term {
  return { name: key.toUpperCase(), meaning: MEANINGS[key], value: study[key], interval: study.intervals[key] };
}

function scenarioFigures(title: string, scenarios: ScenarioCost[], ladder: Ladder): Section['parts'] {
  const caption = { id: 'scenarios', title };
  const solved = scenarios.flatMap(({ objective }) => objective ?? []);
  if (solved.length === 0) return [];
  if (scenarios.length > MOST_BARS) {
    const { unit, of } = scaleFor(ladder, solved);
    const boxes = [{ name: `${formatNumber(solved.length)} scenarios`, colour: BLUE, values: solved.map(of) }];
    const note = 'Each scenario counts once, whatever its probability.';
    return [figureOf({ ...caption, note }, { kind: 'boxes', axis: 'Scenarios', quantity: 'Objective', unit, boxes })];
  }
  if (scenarios.some(({ investment, operation }) => investment === null || operation === null)) {
    return [
      provenFigure(
        caption,
        'Scenario',
        'Objective',
        ladder,
        scenarios.map((one) => ({ ...one, value: one.objective })),
      ),
    ];
  }
  const columns = scenarios.map(
    (one) =>
      new Map([
        ['Investment', one.investment ?? 0],
        ['Operation', one.operation ?? 0],
      ]),
  );
  const style = { axis: 'Scenario', quantity: 'Objective', ladder, palette: SPLIT };
  const note = 'Investment here is every cost that the plan itself fixes, such as upkeep, and operation is the rest.';
  return stackFigure(
    { ...caption, note },
    style,
    [],
    [{ choice: [], categories: scenarios.map(({ name }) => name), columns }],
  );
}

function withScenarios(findings: Findings, title: string, given: ScenarioCost[], ladder: Ladder): Findings {
  const scenarios = given.map((one) => ({ ...one, name: branchWords(one.name) }));
  if (scenarios.length === 0) return findings;
  const scale = scaleFor(
    ladder,
    scenarios.map(({ objective }) => objective),
  );
  const cut = scenarios.length > MOST_ROWS ? ` The first ${formatNumber(MOST_ROWS)}; study.json has them all.` : '';
  const table = {
    title: 'Scenario by scenario',
    note: `In ${scale.unit}.${cut}`,
    headings: ['Scenario', 'Probability', 'Objective', 'Investment', 'Operation'],
    numeric: [1, 2, 3, 4],
    rows: scenarios.slice(0, MOST_ROWS).map(({ name, probability, objective, investment, operation }) => {
      return [
        name,
        formatPercent(probability),
        ...[objective, investment, operation].map((value) => shown(value, scale, 6)),
      ];
    }),
  };
  const section = { title: 'Scenarios', parts: [...scenarioFigures(title, scenarios, ladder), table] };
  return { ...findings, sections: [...findings.sections, section] };
}

function withReason(findings: Findings, reason: Section[]): Findings {
  return { ...findings, sections: [...findings.sections, ...reason] };
}

function scopeOf({ uncertainty }: { uncertainty?: Uncertainty }): string {
  return uncertainty ? SCOPES[uncertainty] : '';
}

export function vssFindings(study: VssStudy, ladder: Ladder): Findings {
  const found = {
    title: `Value of the stochastic solution${scopeOf(study)}`,
    difference: termOf(study, 'vss'),
    terms: [termOf(study, 'ev'), termOf(study, 'eev'), termOf(study, 'sp')],
    sign: study.sign,
    percent: study.vssPercentOfSp,
    conclusions: {
      positive: 'Planning for uncertainty does better than planning for expected values.',
      zero: 'Planning for expected values does as well as planning for uncertainty.',
    },
  };
  return withReason(
    differenceFindings(found, ladder),
    reasonSections('VSS', 'the expected-value plan', ladder, study.parts),
  );
}

export function rhvssFindings(study: RhvssStudy, ladder: Ladder): Findings {
  const found = {
    title: 'Value of the stochastic solution over a rolling horizon',
    difference: termOf(study, 'rhvss'),
    terms: [termOf(study, 'erhev'), termOf(study, 'sp')],
    sign: study.sign,
    percent: study.rhvssPercentOfSp,
    conclusions: {
      positive: 'Planning for uncertainty does better than planning anew, for expected values, at each branching.',
      zero: 'Planning anew, for expected values, at each branching does as well as planning for uncertainty.',
    },
  };
  return withScenarios(
    withReason(differenceFindings(found, ladder), reasonSections('RHVSS', 'the rolling horizon', ladder, study.parts)),
    'The rolling horizon in each scenario',
    study.scenarios,
    ladder,
  );
}

export function evpiFindings(study: EvpiStudy, ladder: Ladder): Findings {
  const found = {
    title: `Expected value of perfect information${scopeOf(study)}`,
    difference: termOf(study, 'evpi'),
    terms: [termOf(study, 'ws'), termOf(study, 'sp')],
    sign: study.sign,
    percent: study.evpiPercentOfSp,
    conclusions: {
      positive: 'Knowing the future would give better plans.',
      zero: 'Knowing the future would gain nothing.',
    },
  };
  return withScenarios(differenceFindings(found, ladder), 'Each scenario’s own optimum', study.scenarios, ladder);
}
