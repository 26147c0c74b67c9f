import type { LpModel, LpOptions, LpStatus, RunLimits } from './model.ts';

const USUAL: LpOptions = { presolve: 'choose', solver: 'choose', simplex_strategy: 1 };
const PRIMAL_SIMPLEX = 4;

/** Cold starts, by ever more different methods. Presolve cannot always tell infeasible from unbounded. */
const RETRIES: LpOptions[] = [
  { presolve: 'off' },
  { presolve: 'off', simplex_strategy: PRIMAL_SIMPLEX },
  { solver: 'ipm' },
];

/** Runs an LP as it stands and, where that proves nothing, again from cold. */
export function runWithRetries(model: LpModel, limits?: RunLimits): LpStatus {
  let status = model.run(limits);
  for (const options of RETRIES) {
    if (status !== 'failed' && status !== 'unbounded-or-infeasible') break;
    model.forget();
    model.setOptions(options);
    status = model.run(limits);
    model.setOptions(USUAL);
  }
  return status;
}

/**
 * Runs a MIP, and asks again without presolve where it fails or is infeasible. Not where it may be unbounded: without
 * presolve, HiGHS can call an unbounded MIP optimal.
 */
export function runMip(model: LpModel, limits: RunLimits): LpStatus {
  const status = model.run(limits);
  if (status !== 'infeasible' && status !== 'failed') return status;
  model.forget();
  model.setOptions({ presolve: 'off' });
  return model.run(limits);
}
