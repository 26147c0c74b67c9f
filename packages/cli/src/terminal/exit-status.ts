import type { Status } from '@centrecut/program';

export const EXIT = { done: 0, failed: 1, badInput: 2, noOptimum: 3, stopped: 4, doesNotHold: 5 } as const;

export function exitStatusOf(status: Status): number {
  if (status === 'optimal') return EXIT.done;
  return status === 'infeasible' || status === 'unbounded' ? EXIT.noOptimum : EXIT.stopped;
}
