import { parentPort, workerData } from 'node:worker_threads';
import { messageOf } from '@centrecut/program';
import type { MasterTask } from './master/master.ts';
import { MasterSolver } from './master/master-solver.ts';
import type { Reply } from './threads/solver-thread.ts';
import type { UndecomposedTask } from './undecomposed/on-thread.ts';
import { solveUndecomposed } from './undecomposed/solve-undecomposed.ts';

type Task = MasterTask | UndecomposedTask;

const shouldStop = (): boolean => Atomics.load(workerData as Int32Array, 0) === 1;
let master: MasterSolver | undefined;

async function perform(task: Task): Promise<Reply> {
  if (task.kind === 'undecomposed') return { value: await solveUndecomposed(task.program, task.settings, shouldStop) };
  if (task.shape) master = new MasterSolver(task.shape);
  return master ? { value: await master.solve(task.request, shouldStop) } : { error: 'The master was never opened.' };
}

parentPort?.on('message', (task: Task) => {
  void perform(task)
    .catch((error: unknown): Reply => ({ error: messageOf(error) }))
    .then((reply) => parentPort?.postMessage(reply));
});
