import type { ResolvedCase } from '@centrecut/energy';
import { atMost, difference, figureOf, intervalOf, percentOf, signNotes, sumOf } from './cost.ts';
import { describeInfeasibility } from './infeasibility.ts';
import { expectedBreakdown, partsOfDifference, sheddingNotes } from './reason.ts';
import { branches, onExpectedPath } from './related-cases.ts';
import { expectRollingHorizon, rollingHorizon } from './rolling-horizon.ts';
import type { Runner } from './runner.ts';
import { costSplit, effortOf, solveCase } from './solve-case.ts';
import type { RhvssStudy } from './study.ts';
import type { Findings } from './subject.ts';
import { nothingUncertain } from './vss.ts';

export async function rhvssOfCase(runner: Runner, resolved: ResolvedCase): Promise<Findings<RhvssStudy>> {
  const uncertain = branches(resolved.tree);
  const path = onExpectedPath(resolved);
  runner.expect(effortOf(path));
  expectRollingHorizon(runner, resolved);
  if (uncertain) runner.expect(effortOf(resolved));

  const label = 'rolling horizon';
  const first = solveCase(runner, {
    label: `${label} from the root`,
    resolved: path,
    keepHints: uncertain,
    explained: true,
  });
  const [rolling, input] = await Promise.all([
    first.then((answer) => rollingHorizon(runner, resolved, answer, label)),
    uncertain
      ? first.then((after) =>
          solveCase(runner, { label: 'SP, the stochastic program', resolved, after, explained: true }),
        )
      : first,
  ]);
  const { scenarios, infeasible } = rolling;
  const erhev = uncertain ? rolling.cost : input.cost;
  const investment = sumOf(scenarios, (scenario) => scenario.probability * (scenario.investment ?? NaN));
  const rollingSplit = costSplit({ cost: erhev, investment });
  const sp = atMost(input.cost, erhev);
  const rhvss = difference(erhev, sp);
  const [simple, stochastic] = rhvss.value ? [expectedBreakdown(scenarios), input.breakdown] : [];
  return {
    study: 'rhvss',
    erhev: figureOf(erhev),
    sp: figureOf(sp),
    rhvss: rhvss.value,
    rhvssPercentOfErhev: percentOf(rhvss.value, erhev),
    rhvssPercentOfSp: percentOf(rhvss.value, sp),
    intervals: { erhev: intervalOf(erhev), sp: intervalOf(sp), rhvss: rhvss.interval },
    sign: rhvss.sign,
    scenarios: scenarios.map((scenario) => {
      const { name, probability, cost } = scenario;
      return { name, probability, ...costSplit(scenario), interval: intervalOf(cost) };
    }),
    rollingHorizon: rollingSplit,
    stochastic: sp === input.cost ? costSplit(input) : rollingSplit,
    parts: partsOfDifference(simple, stochastic),
    infeasible,
    notes: [
      ...(uncertain ? [] : [nothingUncertain('long')]),
      ...(infeasible ? [describeInfeasibility('The rolling horizon', infeasible)] : []),
      ...(rhvss.sign === 'positive' ? sheddingNotes('RHVSS', 'the rolling horizon', simple, stochastic) : []),
      ...signNotes('RHVSS', rhvss),
    ],
    input,
  };
}
