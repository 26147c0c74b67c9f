import { parentPort, workerData } from 'node:worker_threads';
import { messageOf } from '@centrecut/program';
import { MasterSolver } from './master/master-solver.ts';
import { solveWhole } from './monolithic.ts';
import type { Reply, Task } from './solver-thread.ts';

const shouldStop = (): boolean => Atomics.load(workerData as Int32Array, 0) === 1;
let master: MasterSolver | undefined;

async function perform(task: Task): Promise<Reply> {
  if (task.kind === 'whole') return { value: await solveWhole(task.program, task.options, shouldStop) };
  if (task.shape) master = new MasterSolver(task.shape);
  return master ? { value: await master.solve(task.request, shouldStop) } : { error: 'The master was never opened.' };
}

parentPort?.on('message', (task: Task) => {
  void perform(task)
    .catch((error: unknown): Reply => ({ error: messageOf(error) }))
    .then((reply) => parentPort?.postMessage(reply));
});
