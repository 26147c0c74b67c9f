import {
  checkOptions,
  InputError,
  SOLVE_OPTIONS,
  type OptionSchema,
  type Solve,
  type SolveOptions as EngineOptions,
} from '@centrecut/program';
import { CLUSTER_OPTIONS, MACHINE_OPTIONS, type ClusterOptions, type Machine } from './options.ts';

/** How and where to solve. */
export interface SolverOptions extends Omit<EngineOptions, 'keepHints'>, Machine {
  /** Solve on a cluster, not on this machine's threads. */
  cluster?: ClusterOptions;
}

const { keepHints: _, ...PUBLIC_OPTIONS } = SOLVE_OPTIONS;

const SOLVER_OPTIONS: OptionSchema = {
  ...PUBLIC_OPTIONS,
  ...MACHINE_OPTIONS,
  cluster: { takes: CLUSTER_OPTIONS, meaning: 'Solve on a cluster' },
  out: { takes: 'path', meaning: 'The folder to write' },
};

/** Refuses what is mistyped, at any depth. `own` has the options that only the caller takes. */
export function checkedSolverOptions<Given extends SolverOptions>(given: Given, own: OptionSchema = {}): Given {
  // An endless limit is no limit, and could not be sent to a coordinator.
  const options = given.timeLimit === Infinity ? { ...given, timeLimit: undefined } : given;
  checkOptions(options, { ...SOLVER_OPTIONS, ...own });
  return options;
}

/** Hooks are no plain data, so no schema has them. */
export function checkHooks(signal: unknown, callbacks: Record<string, unknown>): void {
  if (signal && typeof (signal as AbortSignal).aborted !== 'boolean') {
    throw new InputError("The option signal must be an AbortSignal, such as a controller's signal.");
  }
  for (const [name, callback] of Object.entries(callbacks)) {
    if (callback && typeof callback !== 'function') throw new InputError(`The option ${name} must be a function.`);
  }
}

/** gRPC is loaded only by those who use a cluster. */
export async function clusterSolve(cluster: ClusterOptions): Promise<Solve> {
  return (await import('@centrecut/protocol')).remoteSolve(cluster);
}
