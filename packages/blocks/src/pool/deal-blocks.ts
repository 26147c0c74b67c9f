import type { JobState } from './job-state.ts';
import type { ThreadRoster } from './thread-roster.ts';
import type { ThreadState } from './thread-state.ts';

/** Fewer blocks than one for this many threads are not worth a pass over the threads. */
const THREADS_PER_DEALT_BLOCK = 8;

/**
 * The thread at which each of a request's blocks is queued. Those under `undefined` are for any thread to take.
 * Stealing evens the loads out. Doing so here as well moves more blocks, and ends a round no sooner.
 */
export function dealBlocks(
  state: JobState,
  blocks: Int32Array,
  roster: ThreadRoster,
): Map<ThreadState | undefined, number[]> {
  const serving = (): ThreadState[] =>
    [...roster.machines].flatMap(([machine, threads]) => (state.excluded.has(machine) ? [] : [...threads]));
  const inTurn = state.staticSplit ? serving() : undefined;
  const byThread = new Map<ThreadState | undefined, number[]>();
  const add = (thread: ThreadState | undefined, block: number): void => {
    if (!byThread.get(thread)?.push(block)) byThread.set(thread, [block]);
  };
  for (const block of blocks) {
    const thread = inTurn ? inTurn[block % inTurn.length] : roster.all.get(state.home[block]);
    add(thread && !thread.draining && !state.excluded.has(thread.machine) ? thread : undefined, block);
  }
  const homeless = byThread.get(undefined) ?? [];
  if (roster.machines.size < 2 || homeless.length * THREADS_PER_DEALT_BLOCK < roster.all.size) return byThread;
  const threads = serving();
  if (threads.length === 0 || homeless.length < blocks.length / 2) return byThread;
  byThread.delete(undefined);
  state.runsByTemplate(homeless, threads.length).forEach((run, k) => run.forEach((block) => add(threads[k], block)));
  return byThread;
}
