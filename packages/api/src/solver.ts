import { InputError, type Solve, type SolveOptions as EngineOptions } from '@centrecut/program';
import type { Machine } from './solve-here.ts';

/** How to reach a coordinator. */
export interface ClusterOptions {
  /** HOST:PORT. @defaultValue '127.0.0.1:50051' */
  coordinator?: string;
  token?: string;
  /** Use TLS, with the paths of PEM files. An empty object trusts the system's authorities. */
  tls?: { ca?: string; cert?: string; key?: string };
  /** From -100 to 100. A higher one starts first, and is served first. @defaultValue 0 */
  priority?: number;
}

/** How and where to solve. */
export interface SolverOptions extends Omit<EngineOptions, 'keepHints'>, Machine {
  /** Solve on a cluster, not on this machine's threads. */
  cluster?: ClusterOptions;
}

type Rule = [isValid: (value: unknown) => boolean, expected: string];

const count: Rule = [(value) => Number.isInteger(value) && (value as number) >= 1, 'a whole number of 1 or more'];
const positive: Rule = [(value) => typeof value === 'number' && value > 0, 'a number above 0'];
const oneOf = (...choices: unknown[]): Rule => [(value) => choices.includes(value), choices.join(' or ')];

const RULES: Record<keyof SolverOptions, Rule> = {
  gap: [(value) => Number.isFinite(value) && (value as number) >= 0, 'a share such as 0.001'],
  timeLimit: positive,
  maxIterations: count,
  method: oneOf('benders', 'monolithic'),
  stabilisation: oneOf('centre', 'none'),
  centre: oneOf('newton', 'highs'),
  preset: oneOf('paper'),
  cutGroups: count,
  oracles: oneOf('auto', 'on', 'off'),
  hourly: oneOf(true, false),
  threads: count,
  memory: positive,
  cluster: [(value) => typeof value === 'object' && value !== null, "an object such as { coordinator: 'host:50051' }"],
};

/** A JavaScript caller has no compiler to catch a mistyped option, which would otherwise be ignored. */
export function checkSolverOptions(options: SolverOptions): void {
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(RULES, name)) throw new InputError(`There is no option "${name}".`);
    const [isValid, expected] = RULES[name as keyof SolverOptions];
    if (value !== undefined && !isValid(value)) throw new InputError(`The option ${name} must be ${expected}.`);
  }
}

/** gRPC is loaded only by those who use a cluster. */
export async function clusterSolve(cluster: ClusterOptions): Promise<Solve> {
  return (await import('@centrecut/protocol')).remoteSolve(cluster);
}
