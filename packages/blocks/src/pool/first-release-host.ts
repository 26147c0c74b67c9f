import { statusesOf } from '../bases.ts';
import { BasisStore } from './basis-store.ts';
import type { Assignment, BlockBasis, Order, QueryOrder, Report } from './messages.ts';

/** What a worker of the first release understands. Its threads keep their own bases, and take others with a batch. */
export type FirstReleaseOrder =
  | Exclude<Order, { kind: 'batch' | 'fetch' | 'bases' }>
  | { kind: 'batch'; batch: Assignment; bases: BlockBasis[] };

interface Job {
  bases: BasisStore;
  /** By block: the thread that solved it last. */
  threads: Map<number, number>;
}

/**
 * Stands between a dispatcher and a worker of the first release, which cannot hand a basis over when asked. So that
 * worker returns every basis, and they are kept here. It does not wait for bases from other hosts, and its answers
 * are marked as unproven.
 */
export class FirstReleaseHost {
  private readonly jobs = new Map<number, Job>();
  private readonly sent = new Map<number, { round: QueryOrder; thread: number }>();

  constructor(
    private readonly send: (order: FirstReleaseOrder) => void,
    private readonly report: (report: Report) => void,
  ) {}

  obey(order: Order): void {
    if (order.kind === 'open') this.jobs.set(order.job, { bases: new BasisStore(), threads: new Map() });
    if (order.kind === 'close') this.jobs.delete(order.job);
    if (order.kind === 'batch') this.assign(order.batch);
    else if (order.kind === 'query') this.begin(order);
    else if (order.kind === 'bases') this.jobs.get(order.job)!.bases.receive(order.bases);
    else if (order.kind === 'fetch') this.handOver(order.job, order.blocks);
    else this.send(order);
  }

  /** The worker's report, as the dispatcher expects it. */
  translate(report: Report): Report {
    if (report.kind === 'bases') return report;
    if (report.kind === 'lost') {
      for (const [id, { thread }] of this.sent) if (thread === report.thread) this.sent.delete(id);
      return report;
    }
    const round = this.sent.get(report.id)?.round;
    const job = round && this.jobs.get(round.job);
    this.sent.delete(report.id);
    if (report.kind !== 'answers') return report;
    job?.bases.keep(report.answers, round!);
    return { ...report, answers: { ...report.answers, unproven: true } };
  }

  private begin(order: QueryOrder): void {
    this.jobs.get(order.job)!.bases.begin(order);
    this.send({ ...order, query: { ...order.query, withBasis: true } });
  }

  private assign(batch: Assignment): void {
    const { bases, threads } = this.jobs.get(batch.job)!;
    const moved = batch.blocks.filter((block) => threads.get(block) !== batch.thread);
    for (const block of moved) threads.set(block, batch.thread);
    this.sent.set(batch.id, { round: bases.order!, thread: batch.thread });
    const known = bases.handOver(moved).filter(({ basis }) => basis.length > 0);
    this.send({ kind: 'batch', batch, bases: known.map(({ block, basis }) => ({ block, basis: statusesOf(basis) })) });
  }

  private handOver(job: number, blocks: Int32Array): void {
    const { bases } = this.jobs.get(job)!;
    const report: Report = { kind: 'bases', job, round: bases.order!.round, bases: bases.handOver(blocks) };
    // After the batch that waits for them has gone out.
    setImmediate(() => this.report(report));
  }
}
