import { EventEmitter } from 'node:events';
import { Dispatcher, type Host } from '@centrecut/blocks';
import { InputError, messageOf } from '@centrecut/program';
import {
  decodeReport,
  encodeOrder,
  type CoordinatorMessage,
  type Hello,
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
  connectedAt: number;
  /** Its busy seconds at each of the last few ticks. */
  samples: { at: number; busySeconds: number }[];
}

const SAMPLE_MS = 1000;
const LOAD_SAMPLES = 5;

/** The connected workers, each a host of the dispatcher. Emits `change` when one comes, drains or goes. */
export class Workers extends EventEmitter<{ change: [] }> {
  readonly dispatcher = new Dispatcher();
  /** By the dispatcher's job number: what a worker is told about it. */
  readonly programs = new Map<number, { id: string; program: string }>();
  private readonly members = new Map<WorkStream, Member>();
  private readonly gone = { blockSolves: 0, busySeconds: 0, lost: 0 };
  private readonly sampler = setInterval(() => this.sample(), SAMPLE_MS).unref();

  constructor(private readonly log: ServiceLog) {
    super();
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
      const { draining, blockSolves, busySeconds } = host;
      const available = (hello.threads * Math.max(SAMPLE_MS, Date.now() - first.at)) / 1000;
      const load = Math.min(1, (busySeconds - first.busySeconds) / available);
      return { ...hello, connectedAt, draining, blockSolves, busySeconds, load };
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
      if (report.kind === 'lost') this.log.warn(`Worker ${member.hello.name} replaced a thread: ${report.reason}.`);
      this.dispatcher.receive(member.host, report);
    } else if (message.drain) {
      this.dispatcher.drainHost(member.host);
      call.write({ drained: {} });
      this.emit('change');
    }
  }

  private join(call: WorkStream, hello: Hello): void {
    call.write({ welcome: {} });
    const host = this.dispatcher.addHost(hello.threads, (order) => {
      call.write(encodeOrder(order, (job) => this.programs.get(job)!));
    });
    const connectedAt = Date.now();
    this.members.set(call, { hello, host, connectedAt, samples: [{ at: connectedAt, busySeconds: 0 }] });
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
