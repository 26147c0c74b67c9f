import type { ResolvedCase } from '@centrecut/energy';
import { InputError } from '@centrecut/program';
import { marginalTree, type Tree } from '@centrecut/scenarios';
import { didYouMean } from '@centrecut/tables';
import { BuildTotals, NOTHING_BUILT } from './build-totals.ts';
import { figureOf, intervalOf, type Cost } from './cost.ts';
import { describeInfeasibility } from './infeasibility.ts';
import { onExpectedPath } from './related-cases.ts';
import { expectRollingHorizon, rollingHorizon } from './rolling-horizon.ts';
import type { Answer, Runner } from './runner.ts';
import { effortOf, solveCase, type CaseAnswer, type Decisions } from './solve-case.ts';
import type { ComparedPlan, CompareStudy, PeriodBuild } from './study.ts';
import type { Findings } from './subject.ts';

export interface CompareOptions {
  /** Sets of parameters that are uncertain together. @defaultValue each uncertain parameter alone, then all of them */
  parameters?: string[][];
}

interface Plan extends Pick<ComparedPlan, 'approach' | 'parameters' | 'infeasible'> {
  tree: Tree;
  cost: Cost;
  builds?: Decisions['builds'];
  answer?: Answer;
}

function uncertainParameters({ parameters, nodes }: Tree): string[] {
  const firstOfPeriod = new Map(nodes.toReversed().map((node) => [node.period, node]));
  return parameters.filter((_, k) =>
    nodes.some(({ period, values }) => values[k] !== firstOfPeriod.get(period)?.values[k]),
  );
}

function parameterSets(tree: Tree, chosen?: string[][]): string[][] {
  const uncertain = uncertainParameters(tree);
  const unknown = chosen?.flat().find((name) => !uncertain.includes(name));
  if (unknown !== undefined) {
    throw new InputError(`"${unknown}" is not an uncertain parameter of this case.${didYouMean(unknown, uncertain)}`);
  }
  const sets = chosen ?? [...uncertain.map((name) => [name]), uncertain];
  const ordered = sets.map((set) => uncertain.filter((name) => set.includes(name))).filter(({ length }) => length > 0);
  return [...new Map(ordered.map((set) => [JSON.stringify(set), set])).values()];
}

function labelOf({ approach, parameters }: Pick<Plan, 'approach' | 'parameters'>): string {
  return parameters.length > 0 ? `${approach.replace('-', ' ')}: ${parameters.join(' + ')}` : approach;
}

function plansFor(
  runner: Runner,
  given: ResolvedCase,
  parameters: string[],
  first: Promise<CaseAnswer>,
): Promise<Plan>[] {
  const all = parameters.length === uncertainParameters(given.tree).length;
  const tree = all ? given.tree : marginalTree(given.tree, parameters);
  const resolved = { ...given, tree };
  runner.expect(effortOf(resolved));
  expectRollingHorizon(runner, resolved);
  const stochastic = { approach: 'stochastic', parameters, tree } as const;
  const rolling = { ...stochastic, approach: 'rolling-horizon' } as const;
  return [
    first.then(async (after) => {
      const { status, cost, diagnosis, decisions } = await solveCase(runner, {
        label: labelOf(stochastic),
        resolved,
        after,
      });
      return { ...stochastic, cost, builds: decisions?.builds, answer: { status, cost, diagnosis } };
    }),
    first.then(async (answer) => ({
      ...rolling,
      ...(await rollingHorizon(runner, resolved, answer, labelOf(rolling))),
    })),
  ];
}

/** `baseline` is the deterministic plan's amounts, by period and group. */
function compared(plan: Plan, totals: BuildTotals, baseline: number[][]): ComparedPlan {
  const { approach, parameters, infeasible, tree, cost, builds = [] } = plan;
  const rows = (amounts: number[], period: number): PeriodBuild[] =>
    totals.groups.flatMap((about, group) => {
      const [amount, base] = [amounts[group], baseline[period][group]];
      return Math.max(amount, base) > NOTHING_BUILT
        ? [{ year: tree.years[period], ...about, amount, difference: amount - base }]
        : [];
    });
  const byBranch = totals.byNode(builds).flatMap((amounts, index) => {
    const { name: node, branch, probability, period } = tree.nodes[index];
    return rows(amounts, period).map((row) => ({ node, branch, probability, ...row }));
  });
  const byPeriod = plan.builds ? totals.byPeriod(tree, builds).flatMap(rows) : [];
  const figure = { objective: figureOf(cost), interval: intervalOf(cost) };
  return { label: labelOf(plan), approach, parameters, ...figure, byPeriod, byBranch, infeasible };
}

function notesOn(plans: Plan[]): string[] {
  const inexact = plans.some(({ cost: { lower, upper } }) => upper - lower > 1e-6 * Math.abs(upper));
  return [
    ...(plans.length === 1 ? ['The case has no uncertain parameter, so there is only the deterministic plan.'] : []),
    ...plans.flatMap((plan) =>
      plan.infeasible ? [describeInfeasibility(`The ${labelOf(plan)}`, plan.infeasible)] : [],
    ),
    ...(inexact
      ? [
          'Plans that cost the same to within the gap can differ in what they build. A smaller --gap tells which differences last.',
        ]
      : []),
  ];
}

export async function compareOfCase(
  runner: Runner,
  resolved: ResolvedCase,
  options: CompareOptions,
): Promise<Findings<CompareStudy>> {
  const sets = parameterSets(resolved.tree, options.parameters);
  const path = onExpectedPath(resolved);
  runner.expect(effortOf(path));
  const solving = solveCase(runner, { label: 'deterministic', resolved: path, keepHints: sets.length > 0 });
  const [first, ...others] = await Promise.all([
    solving,
    ...sets.flatMap((set) => plansFor(runner, resolved, set, solving)),
  ] as const);
  const builds = first.decisions?.builds;
  const plans: Plan[] = [
    { approach: 'deterministic', parameters: [], tree: path.tree, cost: first.cost, builds },
    ...others,
  ];
  const totals = new BuildTotals(plans.map((plan) => plan.builds ?? []));
  const baseline = totals.byPeriod(path.tree, builds ?? []);
  const hopeless = others.find(({ answer }) => answer?.status === 'infeasible' || answer?.status === 'unbounded');
  return {
    study: 'compare',
    periods: resolved.tree.years,
    plans: plans.map((plan) => compared(plan, totals, baseline)),
    notes: notesOn(plans),
    input: hopeless?.answer ?? first,
  };
}
