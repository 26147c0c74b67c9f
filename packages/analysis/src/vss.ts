import type { ResolvedCase } from '@centrecut/energy';
import { atMost, difference, figureOf, intervalOf, percentOf, signNotes, type Sense } from './cost.ts';
import { firstStage, withFixed } from './fix-plan.ts';
import { describeInfeasibility, failingBlocks, failingNodes } from './infeasibility.ts';
import { partsOfDifference, sheddingNotes } from './reason.ts';
import { onExpectedPath, withMeanScenario } from './related-cases.ts';
import { UNSOLVED, type Answer, type Runner } from './runner.ts';
import { effortOf, sharedModel, solveCase } from './solve-case.ts';
import type { Infeasibility, Uncertainty, VssStudy } from './study.ts';
import { sampleNotes, type Findings, type SmpsSubject } from './subject.ts';

interface Solves extends Record<'ev' | 'eev' | 'sp', Answer> {
  infeasible?: Infeasibility;
}

const LABELS = {
  ev: 'EV, the expected-value problem',
  eev: 'EEV, its plan under uncertainty',
  sp: 'SP, the stochastic program',
};

export function nothingUncertain(uncertainty: Uncertainty): string {
  const what = {
    short: 'only one short-term scenario',
    long: 'no long-term tree that branches',
    both: 'nothing uncertain',
  };
  return `The case has ${what[uncertainty]}, so the figures coincide.`;
}

function findings({ ev, eev, sp: input, infeasible }: Solves, sense: Sense, notes: string[]): Findings<VssStudy> {
  const sp = atMost(input.cost, eev.cost);
  const vss = difference(eev.cost, sp);
  const [simple, stochastic] = vss.value ? [eev.breakdown, input.breakdown] : [];
  const planless = ev.status === 'infeasible' || ev.status === 'unbounded';
  return {
    study: 'vss',
    ev: figureOf(ev.cost, sense),
    eev: figureOf(eev.cost, sense),
    sp: figureOf(sp, sense),
    vss: vss.value,
    vssPercentOfEev: percentOf(vss.value, eev.cost),
    vssPercentOfSp: percentOf(vss.value, sp),
    intervals: {
      ev: intervalOf(ev.cost, sense),
      eev: intervalOf(eev.cost, sense),
      sp: intervalOf(sp, sense),
      vss: vss.interval,
    },
    sign: vss.sign,
    parts: partsOfDifference(simple, stochastic),
    infeasible,
    notes: [
      ...(planless
        ? [`The expected-value problem is ${ev.status}, so it has no plan to try. ${ev.diagnosis ?? ''}`.trim()]
        : []),
      ...(infeasible ? [describeInfeasibility('The expected-value plan', infeasible)] : []),
      ...(vss.sign === 'positive' ? sheddingNotes('VSS', 'the expected-value plan', simple, stochastic) : []),
      ...signNotes('VSS', vss),
      ...notes,
    ],
    input,
  };
}

/** `short` is studied on the expected long-term path, and `long` keeps the short-term scenarios in all three solves. */
export async function vssOfCase(
  runner: Runner,
  given: ResolvedCase,
  uncertainty: Uncertainty,
): Promise<Findings<VssStudy>> {
  const path = onExpectedPath(given);
  const resolved = uncertainty === 'short' ? path : given;
  const expected = uncertainty === 'long' ? path : withMeanScenario(path);
  runner.expect(effortOf(resolved));
  if (expected === resolved) {
    const sp = await solveCase(runner, { label: LABELS.sp, resolved });
    return { ...findings({ ev: sp, eev: sp, sp }, 1, [nothingUncertain(uncertainty)]), uncertainty };
  }
  runner.expect(effortOf(expected));
  runner.expect(effortOf(resolved, { fixed: true }));
  const model = sharedModel(resolved);
  const ev = await solveCase(runner, { label: LABELS.ev, resolved: expected, keepHints: true });
  const commitment = ev.decisions && { decisions: ev.decisions };
  const eev = commitment
    ? await solveCase(runner, {
        label: LABELS.eev,
        resolved,
        model,
        commitment,
        after: ev,
        keepHints: true,
        explained: true,
      })
    : UNSOLVED;
  const infeasible =
    commitment && eev.status === 'infeasible' ? await failingNodes(runner, resolved, commitment, eev) : undefined;
  const sp = await solveCase(runner, { label: LABELS.sp, resolved, model, after: eev, explained: true });
  return { ...findings({ ev, eev, sp, infeasible }, 1, []), uncertainty };
}

export async function vssOfSmps(runner: Runner, subject: SmpsSubject): Promise<Findings<VssStudy>> {
  const { stochastic, program } = subject;
  const efforts = { ev: 1, eev: program.blocks.length, sp: 20 * program.blocks.length };
  for (const effort of Object.values(efforts)) runner.expect(effort);
  const task = (key: keyof typeof LABELS): { label: string; effort: number } => ({
    label: LABELS[key],
    effort: efforts[key],
  });

  const ev = await runner.run(task('ev'), (solve) => solve(stochastic.expectedValueProgram()));
  const fixed = ev.plan && (await withFixed(program, firstStage(program, ev.plan)));
  const eev = fixed ? await runner.run({ ...task('eev'), keepHints: true }, (solve) => solve(fixed)) : UNSOLVED;
  const infeasible = fixed && eev.status === 'infeasible' ? await failingBlocks(runner, fixed, eev) : undefined;
  const sp = await runner.run({ ...task('sp'), after: eev }, (solve) => solve(program));
  const stages =
    stochastic.stageCount > 2 ? ['EEV fixes the first stage alone: later stages adapt to what is learnt.'] : [];
  return findings({ ev, eev, sp, infeasible }, program.objectiveScale > 0 ? 1 : -1, [
    ...stages,
    ...sampleNotes(subject),
  ]);
}
