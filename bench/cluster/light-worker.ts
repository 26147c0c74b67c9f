import { packAnswers, type Answer, type Assignment, type Report } from '@centrecut/blocks';
import { blockData, ProgramBuilder, type Program, type Template } from '@centrecut/program';
import { Channel, decodeOrder, encodeReport, WORKER_REVISION, type CoordinatorMessage } from '@centrecut/protocol';

const PLANTS = 50;
const [BUILD_COST, SHORTAGE_COST] = [1, 4];
const WORKER_TIMEOUT_MS = 30_000;
const BASIS = new Uint8Array(4096);

/** Capacity against each scenario's demand, plant by plant. Its blocks need no solver, and neither does its optimum. */
export function shortageProgram(blocks: number, random: () => number): { program: Program; optimum: number } {
  const builder = new ProgramBuilder('shortage');
  const demands = Array.from({ length: PLANTS }, () => Float64Array.from({ length: blocks }, () => 100 * random()));
  const plants = demands.map((_, k) => builder.variable(`plant${k}`, { cost: BUILD_COST, upper: 100 }));
  for (let b = 0; b < blocks; b++) {
    builder.block({ name: `scenario${b}`, weight: 1 / blocks }, (block) => {
      plants.forEach((plant, k) =>
        block.term(block.column(SHORTAGE_COST), 1).link(plant, 1).endRow(demands[k][b], Infinity),
      );
    });
  }
  let optimum = 0;
  for (const demand of demands) {
    const capacity = demand.toSorted()[Math.floor(blocks * (1 - BUILD_COST / SHORTAGE_COST))];
    const shortage = demand.reduce((sum, each) => sum + Math.max(0, each - capacity), 0) / blocks;
    optimum += BUILD_COST * capacity + SHORTAGE_COST * shortage;
  }
  return { program: builder.finish(), optimum };
}

/** The true answers of that program, however the coordinator has scaled it. */
export function shortageAnswers(program: Program): (block: number, point: Float64Array, seconds: number) => Answer {
  const data: Template[] = program.blocks.map((_, block) => blockData(program, block));
  return (block, point, seconds) => {
    const { cost, rowLower, matrix, coupling } = data[block];
    const slopes = new Float64Array(PLANTS);
    let [value, constant] = [0, 0];
    for (let row = 0; row < PLANTS; row++) {
      const link = coupling.indices[row];
      const shortage = rowLower[row] - coupling.values[row] * point[program.blocks[block].links[link]];
      if (shortage <= 0) continue;
      const dual = cost[matrix.indices[row]] / matrix.values[row];
      value += dual * shortage;
      constant += dual * rowLower[row];
      slopes[link] = -dual * coupling.values[row];
    }
    return { block, status: 'optimal', value, constant, slopes, outputs: new Float64Array(0), seconds };
  };
}

export interface Solves {
  secondsOf: (block: number) => number;
  answer: ReturnType<typeof shortageAnswers>;
}

/** A worker of one thread on a connection of its own, which waits where a real one would solve. */
export class LightWorker {
  private readonly channel: Channel;
  private readonly call: ReturnType<Channel['work']>;
  private readonly queue: { batch: Assignment; point: Float64Array }[] = [];
  private query: { round: number; point: Float64Array } = { round: 0, point: new Float64Array(0) };
  private running?: NodeJS.Timeout;

  constructor(
    coordinator: string,
    name: string,
    private readonly solves: Solves,
  ) {
    this.channel = new Channel({ coordinator });
    this.call = this.channel.work().on('error', () => undefined);
    this.call.on('data', (message: CoordinatorMessage) => this.receive(message));
    this.call.write({ hello: { name, host: name, threads: 1, memoryBytes: 0, revision: WORKER_REVISION } });
  }

  /** It says nothing more. Its connection still answers pings, so it hangs up when the coordinator would have. */
  freeze(): void {
    this.call.pause();
    clearTimeout(this.running);
    setTimeout(() => this.leave(), WORKER_TIMEOUT_MS).unref();
  }

  leave(): void {
    this.call.pause();
    clearTimeout(this.running);
    this.call.cancel();
    this.channel.close();
  }

  private report(report: Report): void {
    this.call.write(encodeReport(report, true));
  }

  private receive(message: CoordinatorMessage): void {
    const order = decodeOrder(message);
    if (order?.kind === 'query') this.query = { round: order.round, point: order.query.point };
    if (order?.kind === 'batch') this.queue.push({ batch: order.batch, point: this.query.point });
    if (order?.kind === 'fetch') {
      const bases = Array.from(order.blocks, (block) => ({ block, basis: BASIS }));
      this.report({ kind: 'bases', job: order.job, round: this.query.round, bases });
    }
    const revoked = order?.kind === 'revoke' ? this.queue.findIndex(({ batch }) => batch.id === order.id) : -1;
    if (revoked >= 0) this.report({ kind: 'skipped', id: this.queue.splice(revoked, 1)[0].batch.id });
    if (!this.running) this.begin();
  }

  private begin(): void {
    this.running = undefined;
    const next = this.queue.shift();
    if (!next) return;
    const { secondsOf, answer } = this.solves;
    const answers = Array.from(next.batch.blocks, (block) => answer(block, next.point, secondsOf(block)));
    const finish = (): void => {
      this.report({ kind: 'answers', id: next.batch.id, answers: packAnswers(answers) });
      this.begin();
    };
    this.running = setTimeout(finish, 1000 * answers.reduce((sum, { seconds }) => sum + seconds, 0));
  }
}
