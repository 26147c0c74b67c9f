import { dot, type Iteration, type Outcome, type Status } from '@centrecut/program';
import type { XpansionStudy } from './read-xpansion.ts';

type Json = Record<string, unknown>;

/** Xpansion writes this where a candidate has no bound. */
const NO_BOUND = 1e20;

const ENDINGS: Record<Status, Json> = {
  optimal: { problem_status: 'OPTIMAL', stopping_criterion: 'relative gap' },
  'time-limit': { problem_status: 'limit reached', stopping_criterion: 'timelimit' },
  'iteration-limit': { problem_status: 'limit reached', stopping_criterion: 'maximum iterations' },
  cancelled: { problem_status: 'limit reached', stopping_criterion: 'cancelled' },
  infeasible: { problem_status: 'ERROR' },
  unbounded: { problem_status: 'ERROR' },
};

/** In local time, as 31-05-2022 15:16:16. */
function timestamp(time: Date): string {
  const two = (numbers: number[]): string[] => numbers.map((number) => String(number).padStart(2, '0'));
  const date = two([time.getDate(), time.getMonth() + 1, time.getFullYear()]).join('-');
  return `${date} ${two([time.getHours(), time.getMinutes(), time.getSeconds()]).join(':')}`;
}

function gaps(lower: number | null, upper: number | null, gap: number | null): Json {
  const known = lower !== null && upper !== null;
  return { lb: lower, ub: upper, optimality_gap: known ? upper - lower : null, relative_gap: gap };
}

function costs({ investment }: XpansionStudy, { plan, result: { objective } }: Outcome): Json {
  if (!plan || objective === null) return {};
  const invested = investment.offset + dot(investment.cost, plan);
  return { investment_cost: invested, operational_cost: objective - invested, overall_cost: objective };
}

function iterationOf({ lower, upper, gap, master, centre, blocks, blockSolves }: Iteration): Json {
  return {
    ...gaps(lower, upper, gap),
    best_ub: upper,
    master_duration: master + centre,
    subproblem_duration: blocks,
    cumulative_number_of_subproblem_resolutions: blockSolves,
  };
}

/** The text of the `out.json` that Antares-Xpansion's users read. */
export function xpansionOutput(study: XpansionStudy, outcome: Outcome, end: Date = new Date()): string {
  const { result, history, plan } = outcome;
  const { status, objective, bound, gap } = result;
  const [lower, upper] = study.maximise ? [objective, bound] : [bound, objective];
  const candidates = (plan ? study.candidates : []).map(({ name, column, min, max }) => ({
    name,
    invest: plan?.[column],
    min: Math.max(min, -NO_BOUND),
    max: Math.min(max, NO_BOUND),
  }));
  // Only the best plan is kept, so only the iterations that end with it can show one.
  const holdsBest = (line: Iteration): boolean =>
    objective !== null && (study.maximise ? line.lower : line.upper) === objective;
  const best = history.find(holdsBest) ?? history.at(-1);
  const iterations = history.map((line) => {
    const shown = line === best || holdsBest(line);
    return [
      line.iteration,
      { ...iterationOf(line), ...(shown && costs(study, outcome)), candidates: shown ? candidates : [] },
    ];
  });
  const failed = status === 'infeasible' || status === 'unbounded';
  const error = {
    problem_name: study.masterName,
    problem_path: study.masterFile,
    problem_status: status.toUpperCase(),
  };
  const output = {
    antares: { version: 'unknown' },
    antares_xpansion: { version: 'unknown' },
    begin: timestamp(new Date(end.getTime() - 1000 * result.seconds.total)),
    end: timestamp(end),
    run_duration: result.seconds.total,
    nbWeeks: study.subproblems + 1,
    options: { LOG_LEVEL: study.logLevel, MASTER_NAME: study.masterName, SOLVER_NAME: 'HIGHS' },
    iterations: Object.fromEntries(iterations) as Json,
    solution: {
      ...ENDINGS[status],
      ...costs(study, outcome),
      ...gaps(lower, upper, gap),
      iteration: best?.iteration ?? 0,
      values: Object.fromEntries(candidates.map(({ name, invest }) => [name, invest])),
    },
    ...(failed && { ERROR: { ...error, diagnosis: result.diagnosis } }),
  };
  return `${JSON.stringify(output, undefined, 2)}\n`;
}
