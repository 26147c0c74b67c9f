import { once } from 'node:events';
import { setImmediate } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { bundledFile, messageOf, RunError } from '@centrecut/program';
import { PartGroup, type Method, type Order } from './part-group.ts';
import type { Part } from './part.ts';
import type { PartData } from './parts.ts';

interface Member {
  blocks: number[];
  load: number;
  /** Absent for this thread. */
  worker?: Worker;
}

function buffersOf(order: Order): ArrayBuffer[] {
  if (!('open' in order)) return [];
  const arrays = order.open.flatMap(({ cost, lower, upper, from, to, values }) => [
    cost,
    lower,
    upper,
    from,
    to,
    values,
  ]);
  return arrays.map(({ buffer }) => buffer as ArrayBuffer);
}

/**
 * Holds the blocks, in this thread and in others, and has them all do the same. Answers come in the blocks' order, so
 * the number of threads changes no digit.
 */
export class Team {
  private readonly members: Member[];
  private readonly here = new PartGroup();

  constructor(
    private unopened: PartData[],
    threads: number,
  ) {
    const count = Math.max(1, Math.min(threads, unopened.length));
    // This thread comes last, so that the others have their orders before it is busy.
    this.members = Array.from({ length: count }, (_, k) => ({
      blocks: [],
      load: 0,
      // A failure is met by the order that it interrupts.
      worker:
        k < count - 1
          ? new Worker(bundledFile('barrier-thread.js'), { execArgv: [] }).on('error', () => {})
          : undefined,
    }));
    const loads = unopened.map(({ values, own }) => values.length + own);
    for (const block of [...loads.keys()].sort((a, b) => loads[b] - loads[a])) {
      const idlest = this.members.reduce((best, member) => (member.load < best.load ? member : best));
      idlest.blocks.push(block);
      idlest.load += loads[block];
    }
  }

  async open(): Promise<void> {
    await this.send((blocks) => ({ open: blocks.map((block) => this.unopened[block]) }));
    this.unopened = [];
  }

  async ask<K extends Method>(
    method: K,
    argsOf: (block: number) => Parameters<Part[K]>,
  ): Promise<ReturnType<Part[K]>[]> {
    return (await this.send((blocks) => ({ method, args: blocks.map(argsOf) }))) as ReturnType<Part[K]>[];
  }

  close(): void {
    for (const { worker } of this.members) void worker?.terminate();
  }

  private async send(orderFor: (blocks: number[]) => Order): Promise<unknown[]> {
    const answers: unknown[] = [];
    const obey = async ({ blocks, worker }: Member): Promise<void> => {
      const order = orderFor(blocks);
      worker?.postMessage(order, buffersOf(order));
      // Signals and timers are heard only between turns of the event loop.
      if (!worker) await setImmediate();
      const [own] = worker ? ((await once(worker, 'message')) as [unknown[]]) : [this.here.obey(order)];
      own.forEach((answer, k) => (answers[blocks[k]] = answer));
    };
    try {
      await Promise.all(this.members.map(obey));
    } catch (error) {
      throw new RunError(`The barrier method failed, perhaps for want of memory: ${messageOf(error)}`);
    }
    return answers;
  }
}
