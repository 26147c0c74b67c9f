import type { BranchBuild, ComparedPlan, CompareStudy, PeriodBuild } from '@centrecut/analysis';
import { add, type Amounts } from '../amounts.ts';
import type { Figure } from '../chart.ts';
import type { Caption } from '../content.ts';
import { Palette } from '../palette.ts';
import { stackFigure, type Stacks } from '../stacks.ts';
import type { Ladder } from '../units.ts';
import { branchWords, capitalised, spokenApart } from '../words.ts';
import { provenFigure, provenTable, termTile, type Findings } from './difference.ts';
import { familiesOf, groupName, type Family } from './groups.ts';

const MOST_TILES = 4;
/** With more nodes than this, one period is shown at a time. */
const MOST_SIDE_BY_SIDE = 40;

type Of<Build> = Build & { plan: string };

function stackOf(rows: PeriodBuild[], field: 'amount' | 'difference'): Amounts {
  const stack: Amounts = new Map();
  for (const row of rows) add(stack, groupName(row), row[field]);
  return stack;
}

/** One figure over all families, each in its own unit. */
function familyFigure<Row extends PeriodBuild>(
  caption: Caption,
  style: { axis: string; selectors: string[]; palette: Palette; quantity?: string },
  rows: Row[],
  viewsOf: (family: Family<Row>) => Stacks[],
): Figure[] {
  const views = familiesOf(rows).flatMap((family) => {
    const stacks = viewsOf(family).map((one) => ({ ...one, choice: [family.label, ...one.choice] }));
    return stackFigure(caption, { ...family, ...style }, [], stacks).flatMap((figure) => figure.views);
  });
  return views.length > 0 ? [{ ...caption, selectors: ['Of', ...style.selectors], views }] : [];
}

function periodViews(rows: Of<PeriodBuild>[], plans: ComparedPlan[], periods: number[]): Stacks[] {
  const years = periods.filter((period) => rows.some(({ year }) => year === period));
  return plans.map(({ label }) => ({
    choice: [label],
    categories: years.map(String),
    columns: years.map((year) =>
      stackOf(
        rows.filter((row) => row.plan === label && row.year === year),
        'difference',
      ),
    ),
  }));
}

function branchViews(rows: Of<BranchBuild>[], plans: ComparedPlan[]): Stacks[] {
  return plans.flatMap(({ label }) => {
    const byNode = new Map<string, BranchBuild[]>();
    for (const row of rows.filter(({ plan }) => plan === label))
      byNode.set(row.node, [...(byNode.get(row.node) ?? []), row]);
    const nodes = [...byNode.values()].sort(([a], [b]) => a.year - b.year);
    const view = (period: string, own: BranchBuild[][]): Stacks => ({
      choice: [label, period],
      categories: own.map(([{ branch }]) => branchWords(branch) || 'all'),
      bands: { axis: 'Year', labels: own.map(([{ year }]) => String(year)) },
      columns: own.map((builds) => stackOf(builds, 'difference')),
    });
    if (nodes.length <= MOST_SIDE_BY_SIDE) return nodes.length > 0 ? [view('All', nodes)] : [];
    const years = new Set(nodes.map(([{ year }]) => year));
    return [...years].map((period) =>
      view(
        String(period),
        nodes.filter(([{ year }]) => year === period),
      ),
    );
  });
}

function buildFigures({ plans, periods }: CompareStudy): Figure[] {
  const byPeriod = plans.flatMap(({ label, byPeriod: rows }) => rows.map((row) => ({ ...row, plan: label })));
  const byBranch = plans.flatMap(({ label, byBranch: rows }) => rows.map((row) => ({ ...row, plan: label })));
  const palette = new Palette(byPeriod.map(groupName));
  const made = plans.filter(({ byPeriod: rows }) => rows.length > 0);
  const others = made.filter(({ approach }) => approach !== 'deterministic');
  const difference = { palette, quantity: 'Difference' };
  const note = 'Above zero: more than the deterministic plan builds. Below: less.';
  return [
    ...familyFigure(
      { id: 'totals', title: 'What each plan builds', note: 'The expected amount, over all periods.' },
      { axis: 'Plan', selectors: [], palette },
      byPeriod,
      ({ rows }) => {
        const columns = made.map(({ label }) =>
          stackOf(
            rows.filter(({ plan }) => plan === label),
            'amount',
          ),
        );
        return [{ choice: [], categories: made.map(({ label }) => label), columns }];
      },
    ),
    ...familyFigure(
      { id: 'periods', title: 'Difference from the deterministic plan, by period', note },
      { axis: 'Year', selectors: ['Plan'], ...difference },
      byPeriod,
      ({ rows }) => periodViews(rows, others, periods),
    ),
    ...familyFigure(
      {
        id: 'branches',
        title: 'Difference from the deterministic plan, by branch',
        note: `${note} Left out: nodes where neither builds.`,
      },
      { axis: 'Branch', selectors: ['Plan', 'Year'], ...difference },
      byBranch,
      ({ rows }) => branchViews(rows, others),
    ),
  ];
}

function less(a: number | null, b: number | null): number | null {
  return a === null || b === null ? null : a - b;
}

/** A plan's stored label names its parameters by their keys. */
function withSpokenLabels(study: CompareStudy): CompareStudy {
  const keys = [...new Set(study.plans.flatMap(({ parameters }) => parameters))];
  const words = spokenApart(keys);
  const labelOf = ({ approach, parameters }: ComparedPlan): string => {
    const name = capitalised(approach.replace('-', ' '));
    if (parameters.length > 2 && parameters.length === keys.length) return `${name}: all ${keys.length} parameters`;
    return parameters.length > 0 ? `${name}: ${parameters.map((key) => words[keys.indexOf(key)]).join(' + ')}` : name;
  };
  return { ...study, plans: study.plans.map((plan) => ({ ...plan, label: labelOf(plan) })) };
}

export function compareFindings(stored: CompareStudy, ladder: Ladder): Findings {
  const study = withSpokenLabels(stored);
  const costs = study.plans.map(({ label, objective, interval }) => ({ name: label, value: objective, interval }));
  const [base, ...others] = costs;
  const differences = others.map(({ name, value, interval: { lower, upper } }) => ({
    name,
    value: less(value, base.value),
    interval: { lower: less(lower, base.interval.upper), upper: less(upper, base.interval.lower) },
  }));
  const note = 'Each plan is costed on its own tree. The whisker is the interval that the solves’ bounds prove.';
  const caption = { id: 'cost-differences', title: 'Expected cost, less the deterministic plan’s', note };
  const drawn = differences.some(({ value }) => value !== null);
  const headline = costs.length > MOST_TILES ? [base, ...others.slice(-2)] : costs;
  return {
    kicker: 'Deterministic, stochastic and rolling-horizon plans compared',
    tiles: headline.map((cost) => termTile({ ...cost, meaning: 'expected cost, on its own tree' }, ladder)),
    sections: [
      { title: 'Builds', parts: buildFigures(study) },
      {
        title: 'Costs',
        parts: [
          ...(drawn ? [provenFigure(caption, 'Plan', 'Difference', ladder, differences)] : []),
          provenTable('Expected cost of each plan', 'Plan', ladder, costs),
        ],
      },
    ],
  };
}
