import { assumptionsOf } from '@centrecut/energy';
import { InputError, type Status } from '@centrecut/program';
import { compareOfCase } from './compare.ts';
import { evpiOfCase, evpiOfSmps } from './evpi.ts';
import { rhvssOfCase } from './rhvss.ts';
import { Runner, type RunContext } from './runner.ts';
import { stabilityOfCase } from './stability.ts';
import { STUDY_FORMAT_VERSION, type Study, type StudyKind } from './study.ts';
import type { StudyOptions } from './study-options.ts';
import type { Findings, Subject } from './subject.ts';
import { vssOfCase, vssOfSmps } from './vss.ts';

export type StudyOf<Kind extends StudyKind> = Extract<Study, { study: Kind }>;

const STOPS: Partial<Record<Status, string>> = {
  cancelled: 'The study was interrupted, so figures are missing or rough.',
  'time-limit': 'The study stopped at its time limit, so figures are missing or rough.',
  'iteration-limit': 'Some solves stopped short of their gap. The intervals still hold.',
};

function find(kind: StudyKind, subject: Subject, options: StudyOptions, runner: Runner): Promise<Findings<Study>> {
  if ('stochastic' in subject) {
    if (options.uncertainty !== undefined && options.uncertainty !== 'both') {
      throw new InputError('An SMPS problem has no short and long term: leave out --uncertainty.');
    }
    if (kind === 'vss') return vssOfSmps(runner, subject);
    if (kind === 'evpi') return evpiOfSmps(runner, subject);
    throw new InputError(`The ${kind} study needs a case or an EMPIRE dataset. An SMPS problem has vss and evpi.`);
  }
  const { resolved } = subject;
  const studies: Record<StudyKind, () => Promise<Findings<Study>>> = {
    vss: () => vssOfCase(runner, resolved, options.uncertainty ?? 'both'),
    rhvss: () => rhvssOfCase(runner, resolved),
    evpi: () => evpiOfCase(runner, resolved, options.uncertainty),
    stability: () => stabilityOfCase(runner, resolved, options),
    compare: () => compareOfCase(runner, resolved, options),
  };
  return studies[kind]();
}

function about(subject: Subject): Pick<Study, 'name' | 'currency' | 'sense'> {
  if ('stochastic' in subject) {
    return { name: subject.program.name, sense: subject.program.objectiveScale > 0 ? 'minimise' : 'maximise' };
  }
  const { name, currency = 'EUR' } = subject.resolved.case;
  return { name, currency, sense: 'minimise' };
}

/** Runs one study over any way of solving. Stopping it gives what it has found so far. */
export async function runStudy<Kind extends StudyKind>(
  kind: Kind,
  subject: Subject,
  options: StudyOptions,
  context: RunContext,
): Promise<StudyOf<Kind>> {
  const runner = new Runner(context);
  try {
    const { study, input, notes, ...figures } = await find(kind, subject, options, runner);
    const hopeless = input.status === 'infeasible' || input.status === 'unbounded';
    const status = hopeless ? input.status : (runner.stopped ?? 'optimal');
    if (!runner.stopped) await context.saved?.markComplete();
    const said = hopeless
      ? [`The problem itself is ${status}. ${input.diagnosis ?? ''}`.trim()]
      : [STOPS[status] ?? [], notes].flat();
    const { finished: solves, resumed: resumedSolves, seconds } = runner.tally;
    const head = { formatVersion: STUDY_FORMAT_VERSION, study, ...about(subject), status };
    const assumptions = 'resolved' in subject ? assumptionsOf(subject.resolved) : undefined;
    return { ...head, ...figures, notes: said, solves, resumedSolves, seconds, assumptions } as StudyOf<Kind>;
  } finally {
    await runner.close();
  }
}
