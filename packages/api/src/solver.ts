import type { Solve, SolveOptions as EngineOptions } from '@centrecut/program';
import { checkOptions, count, oneOf, positive, type Rule } from './option-rules.ts';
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

export function checkSolverOptions(options: SolverOptions): void {
  checkOptions(options, RULES);
}

/** gRPC is loaded only by those who use a cluster. */
export async function clusterSolve(cluster: ClusterOptions): Promise<Solve> {
  return (await import('@centrecut/protocol')).remoteSolve(cluster);
}
