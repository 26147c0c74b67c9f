import { once } from 'node:events';
import { setImmediate } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { bundledFile, messageOf, RunError } from '@centrecut/program';
import type { Part } from './part.ts';
import { PartGroup, type Method, type Order } from './part-group.ts';
import type { PartData } from './part-order.ts';

interface Member {
  blocks: number[];
  load: number;
  worker?: Worker;
}

/**
 * Holds the blocks, on threads or in this one, and has them all do the same. Answers come in the blocks' order, so the
 * number of threads changes no digit.
 */
export class Team {
  private readonly members: Member[];
  private readonly here = new PartGroup();

  constructor(
    private readonly blocks: PartData[],
    threads: number,
    private readonly signal?: AbortSignal,
  ) {
    const count = Math.max(1, Math.min(threads, blocks.length));
    this.members = Array.from({ length: count }, () => ({
      blocks: [],
      load: 0,
      // A failure is met by the order that it interrupts.
      worker:
        count > 1 ? new Worker(bundledFile('barrier-thread.js'), { execArgv: [] }).on('error', () => {}) : undefined,
    }));
    const loads = blocks.map(({ matrix, rowLower }) => matrix.values.length + rowLower.length);
    for (const block of [...blocks.keys()].sort((a, b) => loads[b] - loads[a])) {
      const idlest = this.members.reduce((best, member) => (member.load < best.load ? member : best));
      idlest.blocks.push(block);
      idlest.load += loads[block];
    }
  }

  async open(): Promise<void> {
    await this.send((blocks) => ({ open: blocks.map((block) => this.blocks[block]) }));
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
    const { signal } = this;
    const answers: unknown[] = [];
    const obey = async ({ blocks, worker }: Member): Promise<void> => {
      // Signals and timers are heard only between turns of the event loop.
      if (!worker) await setImmediate();
      signal?.throwIfAborted();
      worker?.postMessage(orderFor(blocks));
      const [own] = worker
        ? ((await once(worker, 'message', { signal })) as [unknown[]])
        : [this.here.obey(orderFor(blocks))];
      own.forEach((answer, k) => (answers[blocks[k]] = answer));
    };
    try {
      await Promise.all(this.members.map(obey));
    } catch (error) {
      signal?.throwIfAborted();
      throw new RunError(`The barrier method failed, perhaps for want of memory: ${messageOf(error)}`);
    }
    return answers;
  }
}
