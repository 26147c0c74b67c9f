import { buildModel, type ResolvedCase } from '@centrecut/energy';
import { leavesOf } from '@centrecut/scenarios';
import {
  atMost,
  difference,
  expectation,
  figureOf,
  intervalOf,
  percentOf,
  signNotes,
  UNKNOWN,
  type Cost,
  type Sense,
} from './cost.ts';
import { weathersOf, withForesight } from './foresight.ts';
import { branches, hasShortTermUncertainty, onExpectedPath } from './related-cases.ts';
import type { Answer, Runner } from './runner.ts';
import { solveSingleScenarios, type Foreseen } from './single-scenarios.ts';
import { costSplit, effortOf, investmentOf, solveCase } from './solve-case.ts';
import type { EvpiStudy, Uncertainty } from './study.ts';
import { sampleNotes, type Findings, type SmpsSubject } from './subject.ts';
import { nothingUncertain } from './vss.ts';

const SP_LABEL = 'SP, the stochastic program';
const RISK_NOTE = 'Foresight leaves no risk to be averse to, so EVPI includes the risk premium.';

function findings(scenarios: Foreseen[], input: Answer, sense: Sense, notes: string[]): Findings<EvpiStudy> {
  const sp = input.cost;
  const mean = (): Cost => (scenarios.length === 0 ? UNKNOWN : atMost(expectation(scenarios), sp));
  const ws = scenarios.length === 1 && scenarios[0].cost === sp ? sp : mean();
  const evpi = difference(sp, ws);
  const unbounded = evpi.sign === 'infinite' ? ['Some scenario by itself is unbounded, so EVPI is infinite.'] : [];
  return {
    study: 'evpi',
    ws: figureOf(ws, sense),
    sp: figureOf(sp, sense),
    evpi: evpi.value,
    evpiPercentOfSp: percentOf(evpi.value, sp),
    intervals: { ws: intervalOf(ws, sense), sp: intervalOf(sp, sense), evpi: evpi.interval },
    sign: evpi.sign,
    scenarios: scenarios.map((scenario) => {
      const { name, probability, cost } = scenario;
      return {
        name,
        probability,
        ...costSplit(scenario),
        objective: figureOf(cost, sense),
        interval: intervalOf(cost, sense),
      };
    }),
    notes: [...unbounded, ...signNotes('EVPI', evpi), ...notes],
    input,
  };
}

/** One long-term scenario with its weather foreseen too: a solve for each weather, or one for all where they are tied. */
async function foreseeWeather(runner: Runner, path: ResolvedCase, prefix: string, tied: boolean): Promise<Foreseen[]> {
  const weathers = weathersOf(path.shortTerm);
  const groups = tied ? [weathers] : weathers.map((weather) => [weather]);
  const effort = effortOf(path) / groups.length;
  runner.expect(effort, groups.length);
  let model: ReturnType<typeof buildModel> | undefined;
  let left = groups.length;
  const solves = groups.map(async (group): Promise<Foreseen> => {
    const name = `${prefix}${tied ? 'every short-term scenario' : `short-term scenario ${group[0].name}`}`;
    const { cost, investment } = await runner.run({ label: `${name} foreseen`, effort }, async (solve) => {
      const program = withForesight((model ??= buildModel(path)), group);
      if (--left === 0) model = undefined;
      const answer = await solve(program);
      return { ...answer, investment: answer.plan && investmentOf(program, answer.plan) };
    });
    return { name, probability: tied ? 1 : group[0].probability, cost, investment };
  });
  return Promise.all(solves);
}

/** By default the long-term tree is foreseen; where there is none, the short-term scenarios are. */
export async function evpiOfCase(
  runner: Runner,
  given: ResolvedCase,
  asked?: Uncertainty,
): Promise<Findings<EvpiStudy>> {
  const uncertainty = asked ?? (branches(given.tree) || !hasShortTermUncertainty(given) ? 'long' : 'short');
  const resolved = uncertainty === 'short' ? onExpectedPath(given) : given;
  const weather = uncertainty !== 'long' && hasShortTermUncertainty(resolved);
  const { tree } = resolved;
  runner.expect(effortOf(resolved));
  const stochastic = solveCase(runner, { label: SP_LABEL, resolved });
  if (!weather && !branches(tree)) {
    const sp = await stochastic;
    const only = {
      name: tree.nodes[tree.nodes.length - 1].name,
      probability: 1,
      cost: sp.cost,
      investment: sp.investment,
    };
    return { ...findings([only], sp, 1, [nothingUncertain(uncertainty)]), uncertainty };
  }

  const neutral = { ...resolved, case: { ...resolved.case, risk: undefined } };
  const tied = weather && (resolved.case.energyLimits ?? []).some(({ onAverage }) => onAverage);
  const foreseen = leavesOf(tree).map(async (leaf): Promise<Foreseen[]> => {
    const { probability, branch } = tree.nodes[leaf];
    const name = branch || tree.nodes[leaf].name;
    if (weather) {
      const own = await foreseeWeather(runner, onExpectedPath(neutral, leaf), branches(tree) ? `${name}, ` : '', tied);
      return own.map((scenario) => ({ ...scenario, probability: probability * scenario.probability }));
    }
    const path = onExpectedPath(resolved, leaf);
    runner.expect(effortOf(path));
    const { cost, investment } = await solveCase(runner, { label: `${name} foreseen`, resolved: path });
    return [{ name, probability, cost, investment }];
  });
  const [sp, scenarios] = await Promise.all([stochastic, Promise.all(foreseen)]);
  const notes = [
    ...(weather ? ['With foresight, each short-term scenario is taken to recur in every period.'] : []),
    ...(weather && resolved.case.risk?.weight ? [RISK_NOTE] : []),
  ];
  return { ...findings(scenarios.flat(), sp, 1, notes), uncertainty };
}

export async function evpiOfSmps(runner: Runner, subject: SmpsSubject): Promise<Findings<EvpiStudy>> {
  const { program } = subject;
  const effort = 10 * program.blocks.length;
  runner.expect(effort);
  const [sp, scenarios] = await Promise.all([
    runner.run({ label: SP_LABEL, effort }, (solve) => solve(program)),
    solveSingleScenarios(runner, subject),
  ]);
  const notes = [...(program.master.budget.includes(1) ? [RISK_NOTE] : []), ...sampleNotes(subject)];
  return findings(scenarios, sp, program.objectiveScale > 0 ? 1 : -1, notes);
}
