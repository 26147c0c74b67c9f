import { EventEmitter } from 'node:events';
import {
  Dispatcher,
  FirstReleaseHost,
  type FirstReleaseOrder,
  type Host,
  type Order,
  type Report,
} from '@centrecut/blocks';
import { InputError, messageOf } from '@centrecut/program';
import {
  decodeReport,
  encodeOrder,
  type CoordinatorMessage,
  type Hello,
  type JobProgram,
  type ServiceLog,
  type Worker,
  type WorkerMessage,
} from '@centrecut/protocol';
import type { ServerDuplexStream } from '@grpc/grpc-js';
import { statusOf } from './rpc-status.ts';
import { helloSchema, parsed } from './schemas.ts';

type WorkStream = ServerDuplexStream<WorkerMessage, CoordinatorMessage>;

interface Member {
  hello: Hello;
  host: Host;
  firstRelease?: FirstReleaseHost;
  connectedAt: number;
  /** Its busy seconds at each of the last few ticks. */
  samples: { at: number; busySeconds: number }[];
}

const SAMPLE_MS = 1000;
const LOAD_SAMPLES = 5;

/** The connected workers, each a host of the dispatcher. `change` fires when one comes, drains, goes or is wanted. */
export class Workers extends EventEmitter<{ change: [] }> {
  readonly dispatcher: Dispatcher;
  /** By the dispatcher's job number: what a worker is told about it. */
  readonly programs = new Map<number, JobProgram>();
  private readonly members = new Map<WorkStream, Member>();
  private readonly gone = { blockSolves: 0, busySeconds: 0, lost: 0 };
  private readonly sampler = setInterval(() => this.sample(), SAMPLE_MS).unref();

  /** @param patienceSeconds How long a block that every worker has failed on waits for another. */
  constructor(
    private readonly log: ServiceLog,
    patienceSeconds: number,
  ) {
    super();
    this.dispatcher = new Dispatcher(patienceSeconds);
  }

  /** Whether any worker takes work. */
  get present(): boolean {
    return [...this.members.values()].some(({ host }) => !host.draining);
  }

  /** Since the coordinator started, workers that have left included. */
  totals(): { blockSolves: number; busySeconds: number; lost: number } {
    const totals = { ...this.gone };
    for (const { host } of this.members.values()) {
      totals.blockSolves += host.blockSolves;
      totals.busySeconds += host.busySeconds;
    }
    return totals;
  }

  list(): Worker[] {
    return [...this.members.values()].map(({ hello, connectedAt, host, samples: [first] }) => {
      const { draining, blockSolves, busySeconds, failures, setAside } = host;
      const available = (hello.threads * Math.max(SAMPLE_MS, Date.now() - first.at)) / 1000;
      const load = Math.min(1, (busySeconds - first.busySeconds) / available);
      const { revision: _, ...about } = hello;
      return { ...about, connectedAt, draining, blockSolves, busySeconds, load, failures, setAside };
    });
  }

  serve(call: WorkStream): void {
    let refused = false;
    call.on('data', (message: WorkerMessage) => {
      try {
        if (!refused && !call.cancelled) this.receive(call, message);
      } catch (error) {
        refused = true;
        const reason = `A worker's message was refused: ${messageOf(error)}`;
        this.log.warn(reason, { peer: call.getPeer() });
        this.leave(call, 'it sent a malformed answer');
        call.emit('error', statusOf(new InputError(reason)));
      }
    });
    call.on('end', () => {
      this.leave(call, this.members.get(call)?.host.draining ? undefined : 'its connection was lost');
      call.end();
    });
    call.on('cancelled', () => this.leave(call, 'its connection was lost'));
  }

  close(): void {
    clearInterval(this.sampler);
    for (const call of this.members.keys()) this.leave(call);
  }

  private receive(call: WorkStream, message: WorkerMessage): void {
    const member = this.members.get(call);
    const report = decodeReport(message);
    if (!member) {
      if (!message.hello) throw new Error('the first must be a hello');
      this.join(call, parsed(helloSchema, message.hello));
    } else if (report) {
      this.pass(member, report);
    } else if (message.drain) {
      this.dispatcher.drainHost(member.host);
      call.write({ drained: {} });
      this.emit('change');
    }
  }

  private pass({ host, firstRelease }: Member, report: Report): void {
    const { name: worker, setAside } = host;
    if (report.kind === 'lost') this.log.warn(`Worker ${worker} replaced a thread: ${report.reason}.`, { worker });
    if (report.kind === 'failed') this.log.warn(`Worker ${worker} failed: ${report.message}`, { worker });
    this.dispatcher.receive(host, firstRelease?.translate(report) ?? report);
    if (host.setAside && !setAside) this.log.warn(`Worker ${worker} keeps failing, and is set aside.`, { worker });
    if (setAside && !host.setAside) this.log.info(`Worker ${worker} is solving again.`, { worker });
  }

  private join(call: WorkStream, hello: Hello): void {
    call.write({ welcome: {} });
    const write = (order: Order | FirstReleaseOrder): void => {
      if (this.members.has(call)) call.write(encodeOrder(order, (job) => this.programs.get(job)!));
    };
    const answer = (report: Report): void => {
      if (this.members.has(call)) this.dispatcher.receive(host, report);
    };
    const firstRelease = hello.revision === 0 ? new FirstReleaseHost(write, answer) : undefined;
    const host: Host = this.dispatcher.addHost(hello.name, hello.threads, (order) =>
      firstRelease ? firstRelease.obey(order) : write(order),
    );
    const connectedAt = Date.now();
    this.members.set(call, { hello, host, firstRelease, connectedAt, samples: [{ at: connectedAt, busySeconds: 0 }] });
    this.log.info(`Worker ${hello.name} joined.`, { worker: hello.name, threads: hello.threads });
    this.emit('change');
  }

  private leave(call: WorkStream, fault?: string): void {
    const member = this.members.get(call);
    if (!member) return;
    const { hello, host } = member;
    this.members.delete(call);
    this.dispatcher.removeHost(host, fault && `worker ${hello.name}: ${fault}`);
    this.gone.blockSolves += host.blockSolves;
    this.gone.busySeconds += host.busySeconds;
    const fields = { worker: hello.name, blockSolves: host.blockSolves };
    if (fault) {
      this.gone.lost++;
      this.log.warn(`Lost worker ${hello.name}: ${fault}. Its blocks go to the others.`, fields);
    } else {
      this.log.info(`Worker ${hello.name} left.`, fields);
    }
    this.emit('change');
  }

  private sample(): void {
    for (const { host, samples } of this.members.values()) {
      if (samples.push({ at: Date.now(), busySeconds: host.busySeconds }) > LOAD_SAMPLES) samples.shift();
    }
  }
}
